package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Describe says which robot an event is about, if any, and what it says, in one line.
func Describe(e events.Event) (robot, text string) {
	switch d := e.Data.(type) {
	case events.Configured:
		return "", "the fleet is configured"
	case events.Loss:
		return "", d.String()
	case events.Sighted:
		if len(d.Silent) > 0 {
			return "", d.Visitor + " may be anywhere: " + strings.Join(d.Silent, ", ") + " is not heard"
		}
		return "", d.Visitor + " is in " + cmp.Or(strings.Join(d.In, ", "), "no region")
	case events.Order:
		return d.Robot, e.Source.Name + " asks for " + describeOrder(d)
	case events.Confirm:
		return "", e.Source.Name + " confirms " + cmp.Or(d.Reference, fmt.Sprint("order ", d.Order))
	case events.Charge:
		return d.Robot, e.Source.Name + " sends it to charge"
	case events.Acknowledge:
		return d.Robot, e.Source.Name + " acknowledges alarms" + prefix(" of the kind ", string(d.Kind))
	case events.Cancel:
		if d.Reference != "" {
			return d.Robot, e.Source.Name + " cancels " + d.Reference
		}
		if d.Order == 0 {
			return d.Robot, e.Source.Name + " cancels its orders"
		}
		return d.Robot, fmt.Sprintf("%s cancels order %d", e.Source.Name, d.Order)
	case events.Stop:
		return d.Robot, e.Source.Name + " stops " + cmp.Or(d.Robot, "the fleet")
	case events.Resume:
		return d.Robot, e.Source.Name + " resumes " + cmp.Or(d.Robot, "the fleet")
	case events.Retire:
		return d.Robot, e.Source.Name + " takes it out of service"
	case events.Switch:
		return "", e.Source.Name + " turns " + d.Signal + onOff(d.On)
	case events.Signal:
		return "", d.By + " has " + d.Signal + onOff(d.On)
	case events.Outcome:
		return "", e.Source.Name + " reports " + d.Action + " done" + prefix(", with ", strings.Join(d.With, " and "))
	case events.Action:
		return "", join(fmt.Sprintf("%s's action %s is %s", d.By, d.Action, d.Stage), prefix("now ", strings.Join(d.Changes, ", ")))
	case events.Report:
		return e.Source.Name, join(fmt.Sprintf("%s at (%.2f, %.2f)", d.Doing, d.Pose.X, d.Pose.Y), prefix("in ", strings.Join(d.In, ", ")), d.Why)
	case events.Claim:
		return e.Source.Name, "claims a route: " + describePlan(d.Plan)
	case events.Grant:
		return d.Robot, join(fmt.Sprintf("may drive to %.2f m along its route", d.Limit), d.Why)
	case events.Progress:
		verb := "is"
		if d.Stage == events.Arrived {
			verb = "has"
		}
		return d.Robot, join(fmt.Sprintf("order %d%s %s %s", d.Order, prefix(" to ", d.Region), verb, d.Stage), d.Reason, prefix("it awaits its ", d.Awaiting))
	case events.Transition:
		return d.Robot, describeTransition(d)
	case events.Breach:
		return d.Robot, DescribeBreach(d)
	case events.Alarm:
		if d.Cleared {
			return d.Robot, "cleared: " + d.Text
		}
		if d.Acknowledged {
			return d.Robot, "acknowledged: " + d.Text
		}
		return d.Robot, d.Text
	case events.Errand:
		return d.Robot, describeErrand(d)
	case events.Notice:
		return d.Robot, d.Text
	case events.Exchange:
		if d.Sent {
			return e.Source.Name, "is sent " + d.Summary
		}
		return e.Source.Name, "says " + d.Summary
	case events.Ticks:
		return e.Source.Name, fmt.Sprintf("%d ticks from %d", len(d.Ticks), d.First)
	}
	return describeBuilding(e)
}

func describeOrder(o events.Order) string {
	if len(o.Stops) == 0 {
		return fmt.Sprintf("%s, %g s", cmp.Or(strings.Join(o.Visit, " then "), "no region"), o.Dwell)
	}
	var stops []string
	for _, stop := range o.Itinerary() {
		stay := fmt.Sprintf("%g s", stop.Dwell)
		if stop.Confirm {
			stay += " and a confirmation"
		}
		stops = append(stops, fmt.Sprintf("%s%s (%s)", stop.Visit, prefix(" to ", string(stop.Do)), stay))
	}
	return strings.Join(stops, " then ")
}

func describeTransition(t events.Transition) string {
	parts := []string{prefix("context ", strings.Join(t.Context, ", ")), describePlan(t.Plan), prefix("waits ", t.Waiting)}
	for _, intent := range t.Intents {
		parts = append(parts, describeIntent(intent))
	}
	return join(parts...)
}

func describeIntent(intent events.Intent) string {
	var moves []string
	for _, move := range intent.Moves {
		moves = append(moves, move.String())
	}
	return "if " + strings.Join(moves, " or ") + ": " + describePlan(intent.Plan)
}

func describePlan(p events.Plan) string {
	var text string
	switch {
	case p.Goal == nil:
		text = "stay"
	case len(p.Goal.In) > 0:
		text = "go to " + strings.Join(p.Goal.In, " & ")
	case p.Goal.Within > 0:
		text = fmt.Sprintf("go to (%.2f, %.2f)", p.Goal.At.X, p.Goal.At.Y)
	default:
		text = "go to " + p.Goal.String()
	}
	return text + prefix(", avoid ", areas(p.Avoid)) + prefix(", go round ", areas(p.Detour))
}

// DescribeBreach words a breach.
func DescribeBreach(b events.Breach) string {
	rule := "guarantee"
	if b.Assumption {
		rule = "assumption"
	}
	if b.Over {
		return fmt.Sprintf("%s %q is kept again after %.1f s", rule, b.Rule, b.Seconds)
	}
	return fmt.Sprintf("%s %q is broken by %s", rule, b.Rule, strings.Join(b.By, " and "))
}

func areas(list []site.Area) string {
	names := make([]string, len(list))
	for i, area := range list {
		names[i] = area.String()
	}
	return strings.Join(names, " | ")
}

func onOff(on bool) string {
	if on {
		return " on"
	}
	return " off"
}

// prefix puts words before a text, unless that is empty.
func prefix(words, text string) string {
	if text == "" {
		return ""
	}
	return words + text
}

// join puts semicolons between the parts that are not empty.
func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; ")
}

func describeDecision(d events.Decision) string {
	text := fmt.Sprintf("%s at (%.2f, %.2f), %.2f m/s, %.2f rad/s", d.Doing, d.State.Pose.X, d.State.Pose.Y, d.Command.Speed, d.Command.Turn)
	return join(text, d.Why, prefix("held back by ", d.Limited))
}

func describeFact(e *events.Event) string {
	if e == nil {
		return "nothing"
	}
	robot, text := Describe(*e)
	return string(e.Data.Type()) + prefix(" for ", robot) + ": " + text
}

func describeDeed(d events.Decision) string {
	if d.Claim == nil {
		return describeDecision(d)
	}
	return join(describeDecision(d), "claims a route: "+describePlan(d.Claim.Plan))
}

func describeReport(r *events.Report) string {
	if r == nil {
		return "not heard"
	}
	_, text := Describe(events.Event{Data: *r})
	return text
}

// subject is the robot that an event is about, if any.
func subject(e events.Event) string {
	robot, _ := Describe(e)
	return robot
}

func describeErrand(e events.Errand) string {
	switch {
	case e.Charging:
		return "charges in " + e.Region
	case e.Do == events.TaskCharge:
		return "is sent to charge in " + e.Region
	case e.Region != "":
		return "is sent to park in " + e.Region
	case e.Flat:
		return "needs a charger"
	}
	return "has no more charging or parking to do"
}
