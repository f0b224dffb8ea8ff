package fleet

import (
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// Robot is an agent that hedge controls.
type Robot struct {
	Name      string    `json:"name"`
	Model     string    `json:"model"`
	Start     site.Pose `json:"start"`
	Level     string    `json:"level,omitempty"`     // where it starts; empty is the lowest
	Assume    []Rule    `json:"assume,omitempty"`    // what it may count on
	Guarantee []Rule    `json:"guarantee,omitempty"` // what it must keep to
	Strict    bool      `json:"strict,omitempty"`    // goes only where it could get out against a visitor's top speed
	Dock      string    `json:"dock,omitempty"`      // the region where it charges, if any
	Cruise    float64   `json:"cruise,omitempty"`    // a car's speed on an open road, and at its start; m/s
	Charge    float64   `json:"charge,omitempty"`    // its battery's per cent at the start of a simulation; zero is full

	VDA5050 *VDA5050 `json:"vda5050,omitempty"` // nil for a robot that runs an agent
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

// Body returns the body of the robot's model, if that is built in; no model means [TurtleBot4].
//
// Deprecated: use [Config.Body], which knows the fleet's own models too.
func (r Robot) Body() Body { return Config{}.Body(r.Model) }
