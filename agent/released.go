package agent

import (
	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// released holds the fields that the first release's Agent showed by embedding its memory.
// They stay so that programs which read them keep working. They are copies, and the agent
// never reads them; new programs should use the [events.Decision].
type released struct {
	Boot, Ticks, Now, BriefedAt int64
	Position                    sense.Position
	Surroundings                sense.Surroundings
	Sees                        []string
	Settled                     int
	Brief                       events.Brief
	Acquainted                  []releasedAcquaintance
	Outlook                     releasedOutlook
	Route                       releasedRoute
	Reported                    reported
	Command                     events.Command
	Warm                        []float64
	Docking                     bool
}

// releasedOutlook has only Lead, Need and Escaping set. The rest were timers and caches that the game has replaced.
type releasedOutlook struct {
	Lead      *events.Move
	Need      float64
	Escaping  bool
	ArrivedAt int64
	Order     int
	Aside     *releasedSketch
	AsideFor  string
	Sketches  []releasedSketch
}

// releasedAcquaintance has no MovedAt or Claimed set, as perception now decides who stands.
type releasedAcquaintance struct {
	Who            string
	Which          int
	Pace, Stopping float64
	Crossings      []crossing
	MovedAt        int64
	Claimed        bool
}

type releasedSketch struct {
	Plan   events.Plan
	Shun   site.Circle
	MadeAt int64
	Track  *track.Track
}

type releasedRoute struct {
	Claim     int64
	Plan      events.Plan
	Track     track.Track
	Headway   float64
	HeadwayAt int64
}

func releasedOf(m *memory) released {
	acquainted := make([]releasedAcquaintance, len(m.Tracked))
	for i, t := range m.Tracked {
		acquainted[i] = releasedAcquaintance{Who: t.Who, Which: t.Which, Pace: t.Pace, Stopping: t.Stopping, Crossings: t.Crossings}
	}
	return released{
		Boot: m.Boot, Ticks: m.Ticks, Now: m.Now, BriefedAt: m.BriefedAt, Position: m.Position, Surroundings: m.Surroundings,
		Sees: m.Sees, Settled: m.Settled, Brief: m.Brief, Acquainted: acquainted, Reported: m.Reported,
		Command: m.Command, Warm: m.Warm, Docking: m.Docking,
		Outlook: releasedOutlook{Lead: m.Anticipation.Lead, Need: m.Anticipation.Need, Escaping: m.Anticipation.Flight != nil},
		Route:   releasedRoute{m.Route.Claim, m.Route.Plan, m.Route.Track, m.Route.Progress, m.Route.ProgressAt},
	}
}
