package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

func (v *validator) simulation(k key, s Simulation) error {
	if err := k.field("obstacles").atMost(len(s.Obstacles), maxObstacles, "obstacles"); err != nil {
		return err
	}
	return cmp.Or(
		v.roadSimulation(k, s),
		periods.check(k, "duration", s.Duration),
		instants.check(k, "confirm", s.Confirm),
		noises.check(k, "noise", s.Noise),
		latencies.check(k, "latency", s.Latency),
		noises.check(k.field("drift"), "position", s.Drift.Position),
		swings.check(k.field("drift"), "heading", s.Drift.Heading),
		lags.check(k, "lag", s.Lag),
		each(k.field("orders"), s.Orders, v.order),
		each(k.field("paths"), s.Paths, v.path),
		each(k.field("obstacles"), s.Obstacles, v.obstacle),
		each(k.field("faults"), s.Faults, v.fault),
		each(k.field("signals"), s.Signals, v.operatorSwitch),
		each(k.field("outcomes"), s.Outcomes, v.outcome),
	)
}

func (v *validator) order(k key, o Order) error {
	return cmp.Or(instants.check(k, "at", o.At), v.request(k, o.Request()))
}

func (v *validator) robotIfAny(k key, name string, others ...string) error {
	if name == "" {
		return nil
	}
	return v.robotOr(k, name, others...)
}

func (v *validator) path(k key, p Path) error {
	if len(p.Points) == 0 {
		return k.field("points").error("the path has no points", "list them as [t, x, y]")
	}
	earliest := 0.0
	return cmp.Or(
		k.field("visitor").declared("visitor", p.Visitor, v.visitors),
		v.level(k.field("level"), p.Level),
		each(k.field("points"), p.Points, func(k key, w Waypoint) error {
			if err := cmp.Or(instants.check(k, "t", w.T), coordinates.check(k, "x", w.X), coordinates.check(k, "y", w.Y)); err != nil {
				return err
			}
			if w.T < earliest {
				return k.error(fmt.Sprintf("the time %g is not after that of the point before", w.T), "list points as [t, x, y], with t increasing")
			}
			earliest = w.T + minLeg
			return nil
		}),
	)
}

func (v *validator) obstacle(k key, obstacle site.Rect) error {
	if err := checkRect(k, obstacle); err != nil {
		return err
	}
	for _, r := range v.Robots {
		if v.LevelIndex(r.Level) == 0 && obstacle.Distance(r.Start.Point()) < v.Body(r.Model).Radius {
			return k.error(r.Name+" starts in this obstacle", "move one of them")
		}
	}
	return nil
}

func (v *validator) fault(k key, f Fault) error {
	subjects := slices.DeleteFunc([]string{f.Cut, f.Kill, f.Estop, f.Blind, f.Mislocate, f.Jam}, func(name string) bool { return name == "" })
	var misshapen error
	if f.Block != nil {
		subjects, misshapen = append(subjects, "block"), checkRect(k.field("block"), *f.Block)
	}
	if f.Fire {
		subjects = append(subjects, "fire")
	}
	if len(subjects) != 1 {
		return k.error("a fault needs exactly one of cut, kill, estop, blind, mislocate, block, jam and fire", "write, say, {at: 10, cut: r1, for: 5}")
	}
	return cmp.Or(
		misshapen,
		v.buildingFault(k, f),
		instants.check(k, "at", f.At),
		periods.check(k, "for", f.For),
		v.robotIfAny(k.field("cut"), f.Cut),
		v.robotIfAny(k.field("estop"), f.Estop),
		v.robotIfAny(k.field("kill"), f.Kill, Context, Broker, Tracker),
		v.robotIfAny(k.field("blind"), f.Blind),
		v.robotIfAny(k.field("mislocate"), f.Mislocate),
	)
}

func (v *validator) operatorSwitch(k key, s Switch) error {
	verb := k.field("clear")
	if s.On {
		verb = k.field("set")
	}
	if signal, ok := v.Signal(s.Signal); ok && signal.By != Operator {
		return verb.error(fmt.Sprintf("only %s sets signal %q", signal.By, s.Signal), "name a signal that the operator sets")
	}
	return cmp.Or(instants.check(k, "at", s.At), verb.declared("signal", s.Signal, v.signals))
}
