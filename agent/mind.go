package agent

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"reflect"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// staleBrief is the milliseconds after which a brief is too old to drive on.
const staleBrief = 1000

// mind is all of an [Agent] that programs do not see. The fields of its memory are exported only for JSON.
type mind struct {
	floor      *floor.Floor
	space      *space.Space // It is exact, with margins that are wider by the pose's doubt.
	exact      *space.Space
	robot      fleet.Robot
	accounted  float64 // Within so many metres, every robot that the lidar sees is also heard.
	horizon    int
	vehicle    vehicle
	planner    *planner.Planner
	weights    planner.Weights
	parts      Planner                  // It has every function but Extend.
	habits     map[string][]events.Move // See [habitsOf].
	steadiness sense.Steadiness
	zones      []site.Region // that it enters only on a grant
	memory

	// Worked out anew from memory and inputs.
	in      events.Inputs
	others  []other
	walls   func(site.Point) (clearance float64, gradient site.Point)
	returns *nearby.Index[site.Point]
}

// memory is all that one tick leaves to the next.
type memory struct {
	Boot         int64
	Ticks        int64
	Now          int64  // milliseconds
	Level        string `json:",omitempty"`
	Position     sense.Position
	Locator      sense.Locator `json:",omitzero"`
	Lag          sense.Lag     `json:",omitzero"`
	Surroundings sense.Surroundings
	Nearer       []nearer `json:",omitempty"`
	UnblockedAt  int64    `json:",omitempty"` // It last had a way to its goal then.
	Sees         []string `json:",omitempty"` // a car's propositions about traffic that hold
	Settled      int      `json:",omitempty"` // the lane in whose middle it last was
	Brief        events.Brief
	BriefedAt    int64
	Tracked      []tracked
	Anticipation anticipation
	Route        route
	Manoeuvre    manoeuvre `json:",omitzero"`
	Reported     reported
	Hearing      hearing `json:",omitzero"`
	Link         link    `json:",omitzero"`
	Command      events.Command
	Warm         []float64
	Docking      bool `json:",omitempty"`
}

func newMind(f *floor.Floor, name string, boot int64) (*mind, error) {
	robot, ok := f.Config.Robot(name)
	if !ok {
		return nil, fmt.Errorf("the fleet has no robot %q", name)
	}
	parts, err := plannerNamed(f.Config.Tuning.Planner)
	if err != nil {
		return nil, err
	}
	a := &mind{floor: f, robot: robot, horizon: cmp.Or(f.Config.Tuning.Horizon, planner.DefaultHorizon), memory: memory{Boot: boot}}
	a.useLevel()
	widest := 0.0
	for _, r := range f.Config.Robots {
		widest = max(widest, f.Config.Body(r.Model).Radius)
	}
	a.accounted = f.Hearing(name) - 2*widest // A body on the edge of hearing reaches inside it.
	a.weights, a.parts = weightsOf(f.Config.Tuning.Weights), parts
	a.vehicle, a.planner, a.steadiness = drive{a}, planner.New(a.space.Body, a.weights), sense.Indoors
	if robot.Model == fleet.Car {
		a.vehicle, a.planner, a.steadiness = newCar(a), planner.NewCar(a.space.Body, a.weights), sense.OnRoad
	} else {
		a.learnHabits()
	}
	a.returns = nearby.New[site.Point](a.returnReach())
	a.planner.Extend = parts.Extend
	return a, nil
}

func (a *mind) inherit(earlier *mind) {
	a.Now, a.Command, a.Lag = earlier.Now, earlier.Command, earlier.Lag
	if level := a.floor.Level(earlier.Level); level == nil || !sameWalls(level.Layout(), earlier.space.Site.Layout()) {
		return // Its pose and what it has seen were judged by another map.
	}
	a.Level, a.Position, a.Locator, a.Surroundings = earlier.Level, earlier.Position, earlier.Locator, earlier.Surroundings
	a.Position.Placed = false // The regions may have changed.
	a.useLevel()
	a.indexReturns()
}

func sameWalls(a, b site.Layout) bool {
	return reflect.DeepEqual(site.Layout{Size: a.Size, Grid: a.Grid, Walls: a.Walls}, site.Layout{Size: b.Size, Grid: b.Grid, Walls: b.Walls})
}

func (a *mind) restore(checkpoint json.RawMessage) error {
	var m memory
	if err := json.Unmarshal(checkpoint, &m); err != nil {
		return err
	}
	if a.floor.Level(m.Level) == nil {
		return fmt.Errorf("the fleet has no level %q", m.Level)
	}
	a.memory = m
	a.useLevel()
	a.indexReturns()
	return nil
}

func (a *mind) tick(in events.Inputs) events.Decision {
	a.observe(in)
	var d events.Decision
	choice := a.deliberate()
	d.Beliefs = choice.beliefs()
	if reason := a.reasonToStop(choice); reason != "" {
		d.Doing, d.Why, a.Warm = events.Stopped, reason, nil
		d.Command = a.vehicle.halt()
		if a.Route.hold(a.Now); a.Brief.Ride.Aboard() && a.in.Fault == "" {
			d.Doing = events.Waiting
		}
	} else {
		a.vehicle.act(choice, &d)
	}
	d.Dock = a.wantsDock(d)
	d.Command = events.Command{Speed: round(d.Command.Speed, 1e4), Turn: round(d.Command.Turn, 1e4)}
	a.Command = d.Command
	d.State.Pose, d.State.Speed = a.pose(), d.Command.Speed
	d.Level, d.State.Level = a.wantedLevel(), a.Level
	if d.Claim != nil {
		d.Claim.Level = a.Level
	}
	if a.knowsLevel() {
		d.Report = a.report(d)
	}
	a.Ticks++
	return d
}

func (a *mind) observe(in events.Inputs) {
	seconds := min(float64(in.Time-a.Now)/1000, 1)
	a.in, a.Now = in, in.Time
	if in.Brief != nil {
		a.Brief = *in.Brief
	}
	if in.Briefed {
		a.BriefedAt = a.Now
	}
	a.followLevel()
	a.checkHearing()
	a.Position.Smooth(a.steadiness, in.Pose, in.Moving, seconds)
	a.meet(a.vehicle.perceive(a.identify(in.Others), seconds), seconds)
}

// reasonToStop says why the robot must not move at all, if it must not.
func (a *mind) reasonToStop(c choice) string {
	switch {
	case a.in.Fault != "":
		return a.in.Fault
	case a.Brief.Ride.Aboard():
		return "in lift " + a.Brief.Ride.Lift + ", for " + a.Brief.Ride.To
	case !a.knowsLevel():
		return "it does not know its level"
	case a.Brief.Stopped:
		return "by the operator"
	case a.vehicle.blind() != "":
		return a.vehicle.blind()
	case c.threatened:
		return "" // it can see the visitor coming, and needs nobody's leave to get out
	case a.Now-a.BriefedAt > staleBrief:
		return "no word from the context service"
	case a.Brief.Level != a.Level:
		return "the fleet has it on another level"
	case a.deafTo() != "":
		return "it does not hear " + a.deafTo() + ", who is near"
	case a.Brief.Boot != a.Boot && a.Brief.Boot != 0:
		return "another agent speaks for this robot"
	case a.transition() == nil:
		return "it has no plan yet"
	}
	return ""
}

// wantsDock reports whether the robot should be on its charger. Docking and undocking move
// it, so while it must not move, it stays as it is.
func (a *mind) wantsDock(d events.Decision) bool {
	if a.Brief.Stopped || a.Now-a.BriefedAt > staleBrief || a.transition() == nil {
		a.Docking = a.in.Power.Docked
	} else {
		a.Docking = a.Brief.Charge && (a.Docking || a.in.Power.Docked || d.Doing == events.Idle)
	}
	return a.Docking
}

func (a *mind) transition() *events.Transition {
	if a.Brief.Boot != a.Boot {
		return nil
	}
	return a.Brief.Transition
}

func (a *mind) at() site.Point { return a.Position.Pose.Point() }

// pose is the estimate as the robot tells it to others.
func (a *mind) pose() site.Pose {
	p := a.Position.Pose
	return site.Pose{X: round(p.X, 1e3), Y: round(p.Y, 1e3), Yaw: round(p.Yaw, 1e3)}
}

// round keeps numbers short in the log.
func round(x, perUnit float64) float64 { return math.Round(x*perUnit)/perUnit + 0 }
