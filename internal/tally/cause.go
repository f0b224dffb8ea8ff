package tally

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

// Cause is what a stretch of an order's or a robot's time went on.
type Cause string

// The causes.
const (
	Queue        Cause = "queue"        // The order has no robot yet.
	Driving      Cause = "driving"      // The robot is on its way.
	Dwell        Cause = "dwell"        // It stays at a stop.
	Confirmation Cause = "confirmation" // It waits at a stop to be told that it may go.
	Action       Cause = "action"       // It waits for the outcome of a PDDL action.
	Robot        Cause = "robot"        // It waits for, or makes way for, another robot.
	Visitor      Cause = "visitor"      // It waits for, or makes way for, a visitor.
	Door         Cause = "door"         // It waits for a door to open.
	Lift         Cause = "lift"         // It waits for a lift, or for its turn in one.
	Riding       Cause = "riding"       // It stands in a cabin, on its way to another level.
	Rule         Cause = "rule"         // Its rules hold it back, and name nobody.
	Blocked      Cause = "blocked"      // It has no route, or a wall or an obstacle is in its way.
	Charging     Cause = "charging"     // It is on its charger.
	Stopped      Cause = "stopped"      // The operator has stopped or retired it.
	Fault        Cause = "fault"        // It is out of touch with the service, or cannot be driven.
	Outage       Cause = "outage"       // No context service is active.
	Idle         Cause = "idle"         // It has nothing to do.
)

// Causes lists them in the order in which they are shown.
var Causes = []Cause{Queue, Driving, Riding, Dwell, Confirmation, Action, Robot, Visitor, Door, Lift, Rule, Blocked, Charging, Stopped, Fault, Outage, Idle}

// OrderCauses leaves out Idle, which no order is.
var OrderCauses = Causes[:len(Causes)-1]

// Waiting reports whether the cause is a robot held up on its way.
func (c Cause) Waiting() bool {
	return c == Robot || c == Visitor || c == Door || c == Lift || c == Rule || c == Blocked
}

// reason is a cause, and whom or what it is about.
type reason struct {
	Cause Cause  `json:"cause"`
	For   string `json:"for,omitempty"`
}

// explain says what a robot's time is going on.
func (t *Tally) explain(r *robot, s events.RobotStatus) reason {
	switch s.Doing {
	case events.Absent, events.Silent:
		return reason{Cause: Fault}
	case events.Retired, events.Stopped:
		if s.Doing == events.Retired || t.ledger.Stopped(r.name) {
			return reason{Cause: Stopped}
		}
		return reason{Cause: Fault}
	case events.Charging:
		return reason{Cause: Charging}
	}
	switch {
	case s.Ride.Aboard():
		return reason{Riding, s.Ride.Lift}
	case awaitsLift(s) && t.doorNamed(s.Why) == "":
		return reason{Lift, s.Ride.Lift}
	case r.order == nil && !moving(r.last) && slices.ContainsFunc(s.In, t.isCharger):
		return reason{Cause: Charging}
	case s.Doing == events.Dwelling && r.serving().Awaiting != "":
		return reason{Cause: Confirmation}
	case s.Action != "":
		return reason{Action, s.Action}
	case s.Doing == events.Dwelling:
		return reason{Cause: Dwell}
	case s.Doing == events.Driving && !strings.HasPrefix(s.Why, "making way"):
		return reason{Cause: Driving}
	case (s.Doing == events.Idle || s.Why == status.ForACharger) && r.order == nil:
		return reason{Cause: Idle}
	case s.Doing == events.Idle: // Its report is from just before it was given the order.
		return reason{Cause: Driving}
	}
	return t.explainWait(r, s)
}

// awaitsLift reports whether a robot stands, with nobody in its way, before a ride.
func awaitsLift(s events.RobotStatus) bool {
	return s.Ride != nil && (s.Ride.Stage == events.RideQueued || s.Ride.Stage == events.RideCalling) && s.On == "" && (s.Doing == events.Waiting || s.Doing == events.Idle)
}

func (t *Tally) isCharger(name string) bool {
	return slices.ContainsFunc(t.levels, func(level Level) bool {
		region, _ := level.Site.Region(name)
		return region.Charger
	})
}

// doorNamed finds the door that an account of a wait names.
func (t *Tally) doorNamed(why string) (name string) {
	if _, after, found := strings.Cut(why, "door "); found {
		for _, door := range t.config.Building.Doors {
			if len(door.Name) > len(name) && indexOfWord(after, door.Name) == 0 {
				name = door.Name
			}
		}
	}
	return name
}

func (t *Tally) explainWait(r *robot, s events.RobotStatus) reason {
	if door := t.doorNamed(s.Why); door != "" && s.On == "" {
		return reason{Door, door}
	}
	whom := s.On
	if whom == "" {
		if r.why != s.Why {
			r.why, r.whom = s.Why, t.firstNamed(s.Why, r.name)
		}
		whom = r.whom
	}
	switch {
	case t.robots[whom] != nil:
		return reason{Robot, whom}
	case whom != "" || indexOfWord(s.Why, "someone") >= 0:
		return reason{Visitor, whom}
	case s.Doing == events.Escaping || s.Transition != nil && s.Transition.Waiting != "":
		return reason{Cause: Rule}
	}
	return reason{Cause: Blocked}
}

// firstNamed finds the robot or visitor that a robot's own account of a wait names.
func (t *Tally) firstNamed(why, self string) string {
	first, whom := len(why), ""
	for name := range t.radii {
		if i := indexOfWord(why, name); i >= 0 && name != self && (i < first || i == first && len(name) > len(whom)) {
			first, whom = i, name
		}
	}
	return whom
}

// articles may also be names. Before another word they are taken for articles.
var articles = []string{"a", "an", "the"}

func indexOfWord(text, word string) int {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '-' }
	for from := 0; ; {
		i := strings.Index(text[from:], word)
		if i < 0 || word == "" {
			return -1
		}
		before, after := text[:from+i], text[from+i+len(word):]
		whole := strings.TrimRightFunc(before, inWord) == before && strings.TrimLeftFunc(after, inWord) == after
		if article := slices.Contains(articles, word) && before != "" && strings.HasPrefix(after, " "); whole && !article {
			return from + i
		}
		from += i + len(word)
	}
}
