package figures

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

// controllers are in the paper's order, the baselines first.
var controllers = [3]string{fleet.MPC, fleet.Track, fleet.Contingency}

var controllerTitles = map[string]string{fleet.MPC: "MPC", fleet.Track: "Tracking", fleet.Contingency: "Contingency"}

// Outcome is how one run went.
type Outcome struct {
	Controller string  `json:"controller"`
	Breaches   int     `json:"breaches"` // of the robot's guarantees
	Broken     float64 `json:"broken"`   // seconds that they lasted, added up
	Collisions int     `json:"collisions"`
	Touches    int     `json:"touches"`        // with visitors on a floor, whoever was moving
	Closest    float64 `json:"closest"`        // metres between bodies
	Goal       float64 `json:"goal,omitempty"` // seconds to reach it; zero if it never did, or collided
}

// failed reports a broken guarantee or a collision.
func (o Outcome) failed() bool { return o.Breaches+o.Collisions > 0 }

// experiment is a fleet with one robot, and a way to vary it.
type experiment struct {
	name string
	file []byte
	// vary changes the fleet, and names the scenario that it now is.
	vary func(*fleet.Fleet, *rand.Rand) string
	// arrived, if set, ends a run at its goal. Otherwise the goal is to serve the order.
	arrived func(*fleet.Fleet, frame) bool
}

// run is a finished simulation.
type run struct {
	Outcome
	scenario  string
	fleet     *fleet.Fleet
	frames    []frame // one for each tick
	recording *plot.Recording
}

// frame is the truth at one tick, and the robot's latest plan.
type frame struct {
	t        float64
	pose     site.Pose
	speed    float64
	visitors []world.Visitor
	game     *events.Game
}

// trial picks one run of an experiment.
type trial struct {
	controller string
	horizon    int // zero for the default
	varied     bool
	seed       uint64
}

func (e experiment) pose(t trial) (f *fleet.Fleet, scenario string, err error) {
	if f, err = fleetfile.Parse(e.name, e.file); err != nil {
		return nil, "", err
	}
	if t.varied {
		const stream = 1 << 32 // apart from those of the simulation's noise
		random := rand.New(rand.NewPCG(t.seed, stream))
		f.Simulation.Noise, f.Simulation.Latency = between(random, 0, 0.02), between(random, 0, 0.1)
		scenario = e.vary(f, random)
	}
	f.Tuning.Controller, f.Tuning.Horizon = t.controller, t.horizon
	return f, scenario, f.Validate()
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func (e experiment) simulate(ctx context.Context, t trial) (*run, error) {
	f, scenario, err := e.pose(t)
	if err != nil {
		return nil, err
	}
	r := &run{Outcome: Outcome{Controller: t.controller}, scenario: scenario, fleet: f, recording: plot.NewRecording(f)}
	var game *events.Game
	steady := context.WithoutCancel(ctx) // an interrupt takes effect between two ticks
	s, err := sim.New(steady, f, sim.Options{Seed: t.seed, Decided: func(robot string, d events.Decision) {
		if r.recording.Decided(robot, d); d.Game != nil {
			game = d.Game
		}
	}})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	for w := s.World(); ctx.Err() == nil; {
		now := frame{w.Time(), w.Robots[0].Pose, w.Robots[0].Moving.Speed, slices.Clone(w.Visitors), game}
		r.frames = append(r.frames, now)
		r.recording.Add(w)
		if e.arrived != nil && e.arrived(f, now) {
			r.Goal = now.t
		}
		if r.Goal > 0 || s.Over() {
			r.judge(s.Result())
			return r, nil
		}
		if err := s.Step(steady); err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

func (r *run) judge(result sim.Result) {
	r.recording.Finish(result)
	for _, b := range result.Broken {
		if !b.Assumption {
			r.Breaches, r.Broken = r.Breaches+1, r.Broken+b.Seconds
		}
	}
	r.Collisions, r.Touches, r.Closest = len(result.Collisions), len(result.Touches), result.Closest.Gap
	if len(result.Orders) > 0 && result.Orders[0].Stage == events.Done {
		r.Goal = result.Orders[0].Ended
	}
	if r.Collisions > 0 { // simulated bodies pass through each other, so what follows means nothing
		r.Goal = 0
	}
}
