package rmfadapter

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// building translates between one facility's events and Open-RMF's messages. It does no I/O.
type building struct {
	requester string // Open-RMF knows the fleet by this name, which also begins its sessions.
	doors     []*door
	lifts     []*lift
}

type door struct {
	name, alias string
	request     *events.DoorRequest // It is nil until the fleet has spoken.
	mode        events.DoorMode     // It is empty until the door has.
}

type lift struct {
	name     string
	levels   []string
	request  *events.LiftRequest // It is nil until the fleet has spoken.
	previous string              // The supervisor may still have this session of the fleet's.
	state    liftState
	level    string // The cabin was last on this one of the fleet's levels.
}

// configure takes on a facility's doors and lifts, and keeps what it knows of those that stay.
func (b *building) configure(config fleet.Config, facility string) {
	before := *b
	b.doors, b.lifts = nil, nil
	for _, d := range config.Building.Doors {
		if d.Facility == facility {
			kept := cmp.Or(before.door(d.Name), &door{name: d.Name})
			kept.alias = cmp.Or(d.Alias, d.Name)
			b.doors = append(b.doors, kept)
		}
	}
	for _, l := range config.Building.Lifts {
		if l.Facility == facility {
			kept := cmp.Or(before.lift(l.Name), &lift{name: l.Name, level: l.Levels[0]})
			kept.levels = l.Levels
			b.lifts = append(b.lifts, kept)
		}
	}
}

func first[T any](all []*T, is func(*T) bool) *T {
	if i := slices.IndexFunc(all, is); i >= 0 {
		return all[i]
	}
	return nil
}

func (b *building) door(name string) *door {
	return first(b.doors, func(d *door) bool { return d.name == name })
}

func (b *building) lift(name string) *lift {
	return first(b.lifts, func(l *lift) bool { return l.name == name })
}

// hearDoor translates a door's state, unless the door is not the facility's.
func (b *building) hearDoor(state doorState) (events.DoorState, bool) {
	d := first(b.doors, func(d *door) bool { return d.alias == state.Door })
	if d == nil {
		return events.DoorState{}, false
	}
	d.mode = modeOf(state.Mode.Value)
	return events.DoorState{Door: d.name, Mode: d.mode}, true
}

// hearLift translates a lift's state, unless the lift is not the facility's.
func (b *building) hearLift(state liftState) (events.LiftState, bool) {
	l := b.lift(state.Lift)
	if l == nil {
		return events.LiftState{}, false
	}
	l.state = state
	said := events.LiftState{
		Lift: l.name, Door: modeOf(state.Door), Moving: state.Motion == goingUp || state.Motion == goingDown,
		Offline: state.Mode == fireMode || state.Mode == offlineMode || state.Mode == emergencyMode,
	}
	if slices.Contains(l.levels, state.Floor) {
		l.level = state.Floor
	} else { // To the fleet, a cabin on a floor that it does not use is between levels.
		said.Door, said.Moving = events.DoorClosed, true
	}
	said.Level = l.level
	if own, ours := strings.CutPrefix(state.Session, b.requester+"/"); ours {
		said.Session = own
	} else if state.Session != "" {
		const longest = 48 // bytes
		said.Session = "other:" + strings.ToValidUTF8(state.Session[:min(len(state.Session), longest)], "")
	}
	return said, true
}

// askDoor takes the fleet's request, and returns what to send at once if it is new.
func (b *building) askDoor(r events.DoorRequest, now time.Time) []doorRequest {
	d := b.door(r.Door)
	if d == nil || d.request != nil && *d.request == r {
		return nil
	}
	d.request = &r
	return []doorRequest{b.doorRequest(d, now)}
}

func (b *building) doorRequest(d *door, now time.Time) doorRequest {
	r := doorRequest{stampOf(now), b.requester, d.alias, doorMode{closed}}
	if d.request.Open {
		r.Mode.Value = open
	}
	return r
}

// askLift takes the fleet's request, and returns what to send at once if it is new.
func (b *building) askLift(r events.LiftRequest, now time.Time) []liftRequest {
	l := b.lift(r.Lift)
	if l == nil || l.request != nil && *l.request == r || r.Session != "" && !slices.Contains(l.levels, r.Level) {
		return nil
	}
	if l.request != nil && l.request.Session != "" && l.request.Session != r.Session {
		l.previous = b.session(l.request.Session)
	}
	l.request = &r
	return b.liftRequests(l, now)
}

func (b *building) session(own string) string {
	if own == "" {
		return ""
	}
	return b.requester + "/" + own
}

// liftRequests ends whichever of the fleet's sessions is over, as the supervisor drops a request
// while another session lasts, and then asks for the current one.
func (b *building) liftRequests(l *lift, now time.Time) (all []liftRequest) {
	wanted := b.session(l.request.Session)
	for _, session := range slices.Compact([]string{l.previous, l.state.Session}) {
		if session != wanted && strings.HasPrefix(session, b.requester+"/") {
			all = append(all, liftRequest{l.name, stampOf(now), session, endSession, l.state.Floor, closed})
		}
	}
	if wanted != "" {
		all = append(all, liftRequest{l.name, stampOf(now), wanted, agvMode, l.request.Level, open})
	}
	return all
}

// reminders repeats each request that may not have taken. The supervisors acknowledge nothing,
// forget everything when they restart, and never let a hold expire.
func (b *building) reminders(now time.Time) (doors []doorRequest, lifts []liftRequest) {
	for _, d := range b.doors {
		if d.request != nil && (d.request.Open || d.mode == events.DoorOpen || d.mode == events.DoorMoving) {
			doors = append(doors, b.doorRequest(d, now))
		}
	}
	for _, l := range b.lifts {
		if l.request == nil {
			continue
		}
		lifts = append(lifts, b.liftRequests(l, now)...)
		if l.state.Session == b.session(l.request.Session) {
			l.previous = ""
		}
	}
	return doors, lifts
}

// doubts lists what the building has not said that the fleet needs, for whoever sets it up.
func (b *building) doubts() (all []string) {
	for _, d := range b.doors {
		if d.mode == "" {
			all = append(all, "no state of the door "+d.alias)
		}
	}
	for _, l := range b.lifts {
		if l.state.Lift == "" {
			all = append(all, "no state of the lift "+l.name)
			continue
		}
		for _, level := range l.levels {
			if !slices.Contains(l.state.Floors, level) {
				all = append(all, "the lift "+l.name+" has no floor "+level)
			}
		}
	}
	return all
}
