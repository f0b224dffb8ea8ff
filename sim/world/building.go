package world

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

const (
	cabinDoorTakes = 1.0 // seconds
	jamClearance   = 2.0 // A jam takes hold once no robot is within so many metres.
)

// leaf is how far a door is open, from 0 to 1. It is solid unless it is fully open, and has no
// sensor that would keep it from closing on a robot.
type leaf float64

func (l *leaf) move(open bool, takes float64) {
	const rounding = 1e-9
	step := leaf(events.Period.Seconds()/max(takes, rounding) + rounding)
	if !open {
		step = -step
	}
	*l = min(max(*l+step, 0), 1)
}

func (l leaf) mode() events.DoorMode {
	switch l {
	case 0:
		return events.DoorClosed
	case 1:
		return events.DoorOpen
	}
	return events.DoorMoving
}

// Door is a door that starts shut.
type Door struct {
	fleet.Door
	leaf          leaf
	asked, jammed bool
}

// State is what the door says of itself. It does not know that it is jammed.
func (d *Door) State() events.DoorState { return events.DoorState{Door: d.Name, Mode: d.leaf.mode()} }

// Ask gives the door a request, which replaces the last.
func (d *Door) Ask(r events.DoorRequest) { d.asked = r.Open }

// Lift is a lift that starts shut, on the first level that it lists.
type Lift struct {
	fleet.Lift
	level   string  // The cabin is here, or was here last.
	bound   string  // It is on its way here.
	togo    float64 // seconds
	leaf    leaf
	request events.LiftRequest
	jammed  bool
}

// State is what the lift says of itself. It does not know that it is jammed.
func (l *Lift) State() events.LiftState {
	return events.LiftState{Lift: l.Name, Level: l.level, Door: l.leaf.mode(), Moving: l.bound != "" && !l.jammed, Session: l.request.Session}
}

// Ask gives the lift a request, which replaces the last.
func (l *Lift) Ask(r events.LiftRequest) {
	if r.Session == "" || slices.Contains(l.Levels, r.Level) {
		l.request = r
	}
}

// Door returns the door of that name, or nil.
func (w *World) Door(name string) *Door {
	if i := slices.IndexFunc(w.Doors, func(d *Door) bool { return d.Name == name }); i >= 0 {
		return w.Doors[i]
	}
	return nil
}

// Lift returns the lift of that name, or nil.
func (w *World) Lift(name string) *Lift {
	if i := slices.IndexFunc(w.Lifts, func(l *Lift) bool { return l.Name == name }); i >= 0 {
		return w.Lifts[i]
	}
	return nil
}

// Fire is the building's fire alarm as the scenario has it now.
func (w *World) Fire() (fire events.Fire) {
	for _, fault := range w.fleet.Simulation.Faults {
		switch {
		case !fault.Fire || !fault.Lasts(w.Time()):
		case fault.Level == "":
			return events.Fire{On: true}
		default:
			fire.On, fire.Levels = true, append(fire.Levels, fault.Level)
		}
	}
	return fire
}

func (w *World) furnish() {
	for _, door := range w.fleet.Building.Doors {
		door.Level = w.fleet.Level(door.Level)
		w.Doors = append(w.Doors, &Door{Door: door})
	}
	for _, lift := range w.fleet.Building.Lifts {
		w.Lifts = append(w.Lifts, &Lift{Lift: lift, level: lift.Levels[0]})
	}
}

func (w *World) stepBuilding() {
	for _, d := range w.Doors {
		d.jammed = w.jams(d.Name, d.jammed, func(r *Robot) bool { return r.Level == d.Level && d.Distance(r.Pose.Point()) < jamClearance })
		if d.leaf.move(d.asked, d.Seconds); d.jammed {
			d.leaf = 0
		}
	}
	for _, l := range w.Lifts {
		l.jammed = w.jams(l.Name, l.jammed, func(r *Robot) bool {
			return slices.Contains(l.Levels, r.Level) && l.Cabin.Distance(r.Pose.Point()) < jamClearance
		})
		if l.jammed {
			l.leaf = 0
		} else {
			w.stepLift(l)
		}
	}
}

// jams reports whether a jam has hold of a door or a lift, given whether it had and who is near.
func (w *World) jams(name string, had bool, near func(*Robot) bool) bool {
	lasts := slices.ContainsFunc(w.fleet.Simulation.Faults, func(f fleet.Fault) bool { return f.Jam == name && f.Lasts(w.Time()) })
	return lasts && (had || !slices.ContainsFunc(w.Robots, near))
}

func (w *World) stepLift(l *Lift) {
	if l.bound == "" {
		called := l.request.Session != ""
		if l.leaf.move(called && l.request.Level == l.level, cabinDoorTakes); l.leaf == 0 && called && l.request.Level != l.level {
			l.bound, l.togo = l.request.Level, w.fleet.RideTakes(l.Lift, l.level, l.request.Level)
		}
		return
	}
	if l.togo -= events.Period.Seconds(); l.togo > 0 {
		return
	}
	for _, r := range w.Robots {
		if r.Level == l.level && l.Cabin.Contains(r.Pose.Point()) {
			r.Level = l.bound
		}
	}
	l.level, l.bound = l.bound, ""
}

// shut lists the doors that are shut within some metres of a point. A cabin's sides stand for its
// doors and those of its landing.
func (w *World) shut(level string, p site.Point, reach float64) (lines []fleet.Door) {
	for _, d := range w.Doors {
		if d.leaf < 1 && d.Level == level && d.Distance(p) < reach {
			lines = append(lines, d.Door)
		}
	}
	for _, l := range w.Lifts {
		if (l.leaf < 1 || l.level != level) && slices.Contains(l.Levels, level) && math.Abs(l.Cabin.Distance(p)) < reach {
			corners := l.Cabin.Outline()
			for i, corner := range corners {
				lines = append(lines, fleet.Door{Name: l.Name, From: corner, To: corners[(i+1)%len(corners)]})
			}
		}
	}
	return lines
}

// ShutOn names a door or a lift whose shut doors are within some metres of a robot's centre, if there is one.
func (w *World) ShutOn(r *Robot, metres float64) string {
	if lines := w.shut(r.Level, r.Pose.Point(), metres); len(lines) > 0 {
		return lines[0].Name
	}
	return ""
}

// castAt is the metres along a ray to a door's line, or +Inf if it misses.
func castAt(d fleet.Door, from, direction site.Point) float64 {
	line, start := d.To.Sub(d.From), d.From.Sub(from)
	slant := direction.Cross(line)
	if metres, share := start.Cross(line)/slant, start.Cross(direction)/slant; metres >= 0 && share >= 0 && share <= 1 {
		return metres
	}
	return math.Inf(1)
}
