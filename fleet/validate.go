package fleet

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
)

// Validate returns the first fault in the configuration as an [*Error], or nil; a fault
// inside a PDDL file names its place there instead. It builds the site, to see that
// robots and regions are on the floor.
func (c Config) Validate() error { return newValidator(c).config() }

// Validate is [Config.Validate] followed by the checks on the simulation.
func (f *Fleet) Validate() error {
	v := newValidator(f.Config)
	if err := v.config(); err != nil {
		return err
	}
	return v.simulation(key{"simulation"}, f.Simulation)
}

// validator holds a Config and the sorted names that it declares.
type validator struct {
	Config
	regions, visitors, signals, robots []string
	agents                             []string // what at() may name
	graph                              *domain.Graph
}

func newValidator(c Config) *validator {
	v := &validator{Config: c, visitors: names(c.Visitors), signals: names(c.Signals), robots: names(c.Robots)}
	for _, region := range c.Site.Regions {
		v.regions = append(v.regions, region.Name)
	}
	slices.Sort(v.regions)
	v.agents = slices.Concat(v.robots, v.visitors, []string{Self})
	slices.Sort(v.agents)
	return v
}

func names[T named](items []T) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = item.name()
	}
	return list
}

// config runs the checks in an order in which each may rely on those before it.
func (v *validator) config() error {
	for _, check := range []func() error{
		v.declarations,
		v.building,
		v.shapes,
		func() error { return eachNamed("models", v.Models, v.model) },
		v.cars,
		func() error { return eachNamed("visitors", v.Visitors, v.visitor) },
		func() error { return eachNamed("signals", v.Signals, v.signal) },
		func() (err error) { v.graph, err = v.domain(); return err },
		func() error { return eachNamed("robots", v.Robots, v.robot) },
		v.vehicles,
		v.tuning,
		v.energy,
		v.schedules,
		v.placement,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func eachNamed[T named](section string, items []T, check func(key, T) error) error {
	for _, item := range items {
		if err := check(key{section, item.name()}, item); err != nil {
			return err
		}
	}
	return nil
}

func (v *validator) declarations() error {
	if len(v.Robots) == 0 {
		return key{"robots"}.error("the fleet has no robots", "add one, such as r1: {start: [1, 1]}")
	}
	return cmp.Or(
		checkNames("regions", v.regions, checkLabel),
		checkNames("models", names(v.Models), checkLabel),
		checkNames("visitors", v.visitors, checkAgentName),
		checkNames("signals", v.signals, checkLabel),
		checkNames("robots", v.robots, checkAgentName),
	)
}

func checkNames(section string, names []string, check func(key, string) error) error {
	for i, name := range names {
		k := key{section, name}
		if err := check(k, name); err != nil {
			return err
		}
		if i > 0 && names[i-1] >= name {
			return k.error(fmt.Sprintf("%q is repeated or out of order", name), "list each once, sorted by name")
		}
	}
	return key{section}.atMost(len(names), maxNames, section)
}

func (v *validator) visitor(k key, visitor Visitor) error {
	if _, ok := v.Robot(visitor.Name); ok {
		return k.error(fmt.Sprintf("%q names both a visitor and a robot", visitor.Name), "rename one of them")
	}
	if visitor.Model != "" {
		if err := k.field("model").declared("model", visitor.Model, []string{Car}); err != nil {
			return err
		}
	}
	if goals := visitor.Goals(); len(goals) > mostGoals {
		return k.field("goals").error(fmt.Sprintf("there are %d goals, and the limit is %d", len(goals), mostGoals), "keep those that are walked to most")
	}
	for _, goal := range visitor.Goals() {
		if err := k.field("goals").declared("region", goal, v.regions); err != nil {
			return err
		}
	}
	return cmp.Or(radii.check(k, "radius", visitor.Radius), speeds.check(k, "speed", visitor.Speed))
}

func (v *validator) signal(k key, s Signal) error {
	if s.By != Operator {
		return cmp.Or(v.robotOr(k.field("by"), s.By, Operator), each(k.field("from"), s.From, v.region))
	}
	if len(s.From) > 0 {
		return k.field("from").error("the operator sets this signal, and is in no region", "name a robot with by, or remove from")
	}
	return nil
}

func (v *validator) region(k key, name string) error { return k.declared("region", name, v.regions) }

// robotOr checks that name is a robot's or one of the other words.
func (v *validator) robotOr(k key, name string, others ...string) error {
	if _, ok := v.Robot(name); ok || slices.Contains(others, name) {
		return nil
	}
	if _, ok := v.Visitor(name); ok {
		return k.error(fmt.Sprintf("%q is a visitor, which hedge does not control", name), "name a robot")
	}
	return k.error(fmt.Sprintf("there is no robot %.40q", name), input.Suggest(name, slices.Concat(v.robots, others)))
}

func (v *validator) robot(k key, r Robot) error {
	err := cmp.Or(
		k.field("model").declared("model", r.Model, v.ModelNames()),
		checkHeading(k.field("start").item(2), r.Start.Yaw),
		v.driving(k, r),
		v.rules(k.field("assume"), r.Name, r.Assume),
		v.rules(k.field("guarantee"), r.Name, r.Guarantee),
	)
	if err == nil && r.Dock != "" {
		return v.region(k.field("dock"), r.Dock)
	}
	return err
}

func checkHeading(k key, yaw float64) error {
	const fullTurn = 6.3 // 2π, however it was rounded
	if within(yaw, -fullTurn, fullTurn) {
		return nil
	}
	return k.error(fmt.Sprintf("the heading %g is more than a full turn, so it looks like degrees", yaw),
		fmt.Sprintf("give it in radians: %.3f", math.Mod(yaw, 360)*math.Pi/180))
}

func (v *validator) tuning() error {
	k, t := key{"tuning"}, v.Tuning
	err := cmp.Or(
		k.field("controller").declared("controller", t.Controller, []string{Contingency, MPC, Track}),
		beliefs.check(k, "threshold", t.Threshold),
		checkLabel(k.field("planner"), cmp.Or(t.Planner, t.Controller)),
		t.Weights.validate(k.field("weights")),
	)
	if err == nil && t.Horizon != 0 {
		return horizons.check(k, "horizon", float64(t.Horizon))
	}
	return err
}
