package sim

import (
	"math"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

const (
	beams      = 180
	scanPeriod = 0.13 // seconds
)

// driver gives an agent its simulated body.
type driver struct {
	world     *world.World
	body      *world.Robot
	noise     *rand.Rand
	deviation float64 // of each pose's coordinates, in metres and radians
	scanDue   float64

	level   string // The localiser has this level's map, wherever the body is.
	loading int    // It has spent so many ticks on loading another.
}

// ChangeLevel implements [node.LevelChanger].
func (d *driver) ChangeLevel(level string, _ *site.Site, _ site.Pose) {
	const takes = 10 // ticks
	if d.loading++; d.loading == takes {
		d.level, d.loading = level, 0
	}
}

func (d *driver) Drive(c events.Command) { d.body.Drive(c) }

func (d *driver) Sense() node.Senses {
	s := node.Senses{Pose: d.body.Localised(), Located: true, Level: d.level, Moving: d.body.Odometry(), Fault: d.body.Fault(), Power: d.body.Power()}
	if d.deviation > 0 {
		s.Pose.X += d.deviation * d.noise.NormFloat64()
		s.Pose.Y += d.deviation * d.noise.NormFloat64()
		s.Pose.Yaw += d.deviation * d.noise.NormFloat64() / max(1, d.body.Body.Length) // a long body shows its heading better
	}
	if now := d.world.Time(); now >= d.scanDue && !d.body.Blind() && d.world.Site.Layout().Road == nil { // cars have no lidar
		d.scanDue = max(d.scanDue, now-events.Period.Seconds()) + scanPeriod
		reach := space.ProfileOf(d.body.Body).SenseRange
		s.Scan = &events.Scan{Ranges: make([]int, beams)}
		if reach > events.ScanRange {
			s.Scan.Reach = reach
		}
		for i, metres := range d.world.Sweep(d.body, d.body.Pose, beams, reach) {
			if !math.IsInf(metres, 1) {
				s.Scan.Ranges[i] = max(1, int(math.Round(100*d.body.Ranged(metres))))
			}
		}
	}
	return s
}
