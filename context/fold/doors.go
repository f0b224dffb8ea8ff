package fold

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/context/internal/traffic"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// The times of a door, in seconds.
const (
	doorEarly    = 2  // It is asked for so much earlier than it must be.
	doorSettles  = 1  // Until it has been held so long, its being open may date from before.
	doorLingers  = 2  // It is held so long after it was last needed, which bridges a new claim.
	doorPatience = 10 // It is jammed when it is so late.
)

type door struct {
	Mode     events.DoorMode `json:",omitempty"`
	Held     bool            `json:",omitempty"`
	Jammed   bool            `json:",omitempty"`
	HeldAt   float64         `json:",omitempty"` // The hold began then.
	OpenAt   float64         `json:",omitempty"` // It was last open then.
	NeededAt float64         `json:",omitempty"`
}

// Door is what the log says of one of the configuration's doors.
func (f *Fold) Door(name string) events.DoorState {
	return events.DoorState{Door: name, Mode: cmp.Or(f.state.Doors[name].Mode, events.DoorOffline)}
}

// DoorRequest is what one of the configuration's doors should be told.
func (f *Fold) DoorRequest(name string) events.DoorRequest {
	return events.DoorRequest{Door: name, Open: f.state.Doors[name].Held}
}

func (f *Fold) hearDoor(state events.DoorState) {
	if d := f.state.Doors[state.Door]; d != nil {
		d.Mode = state.Mode
	}
}

// doorsOn lists a level's doors that pass a test.
func (f *Fold) doorsOn(level string, test func(*door) bool) (doors []fleet.Door) {
	for _, config := range f.floor.Config.Building.Doors {
		if f.floor.Config.Level(config.Level) == level && test(f.state.Doors[config.Name]) {
			doors = append(doors, config)
		}
	}
	return doors
}

func isJammed(d *door) bool { return d.Jammed }

// showDoors tells traffic which doors are open, and will stay so.
func (f *Fold) showDoors() {
	byLevel := make([][]traffic.Door, len(f.traffic))
	for _, config := range f.floor.Config.Building.Doors {
		d, level := f.state.Doors[config.Name], f.floor.Config.LevelIndex(config.Level)
		open := d.Mode == events.DoorOpen && d.Held && f.state.Now >= d.HeldAt+doorSettles
		byLevel[level] = append(byLevel[level], traffic.Door{Door: config, Open: open})
	}
	for level, t := range f.traffic {
		t.SetDoors(byLevel[level])
	}
}

// workDoors derives each door's hold from the routes as they now are, so that none can be left over.
// A jammed door is asked for until it opens: nothing else would show that it works again.
func (f *Fold) workDoors() {
	if len(f.state.Doors) == 0 {
		f.setAlarm(events.AlarmDoor, "")
		return
	}
	now := f.state.Now
	for _, r := range f.robots {
		for name := range r.traffic.DoorsAhead(r.name, doorEarly) {
			f.state.Doors[name].NeededAt = now
		}
		if r.traffic.GrantedShutDoor(r.name) {
			r.withdraw()
		}
	}
	var jammed []string
	for _, config := range f.floor.Config.Building.Doors {
		d := f.state.Doors[config.Name]
		if d.Mode == events.DoorOpen {
			d.OpenAt = now
		}
		if jams := d.Held && now > max(d.HeldAt, d.OpenAt)+config.Seconds+doorPatience; jams != d.Jammed {
			if d.Jammed = jams; !jams {
				d.NeededAt = now
			}
			f.emit(events.Jam{Door: config.Name, Over: !jams})
			f.reroute(config, jams)
		}
		held := d.Jammed && !f.burns(config.Level) || d.NeededAt > 0 && now < d.NeededAt+doorLingers
		if held != d.Held {
			d.Held, d.HeldAt = held, now
			f.emit(f.DoorRequest(config.Name))
		}
		if d.Jammed {
			jammed = append(jammed, config.Name)
		}
	}
	f.setAlarm(events.AlarmDoor, about("door", jammed, "does not open; robots go round, or wait if there is no other way"))
}

// about words an alarm about some doors or lifts, or is empty for none.
func about(kind string, names []string, problem string) string {
	const mostNamed = 10
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("%s %s %s", kind, strings.Join(names[:min(len(names), mostNamed)], ", "), problem)
}

// reroute has robots claim again: those whose route a door has just shut, or who had none while it was.
func (f *Fold) reroute(d fleet.Door, jammed bool) {
	for _, r := range f.robots {
		if r.Grant == nil || r.level() != f.floor.Config.Level(d.Level) {
			continue
		}
		if jammed && passes(r.Grant.Path, d, r.space.Radius+r.space.Wall.Route*2) || !jammed && !r.Grant.Arrives {
			r.withdraw()
		}
	}
}

// passes reports whether a path comes within some metres of a door.
func passes(path []site.Point, d fleet.Door, metres float64) bool {
	for i := 1; i < len(path); i++ {
		leg := fleet.Door{From: path[i-1], To: path[i]}
		if slices.ContainsFunc(dots(d), func(p site.Point) bool { return leg.Distance(p) < metres }) {
			return true
		}
	}
	return false
}

// dots returns points along a door, between which no robot fits.
func dots(d fleet.Door) (points []site.Point) {
	const spacing = 0.1 // metres
	count := math.Ceil(d.From.Dist(d.To) / spacing)
	for i := 0.0; i <= count; i++ {
		points = append(points, d.From.Lerp(d.To, i/count).Round(0.001))
	}
	return points
}

// withdraw keeps a robot's grant from it, so that it stops and claims again. Traffic keeps the
// floor for it until then.
func (r *robot) withdraw() {
	if r.Grant != nil {
		r.Withdrawn = r.Grant.Claim
	}
}

func (r *robot) standingGrant() *events.Grant {
	if r.Grant != nil && r.Withdrawn != 0 && r.Grant.Claim == r.Withdrawn {
		return nil
	}
	return r.Grant
}

// withJams adds the jammed doors to the obstacles that a robot has claimed its way round.
func (f *Fold) withJams(r *robot, claim events.Claim) events.Claim {
	for _, d := range f.doorsOn(r.level(), isJammed) {
		claim.Obstacles = slices.Concat(claim.Obstacles, dots(d))
	}
	return claim
}

// blameDoors names the jammed doors to a robot for which traffic has found no way.
func (f *Fold) blameDoors(r *robot, grant *events.Grant) {
	if grant.On != "" || r.traffic.ShutOut(r.name) == nil {
		return
	}
	var names []string
	for _, d := range f.doorsOn(r.level(), isJammed) {
		names = append(names, d.Name)
	}
	grant.Why = cmp.Or(about("door", names, "does not open, and there is no other way"), grant.Why)
}
