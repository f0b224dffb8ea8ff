package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
)

// printResult sums a simulation up for people.
func printResult(w io.Writer, r sim.Result, took time.Duration) {
	section := func(label, headline string, details []string) {
		const mostShown = 10
		fmt.Fprintf(w, "%-11s %s\n", label, printable(headline))
		if len(details) > mostShown {
			details = append(details[:mostShown], fmt.Sprintf("and %d more; --json lists them", len(details)-mostShown))
		}
		for _, line := range details {
			fmt.Fprintf(w, "%-11s   %s\n", "", printable(line))
		}
	}
	section("simulated", fmt.Sprintf("%.1f s, %.0f times as fast as real time", r.Seconds, r.Seconds/took.Seconds()), nil)
	unserved := unservedOrders(r.Orders)
	section("orders", fmt.Sprintf("%d of %d served", len(r.Orders)-len(unserved), len(r.Orders)), unserved)
	if len(r.Actions) > 0 {
		var lines []string
		for _, a := range r.Actions {
			lines = append(lines, fmt.Sprintf("%.2f s: %s did %s: %s", a.At, a.By, a.Action.Action, cmp.Or(strings.Join(a.Changes, ", "), "no change")))
		}
		section("actions", fmt.Sprintf("%d done", len(lines)), lines)
	}
	broken, warnings := brokenRules(r.Broken)
	section("rules", count(len(broken), "guarantee")+" broken", broken)
	var collisions []string
	for _, c := range r.Collisions {
		collisions = append(collisions, fmt.Sprintf("%.2f s: %s with %s", c.At, c.Robot, c.With))
	}
	section("collisions", fmt.Sprint(len(collisions)), collisions)
	var touches []string
	for _, t := range r.Touches {
		touches = append(touches, fmt.Sprintf("%.2f s: %s and %s; %s", t.At, t.Robot, t.Visitor, t.Moving()))
	}
	if len(touches) > 0 {
		section("touches", fmt.Sprint(len(touches)), touches)
	}
	for _, a := range r.Alarms {
		warnings = append(warnings, fmt.Sprintf("%.2f s: %s", a.At, a.Text))
	}
	if len(warnings) > 0 {
		section("warnings", fmt.Sprint(len(warnings)), warnings)
	}
	if a := r.Closest; a != nil {
		section("closest", fmt.Sprintf("%.2f m, between %s and %s at %.2f s", a.Gap, a.Robot, a.Other, a.At), nil)
	}
	if t := r.Solves; t.Count > 0 {
		section("solves", fmt.Sprintf("%d; whole tick %.2f ms on average, %.2f ms at p99, %.2f ms at worst", t.Count, t.Mean, t.P99, t.Max), nil)
	}
}

func unservedOrders(orders []sim.Order) []string {
	var lines []string
	for _, o := range orders {
		if o.Stage == events.Done {
			continue
		}
		line := fmt.Sprintf("%s to %s: %s", cmp.Or(o.Robot, o.Asked.Robot, "any robot"), strings.Join(o.Asked.Regions(), ", "), cmp.Or(o.Stage, "not yet given"))
		if o.Reason != "" {
			line += "; " + o.Reason
		}
		lines = append(lines, line)
	}
	return lines
}

func brokenRules(breaches []sim.Breach) (guarantees, assumptions []string) {
	for _, b := range breaches {
		span := fmt.Sprintf("%.2f s, for %.2f s: ", b.At, b.Seconds)
		switch by := strings.Join(b.By, " and "); {
		case b.Assumption:
			assumptions = append(assumptions, fmt.Sprintf("%s%s broke %s's assumption %s", span, by, b.Robot, b.Rule))
		case b.Robot == "":
			guarantees = append(guarantees, fmt.Sprintf("%s%s, but held %s", span, b.Rule, by))
		default:
			guarantees = append(guarantees, fmt.Sprintf("%s%s's %s, on a move of %s", span, b.Robot, b.Rule, by))
		}
	}
	return guarantees, assumptions
}
