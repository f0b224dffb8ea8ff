package fleet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/hedgefleet/hedge/events"
)

// Request is the order as it is sent.
func (o Order) Request() events.Order {
	return events.Order{
		Reference: o.Reference, Robot: o.Robot, Model: o.Model, Visit: o.Visit, Stops: o.Stops,
		Dwell: o.Dwell, Priority: o.Priority, Deadline: o.Deadline, GiveUp: o.GiveUp,
	}
}

// OrderCheck returns the check that every order must pass, whether it stands in a fleet file or
// is sent to a running fleet. Its errors are of type [*Error].
func (c Config) OrderCheck() func(events.Order) error {
	v := newValidator(c)
	return func(o events.Order) error { return v.request(nil, o) }
}

// A reference must pass unharmed through a URL's path, a command line and a spreadsheet.
var referenceForm = regexp.MustCompile(`^[\pL\pN][\pL\pN_.:@#/+ -]*$`)

// soundReference counts the length apart: in the pattern it would take megabytes to compile, at every program's start.
func soundReference(text string) bool {
	const longest = 200
	return referenceForm.MatchString(text) && utf8.RuneCountInString(text) <= longest
}

func (v *validator) request(k key, o events.Order) error {
	switch {
	case len(o.Visit)+len(o.Stops) == 0:
		return k.field("visit").error("the order has nowhere to go", "give visit a region, or a list of them, or write out its stops")
	case len(o.Visit) > 0 && len(o.Stops) > 0:
		return k.field("stops").error("visit and stops do not go together", "keep one of them")
	case o.Reference != "" && !soundReference(o.Reference):
		return k.field("reference").error(fmt.Sprintf("%.40q cannot be a reference", o.Reference),
			"use up to 200 letters, digits, spaces and _.:@#/+-, and begin with a letter or a digit")
	}
	return cmp.Or(
		v.robotIfAny(k.field("robot"), o.Robot),
		v.orderModel(k.field("model"), o),
		k.field("visit").atMost(len(o.Visit), events.MostStops, "stops"),
		k.field("stops").atMost(len(o.Stops), events.MostStops, "stops"),
		each(k.field("visit"), o.Visit, v.region),
		each(k.field("stops"), o.Stops, v.stop),
		checkLoads(k.field("stops"), o.Stops),
		dwells.check(k, "dwell", o.Dwell),
		priorities.check(k, "priority", float64(o.Priority)),
		instants.check(k, "deadline", o.Deadline),
		instants.check(k, "give_up", o.GiveUp),
	)
}

func (v *validator) orderModel(k key, o events.Order) error {
	if o.Model == "" {
		return nil
	}
	if robot, named := v.Robot(o.Robot); named && robot.Model != o.Model {
		return k.error(fmt.Sprintf("%s is a %s, not a %.40s", o.Robot, robot.Model, o.Model), "ask for either a robot or a model")
	}
	if slices.ContainsFunc(v.Robots, func(r Robot) bool { return r.Model == o.Model }) {
		return nil
	}
	var present []string
	for _, r := range v.Robots {
		present = append(present, r.Model)
	}
	slices.Sort(present)
	return k.declared("robot of the model", o.Model, slices.Compact(present))
}

func (v *validator) stop(k key, s events.OrderStop) error {
	err := cmp.Or(v.region(k.field("visit"), s.Visit), dwells.check(k, "dwell", s.Dwell), instants.check(k, "timeout", s.Timeout))
	switch {
	case err != nil:
		return err
	case s.Timeout != 0 && !s.Confirm:
		return k.field("timeout").error("the stop has a timeout, but waits for no confirmation", "set confirm to true, or remove timeout")
	case s.Do == events.TaskCharge && !v.charges(s.Visit):
		return k.field("do").error(fmt.Sprintf("no robot charges in %q", s.Visit), "name a region with charger: true, or a robot's dock")
	case s.Do == "":
		return nil
	}
	return k.field("do").declared("task", string(s.Do), []string{string(events.TaskCharge), string(events.TaskLoad), string(events.TaskUnload)})
}

func checkLoads(k key, stops []events.OrderStop) error {
	for i, s := range slices.Backward(stops) {
		switch s.Do {
		case events.TaskUnload:
			return nil
		case events.TaskLoad:
			return k.item(i).field("do").error("this load is never unloaded", "add a later stop with do: unload")
		}
	}
	return nil
}
