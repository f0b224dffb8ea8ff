package fleet

import (
	"math"

	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// The models of robot.
const (
	TurtleBot4 = "turtlebot4" // unless a robot names another
	Car        = "car"        // a kinematic bicycle, for a road
)

// Robot is an agent that hedge controls.
type Robot struct {
	Name      string    `json:"name"`
	Model     string    `json:"model"`
	Start     site.Pose `json:"start"`
	Assume    []Rule    `json:"assume,omitempty"`    // what it may count on
	Guarantee []Rule    `json:"guarantee,omitempty"` // what it must keep to
	Strict    bool      `json:"strict,omitempty"`    // goes only where it could get out against a visitor's top speed
	Dock      string    `json:"dock,omitempty"`      // the region where it charges, if any
	Cruise    float64   `json:"cruise,omitempty"`    // a car's speed on an open road, and at its start; m/s
}

// Rule is a formula of linear temporal logic. Its atoms are signals, facts and actions of
// the [PDDL] domain, at(agent, region), where the agent is [Self], a robot or a visitor, and
// on a road those about a lane, such as [Gap].
type Rule struct {
	Text string `json:"text"`
	Line int    `json:"line,omitempty"` // in the fleet file, for messages
}

// Formula parses the rule. It does not fail for a rule of a valid [Config].
func (r Rule) Formula() (ltl.Formula, error) { return ltl.Parse(r.Text) }

// Body is the size of a model of robot and the most that it can do.
type Body struct {
	Radius       float64 // m; half the width of a car
	Speed        float64 // m/s
	Turn         float64 // rad/s
	Acceleration float64 // m/s²
	HalfTrack    float64 // m, from the centre to a wheel

	// Of a car alone.
	Length, Wheelbase  float64 // m
	Steering           float64 // rad
	Braking, Cornering float64 // m/s²
}

var bodies = map[string]Body{
	TurtleBot4: {Radius: 0.171, Speed: 0.306, Turn: 1.9, Acceleration: 0.9, HalfTrack: 0.1165},
	Car:        {Radius: 0.9, Speed: 40, Acceleration: 3, Length: 4.5, Wheelbase: 2.7, Steering: 0.55, Braking: 8, Cornering: 4},
}

// TurnAt is the fastest that a car can turn at a speed, in radians a second.
func (b Body) TurnAt(speed float64) float64 {
	if speed <= 0 {
		return 0
	}
	return min(speed*math.Tan(b.Steering)/b.Wheelbase, b.Cornering/speed)
}

// Body returns the body of the robot's model; no model means [TurtleBot4].
func (r Robot) Body() Body {
	if r.Model == "" {
		return bodies[TurtleBot4]
	}
	return bodies[r.Model]
}
