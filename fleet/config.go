package fleet

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/site"
)

// Fleet is the whole of a fleet file.
type Fleet struct {
	Name       string `json:"name,omitempty"` // the file's path, for messages
	Config     `json:"config"`
	Simulation Simulation `json:"simulation"`

	// Unused names each thing in the site's building file that has no effect.
	Unused []string `json:"-"`
}

// Config is all that robots and services may know. Models, visitors, signals and
// robots are sorted by name.
type Config struct {
	Site     site.Layout `json:"site"`
	Building Building    `json:"building,omitzero"`
	Models   []Model     `json:"models,omitempty"`
	Visitors []Visitor   `json:"visitors,omitempty"`
	Signals  []Signal    `json:"signals,omitempty"`
	Robots   []Robot     `json:"robots"`
	PDDL     *PDDL       `json:"pddl,omitempty"`
	Tuning   Tuning      `json:"tuning"`

	Energy    *Energy    `json:"energy,omitempty"` // nil for the defaults; see [Config.ChargeLevels]
	Schedules []Schedule `json:"schedules,omitempty"`
}

// Visitor is a kind of agent that is seen but not controlled. Any number of
// them may share the name.
type Visitor struct {
	Name   string  `json:"name"`
	Model  string  `json:"model,omitempty"` // [Car], or none for a disc
	Radius float64 `json:"radius"`
	Speed  float64 `json:"speed"` // the most it may do
	Habits *Habits `json:"habits,omitempty"`
}

// mostGoals bounds a visitor's goals, for each of which every robot keeps a map of distances.
const mostGoals = 16

// Habits is what is known of where a kind of visitor goes.
type Habits struct {
	Goals []string `json:"goals"` // regions
}

// Goals lists the regions that such visitors often walk to.
func (v Visitor) Goals() []string {
	if v.Habits == nil {
		return nil
	}
	return v.Habits.Goals
}

// Signal is a proposition that one party sets and all can see.
type Signal struct {
	Name string   `json:"name"`
	By   string   `json:"by"`             // a robot, or [Operator]
	From []string `json:"from,omitempty"` // the regions where the robot may set it; none means anywhere
}

// The controllers that a [Tuning] can name.
const (
	Contingency = "contingency" // plans for every intent of the others
	MPC         = "mpc"         // the baseline: plans for the current context only
	Track       = "track"       // a baseline: predicts as Contingency does, and follows its route with no game
)

// Tuning sets up every robot's planner.
type Tuning struct {
	Controller string  `json:"controller"`
	Horizon    int     `json:"horizon,omitempty"` // in steps; 0 is the vehicle's default
	Threshold  float64 `json:"threshold"`         // the belief above which an intent's avoid set binds

	// TrustPose turns scan matching off, for a floor whose drawn walls are not its real ones.
	TrustPose bool `json:"trust_pose,omitempty"`

	Planner string  `json:"planner,omitempty"` // It names one that a program has registered; empty is hedge's own.
	Weights Weights `json:"weights,omitzero"`
}

// Decode reads and validates a Config stored as JSON. It skips fields that it
// does not know, which a later version may have written.
func Decode(data []byte) (Config, error) {
	var c Config
	err := json.Unmarshal(data, &c)
	if err == nil {
		err = c.Validate()
	}
	if err != nil {
		return Config{}, fmt.Errorf("fleet configuration: %w", err)
	}
	return c, nil
}

// Robot looks a robot up by name.
func (c Config) Robot(name string) (Robot, bool) { return find(c.Robots, name) }

// Visitor looks a visitor up by name.
func (c Config) Visitor(name string) (Visitor, bool) { return find(c.Visitors, name) }

// Signal looks a signal up by name.
func (c Config) Signal(name string) (Signal, bool) { return find(c.Signals, name) }

type named interface{ name() string }

func (r Robot) name() string   { return r.Name }
func (v Visitor) name() string { return v.Name }
func (s Signal) name() string  { return s.Name }

func find[T named](sorted []T, name string) (item T, ok bool) {
	i, ok := slices.BinarySearchFunc(sorted, name, func(item T, name string) int {
		return strings.Compare(item.name(), name)
	})
	if ok {
		item = sorted[i]
	}
	return item, ok
}
