package agent

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

// Planner holds the parts of an agent that a program may replace. A nil part stays hedge's own.
//
// Each must be a pure function, or runs will not replay, and is called by many agents at once.
// Grants and the safety filter bind whatever they decide.
type Planner struct {
	// Believe returns the belief that someone is about to make a move, from 0 to 1. It is called
	// each tick for each move that each robot or visitor in view could make.
	Believe func(Evidence) float64

	// Extend adds costs and constraints to the contingency game, once for each shape that it
	// takes. Player 0 is the robot: a model.Unicycle, or on a road a model.Bicycle. The others
	// are each a model.PointMass.
	Extend func(*solver.Game)

	// BranchingTime returns for how many steps, of a plan with horizon steps of so many seconds,
	// a branch with some belief must share the robot's inputs with the likeliest.
	BranchingTime func(belief, seconds float64, horizon int) int
}

// Evidence is what one tick shows about someone's move.
type Evidence struct {
	Move         events.Move
	At, Velocity site.Point // They are the mover's.
	Belief       float64    // It is the belief in the move until now.
	Elapsed      float64    // So many seconds have passed since that belief was formed.
	// Ratio is hedge's own reading: how much likelier the motion is if the move is meant than if not.
	Ratio float64
	// Until is the seconds until the move would be made, along the floor's ways; it may be +Inf.
	Until float64
}

var planners struct {
	sync.Mutex
	byName map[string]Planner
}

// Register makes a planner known to every agent of this program, whether it runs in a
// simulation, in a replay or on a robot. A fleet asks for it by name, in its tuning.
// Register panics if the name is empty or taken.
func Register(name string, p Planner) {
	planners.Lock()
	defer planners.Unlock()
	if _, taken := planners.byName[name]; taken || name == "" {
		panic(fmt.Sprintf("agent: cannot register a planner as %q", name))
	}
	if planners.byName == nil {
		planners.byName = map[string]Planner{}
	}
	planners.byName[name] = p
}

// plannerNamed returns a registered planner, or for no name hedge's own, with every part that the agent calls.
func plannerNamed(name string) (Planner, error) {
	planners.Lock()
	defer planners.Unlock()
	given, known := planners.byName[name]
	if !known && name != "" {
		return Planner{}, fmt.Errorf("the fleet's tuning asks for the planner %q, which this program lacks; run the program that registers it", name)
	}
	p := Planner{
		Believe: func(e Evidence) float64 { return belief.Update(e.Belief, e.Ratio, e.Elapsed) },
		Extend:  given.Extend, BranchingTime: belief.StepsToKnow,
	}
	if given.Believe != nil {
		p.Believe = func(e Evidence) float64 {
			const least = 0.001 // No evidence could change a belief of 0 or 1.
			if believed := given.Believe(e); !math.IsNaN(believed) {
				return min(max(believed, least), 1-least)
			}
			return 1 - least // On doubt a robot expects the move.
		}
	}
	if given.BranchingTime != nil {
		p.BranchingTime = func(belief, seconds float64, horizon int) int {
			return min(max(given.BranchingTime(belief, seconds, horizon), 1), horizon)
		}
	}
	return p, nil
}

// weightsOf puts those weights that a fleet gives in place of the defaults.
func weightsOf(given fleet.Weights) planner.Weights {
	w := planner.DefaultWeights()
	root := func(dst *float64, weight float64) { *dst = cmp.Or(math.Sqrt(weight), *dst) }
	root(&w.Position, given.Position)
	root(&w.Heading, given.Heading)
	root(&w.Speed, given.Speed)
	root(&w.Turn, given.Turn)
	w.Robot, w.Visitor = cmp.Or(given.Robot, w.Robot), cmp.Or(given.Visitor, w.Visitor)
	w.Touch, w.Switching = cmp.Or(given.Touch, w.Touch), cmp.Or(given.Switching, w.Switching)
	return w
}
