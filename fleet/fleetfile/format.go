package fleetfile

import (
	"fmt"
	"path/filepath"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/site"
)

const (
	defaultThreshold = 0.25
	defaultDuration  = 600 // seconds
)

// Each function here gives its value the defaults, and returns the form that
// reads the file's own values over them.

func file(f *fleet.Fleet, everyone *fleetRules) form {
	drawn := new(fleet.Config)
	return object("a fleet file",
		required("version", version(), "the version of the format, 1"),
		required("site", floor(f, drawn, filepath.Dir(f.Name)), "the floor, as a size, a map, levels, a building or a road"),
		optional("doors", byName(&f.Building.Doors, door), "doors that open when they are asked to"),
		optional("lifts", byName(&f.Building.Lifts, lift), "lifts between the levels"),
		optional("models", byName(&f.Models, model), "kinds of robot, beside the built-in ones"),
		optional("regions", byName(&f.Site.Regions, region), "named parts of the floor"),
		optional("visitors", byName(&f.Visitors, visitor), "agents that are seen but not controlled"),
		optional("signals", byName(&f.Signals, signal), "propositions that one party sets and all can see"),
		required("robots", byName(&f.Robots, robot), "the robots, by name"),
		optional("rules", everyone.form(), "formulas for every robot"),
		optional("pddl", pointer(&f.PDDL, planning(filepath.Dir(f.Name))), "a planning domain whose facts and actions rules may name"),
		optional("tuning", tuning(&f.Tuning), "the settings of every robot's planner"),
		optional("energy", pointer(&f.Energy, energy), "the levels that decide when robots charge"),
		optional("schedules", byName(&f.Schedules, schedule), "orders that recur, by name"),
		optional("simulation", simulation(&f.Simulation), "a scenario for hedge sim and hedge up"),
	).then(func(n *tree.Node) error {
		furnish(&f.Config, drawn)
		allowDeviation(&f.Config)
		return layRoad(&f.Site, n)
	})
}

func version() form {
	return form{schema{Const: 1}, func(n *tree.Node) error {
		v, err := n.Number()
		if err != nil || v == 1 {
			return err
		}
		return n.Error(fmt.Sprintf("this hedge reads version 1 of the format, not %g", v), "write version: 1, or use a newer hedge")
	}}
}

func region(r *site.Region, name string) form {
	r.Name = name
	return object("a region",
		optional("rect", pointer(&r.Rect, rect), "a rectangle, [x0, y0, x1, y1]"),
		optional("circle", pointer(&r.Circle, circle), "a circle, [x, y, radius]"),
		optional("polygon", list(&r.Polygon, point), "the corners of a polygon, each [x, y]"),
		optional("level", text(&r.Level), "the level that it is on; the lowest by default"),
		optional("exclusive", boolean(&r.Exclusive), "admit one robot at a time"),
		optional("capacity", integer(&r.Capacity), "admit at most so many robots at a time"),
		optional("counts_visitors", boolean(&r.CountsVisitors), "count the visitors in it against that limit"),
		optional("charger", boolean(&r.Charger), "robots without a dock charge here"),
		optional("parking", boolean(&r.Parking), "robots with nothing to do wait here"),
		optional("heading", pointer(&r.Heading, number), "the way that a robot must face for its stay to count, in radians"),
		optional("speed", positive(&r.Speed), "the most that a robot may do in it, in metres a second"),
		optional("direction", pointer(&r.Direction, number), "the way against which no robot in it moves, in radians"),
		optional("no_go", boolean(&r.NoGo), "keep every robot's whole body out"),
	).exactlyOne("rect", "circle", "polygon")
}

func model(m *fleet.Model, name string) form {
	m.Name = name
	return object("a model",
		required("radius", number(&m.Radius), "of the least circle round it, about the middle of its axle, in metres"),
		required("speed", number(&m.Speed), "its top speed, in metres a second"),
		required("turn", number(&m.Turn), "its top rate of turn, in radians a second"),
		required("acceleration", number(&m.Acceleration), "how fast it speeds up and brakes, in metres a second squared"),
		optional("battery", pointer(&m.Battery, battery), "how long it runs and charges"),
		optional("track", positive(&m.Track), "the distance between its wheels, in metres"),
		optional("deviation", positive(&m.Deviation), "how far a VDA 5050 vehicle may be off its route, in metres"),
	)
}

// positive reads a number for which zero would mean that it was left out.
func positive(dst *float64) form {
	return number(dst).then(func(n *tree.Node) error {
		if *dst <= 0 {
			return n.Error(fmt.Sprintf("%g is out of range", *dst), "give a number above 0, or leave the key out")
		}
		return nil
	})
}

func visitor(v *fleet.Visitor, name string) form {
	v.Name = name
	return object("a visitor",
		optional("radius", number(&v.Radius), "its radius, in metres"),
		optional("model", text(&v.Model), "car, in place of a radius"),
		required("speed", number(&v.Speed), "its top speed, in metres a second"),
		optional("goals", goals(v), "regions that such visitors often walk to"),
	).exactlyOne("radius", "model").then(func(*tree.Node) error {
		if v.Model != "" {
			v.Radius = fleet.Config{}.Body(v.Model).Radius
		}
		return nil
	})
}

func goals(v *fleet.Visitor) form {
	return pointer(&v.Habits, func(h *fleet.Habits) form { return oneOrList(&h.Goals, text) })
}

func signal(s *fleet.Signal, name string) form {
	s.Name, s.By = name, fleet.Operator
	return object("a signal",
		optional("by", text(&s.By), "the robot that sets it, or operator"),
		optional("from", oneOrList(&s.From, text), "the regions where the robot may set it"),
	)
}

func robot(r *fleet.Robot, name string) form {
	r.Name, r.Model = name, fleet.TurtleBot4
	return object("a robot",
		required("start", pose(&r.Start), "where it starts, [x, y] or [x, y, yaw]"),
		optional("level", text(&r.Level), "the level that it starts on; the lowest by default"),
		optional("model", text(&r.Model), "its kind: one of the models, or a built-in one such as turtlebot4"),
		optional("cruise", number(&r.Cruise), "a car's speed on an open road, in metres a second"),
		optional("assume", rules(&r.Assume), "formulas that it may count on"),
		optional("guarantee", rules(&r.Guarantee), "formulas that it must keep to"),
		optional("strict", boolean(&r.Strict), "go only where it could get out against a visitor's top speed"),
		optional("charge", positive(&r.Charge), "its battery's per cent at the start of a simulation"),
		optional("dock", text(&r.Dock), "the region where it charges"),
		optional("vda5050", pointer(&r.VDA5050, vehicle), "its address, if it takes orders over MQTT and runs no agent"),
	)
}

func tuning(t *fleet.Tuning) form {
	t.Controller, t.Threshold = fleet.Contingency, defaultThreshold
	return object("the tuning",
		optional("controller", text(&t.Controller), "contingency, or a baseline: mpc or track"),
		optional("horizon", integer(&t.Horizon), "steps to plan ahead; 0 is the vehicle's default"),
		optional("threshold", number(&t.Threshold), "the belief above which an intent's avoid set binds"),
		optional("trust_pose", boolean(&t.TrustPose), "take the localiser's pose as it is, and match no scans with the map"),
		optional("planner", text(&t.Planner), "a planner that your own program registers"),
		optional("weights", weights(&t.Weights), "what the planner minds, and how much"),
	)
}

func simulation(s *fleet.Simulation) form {
	s.Duration = defaultDuration
	return object("the simulation",
		optional("duration", number(&s.Duration), "the longest that it runs, in seconds"),
		optional("orders", list(&s.Orders, order), "what the robots are sent to do"),
		optional("paths", list(&s.Paths, path), "where visitors go"),
		optional("obstacles", list(&s.Obstacles, rect), "rectangles that only a lidar sees"),
		optional("faults", list(&s.Faults, fault), "outages"),
		optional("signals", list(&s.Signals, operatorSwitch), "when the operator sets and clears signals"),
		optional("outcomes", list(&s.Outcomes, outcome), "how and when the actions of the PDDL domain end"),
		optional("confirm", positive(&s.Confirm), "the seconds that people take to confirm a stop"),
		optional("noise", number(&s.Noise), "the standard deviation of sensed positions, in metres"),
		optional("latency", number(&s.Latency), "the delay of messages, in seconds"),
		optional("drift", drift(&s.Drift), "the lasting error that each robot's localiser exceeds one time in twenty"),
		optional("lag", number(&s.Lag), "how late wheels follow commands, in seconds"),
	)
}

func drift(d *fleet.Drift) form {
	return object("the drift",
		optional("position", number(&d.Position), "in metres"),
		optional("heading", number(&d.Heading), "in radians"),
	)
}

func path(p *fleet.Path) form {
	tracked := true
	return object("a path",
		required("visitor", text(&p.Visitor), "the visitor's name"),
		required("points", list(&p.Points, waypoint), "where it is and when, each [t, x, y]"),
		optional("level", text(&p.Level), "the level that it is on; the lowest by default"),
		optional("tracked", boolean(&tracked), "false if only lidars see the visitor"),
		optional("reacts", boolean(&p.Reacts), "true if the visitor walks to each point round walls and robots"),
	).then(func(*tree.Node) error {
		p.Untracked = !tracked
		return nil
	})
}

func fault(f *fleet.Fault) form {
	return object("a fault",
		required("at", number(&f.At), "when it starts, in seconds"),
		required("for", number(&f.For), "how long it lasts, in seconds"),
		optional("cut", text(&f.Cut), "the robot that loses its link to the broker"),
		optional("kill", text(&f.Kill), "the robot, context, broker or tracker that loses its memory and restarts"),
		optional("estop", text(&f.Estop), "the robot whose emergency stop is pressed"),
		optional("blind", text(&f.Blind), "the robot whose lidar stops"),
		optional("mislocate", text(&f.Mislocate), "the robot whose localiser is a metre off"),
		optional("block", pointer(&f.Block, rect), "a rectangle that stands on the floor meanwhile"),
		optional("jam", text(&f.Jam), "the door that stays shut, or the lift that stands"),
		optional("fire", boolean(&f.Fire), "true: the fire alarm sounds"),
		optional("level", text(&f.Level), "the level of a block or a fire"),
	).exactlyOne("cut", "kill", "estop", "blind", "mislocate", "block", "jam", "fire")
}

func operatorSwitch(s *fleet.Switch) form {
	return object("a change of signal",
		required("at", number(&s.At), "when it happens, in seconds"),
		optional("set", text(&s.Signal), "the signal that becomes true"),
		optional("clear", text(&s.Signal), "the signal that becomes false"),
	).exactlyOne("set", "clear").then(func(n *tree.Node) error {
		s.On = n.Get("set") != nil
		return nil
	})
}

func point(p *site.Point) form { return numbers("[x, y]", 2, &p.X, &p.Y) }

func pose(p *site.Pose) form { return numbers("[x, y] or [x, y, yaw]", 2, &p.X, &p.Y, &p.Yaw) }

func waypoint(w *fleet.Waypoint) form { return numbers("[t, x, y]", 3, &w.T, &w.X, &w.Y) }

func circle(c *site.Circle) form {
	return numbers("[x, y, radius]", 3, &c.Centre.X, &c.Centre.Y, &c.Radius)
}

func rect(r *site.Rect) form {
	return numbers("[x0, y0, x1, y1]", 4, &r.Min.X, &r.Min.Y, &r.Max.X, &r.Max.Y)
}
