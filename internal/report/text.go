// Package report words a tally for people and spreadsheets: as text, as one HTML
// page that needs no other file, and as CSV tables.
package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/site"
)

const mostRows = 5 // of a ranking

// A section is a heading and its table, which the text and the page share.
type section struct {
	Heading string
	Columns []string
	Rows    [][]string
}

func (s *section) add(cells ...string) { s.Rows = append(s.Rows, cells) }

// Text words a report for a terminal.
func Text(r tally.Report) string {
	var text strings.Builder
	for _, line := range headlines(r) {
		fmt.Fprintf(&text, "%-11s %s\n", line[0], oneLine(line[1]))
	}
	for _, s := range []section{causes(r.Orders.Parts), slowest(r), robots(r), waits(r), closest(r), broken(r)} {
		s.write(&text)
	}
	return text.String()
}

func (s section) write(out io.Writer) {
	if len(s.Rows) == 0 {
		return
	}
	fmt.Fprintf(out, "\n%s\n", s.Heading)
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range slices.Insert(s.Rows, 0, s.Columns) {
		for _, cell := range row[:len(row)-1] {
			fmt.Fprint(w, "\t", oneLine(cell))
		}
		fmt.Fprint(w, "\t", oneLine(row[len(row)-1]), "\n")
	}
	_ = w.Flush() // A builder cannot fail.
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func headlines(r tally.Report) [][2]string {
	o := r.Orders
	lines := [][2]string{
		{"period", fmt.Sprintf("%s, from %s into the log", duration(r.Seconds), duration(r.From))},
		{"orders", fmt.Sprintf("%d done, %.4g an hour; %d refused, %d cancelled, %d open", o.Done, o.PerHour, o.Refused, o.Cancelled, o.Open)},
	}
	if s := o.Serve; s.Count > 0 {
		lines = append(lines, [2]string{"to serve", fmt.Sprintf("median %s, 90%% in %s, 99%% in %s, longest %s",
			duration(s.P50), duration(s.P90), duration(s.P99), duration(s.Max))})
	}
	if d := o.Deadlines; d != (tally.Deadlines{}) {
		lines = append(lines, [2]string{"deadlines", fmt.Sprintf("%d met, %d missed, %d overdue and open", d.Met, d.Missed, d.Overdue)})
	}
	guarantees, assumptions := 0, 0
	for _, b := range r.Broken {
		if b.Assumption {
			assumptions++
		} else {
			guarantees++
		}
	}
	var alarms []string
	for _, kind := range slices.Sorted(maps.Keys(r.Alarms)) {
		alarms = append(alarms, fmt.Sprintf("%d %s", r.Alarms[kind], kind))
	}
	return append(lines,
		[2]string{"broken", fmt.Sprintf("%d of the robots' guarantees, %d of their assumptions", guarantees, assumptions)},
		[2]string{"alarms", cmp.Or(strings.Join(alarms, ", "), "none")})
}

// duration writes seconds as people say them.
func duration(seconds float64) string {
	switch whole := int(seconds + 0.5); {
	case seconds < 100:
		return strconv.FormatFloat(seconds, 'f', 1, 64) + " s"
	case whole < 3600:
		return fmt.Sprintf("%d min %02d s", whole/60, whole%60)
	default:
		return fmt.Sprintf("%d h %02d min", (whole+30)/3600, (whole+30)/60%60)
	}
}

func percent(part, whole float64) string { return fmt.Sprintf("%.0f%%", 100*part/cmp.Or(whole, 1)) }

var causeWords = map[tally.Cause]string{
	tally.Queue: "in the queue", tally.Dwell: "staying at a stop", tally.Confirmation: "waiting for confirmation",
	tally.Robot: "waiting for a robot", tally.Visitor: "waiting for a visitor", tally.Action: "waiting for an action",
	tally.Door: "waiting for a door", tally.Lift: "waiting for a lift", tally.Riding: "riding in a lift",
	tally.Rule: "held by its rules", tally.Blocked: "blocked, or without a route", tally.Stopped: "stopped by the operator",
	tally.Fault: "out of touch, or with a fault", tally.Outage: "no context service",
}

func wordsFor(cause tally.Cause) string { return cmp.Or(causeWords[cause], string(cause)) }

func describe(p tally.Part) string {
	switch {
	case p.For == "":
		return wordsFor(p.Cause)
	case p.Cause == tally.Riding:
		return "riding in lift " + p.For
	case p.Cause == tally.Door || p.Cause == tally.Lift:
		return "waiting for " + string(p.Cause) + " " + p.For
	}
	return "waiting for " + p.For
}

func causes(parts []tally.Part) section {
	const mostParts = 12
	s, total := section{Heading: "Where the time went", Columns: []string{"cause", "time", "share"}}, 0.0
	for _, p := range parts {
		total += p.Seconds
	}
	rest := total
	for _, p := range parts[:min(len(parts), mostParts)] {
		s.add(describe(p), duration(p.Seconds), percent(p.Seconds, total))
		rest -= p.Seconds
	}
	if len(parts) > mostParts {
		s.add("all else", duration(rest), percent(rest, total))
	}
	return s
}

func name(o tally.Order) string {
	if o.Asked.Reference != "" {
		return fmt.Sprintf("%d (%s)", o.Order, o.Asked.Reference)
	}
	return strconv.Itoa(o.Order)
}

func stops(o tally.Order) string {
	all := o.Asked.Regions()
	if len(all) > mostRows {
		return fmt.Sprintf("%s and %d more", strings.Join(all[:mostRows-1], ", "), len(all)-mostRows+1)
	}
	return strings.Join(all, ", ")
}

func slowest(r tally.Report) section {
	s := section{Heading: "The slowest orders", Columns: []string{"order", "stops", "robot", "took", "mostly"}}
	for _, o := range top(r.Orders.Slowest) {
		mostly := ""
		if len(o.Parts) > 0 {
			mostly = describe(o.Parts[0]) + ", " + duration(o.Parts[0].Seconds)
		}
		s.add(name(o), stops(o), o.Robot, duration(o.Seconds), mostly)
	}
	return s
}

func top[T any](ranked []T) []T { return ranked[:min(len(ranked), mostRows)] }

func robots(r tally.Report) section {
	s := section{Heading: "Robots", Columns: []string{"robot", "done", "in use", "distance", "waiting", "charging", "least charge"}}
	for _, a := range r.Robots {
		charging, least := "-", "-"
		if seconds := a.Seconds[tally.Charging]; seconds > 0 {
			charging = fmt.Sprintf("%s (%d×)", duration(seconds), a.Charges)
		}
		if a.LeastCharge > 0 {
			least = fmt.Sprint(a.LeastCharge, "%")
		}
		s.add(a.Name, strconv.Itoa(a.Done), percent(a.Use, 1), fmt.Sprintf("%.1f m", a.Metres), duration(a.Waiting()), charging, least)
	}
	return s
}

func spot(p site.Point, level string) string {
	return strings.TrimSpace(fmt.Sprintf("%s (%.2f, %.2f)", level, p.X, p.Y))
}

func waits(r tally.Report) section {
	s := section{Heading: "Where robots wait", Columns: []string{"place", "time", "in"}}
	for _, w := range top(r.Waits) {
		s.add(spot(w.At, w.Level), duration(w.Seconds), cmp.Or(strings.Join(w.In, ", "), "-"))
	}
	return s
}

func closest(r tally.Report) section {
	s := section{Heading: "The closest approaches", Columns: []string{"gap", "between", "at", "place"}}
	for _, a := range top(r.Closest) {
		s.add(fmt.Sprintf("%.2f m", a.Gap), a.Robot+" and "+a.Other, fmt.Sprintf("%.2f s", a.At), spot(a.Place, a.Level))
	}
	return s
}

func broken(r tally.Report) section {
	s := section{Heading: "Rules broken", Columns: []string{"robot", "kind", "times", "for", "rule"}}
	for _, b := range r.Broken {
		kind := "guarantee"
		if b.Assumption {
			kind = "assumption"
		}
		s.add(b.Robot, kind, strconv.Itoa(b.Times), duration(b.Seconds), b.Rule)
	}
	return s
}

// Story words one order's time for a terminal.
func Story(s tally.Story) string {
	var text strings.Builder
	fate := fmt.Sprintf("%s after %s", s.Stage, duration(s.Seconds))
	if !s.Stage.Final() {
		fate = "still " + fate
	}
	if s.Late() {
		fate += fmt.Sprintf(", %s past its deadline", duration(s.Seconds-s.Asked.Deadline))
	}
	if s.Reason != "" {
		fate += ": " + s.Reason
	}
	sent := fmt.Sprintf("sent at %.1f s", s.Sent)
	if s.Partial {
		sent = fmt.Sprintf("sent before the log begins, and counted from %.1f s", s.Sent)
	}
	fmt.Fprintln(&text, oneLine(fmt.Sprintf("order %s to %s, %s, is %s", name(s.Order), stops(s.Order), sent, fate)))
	causes(s.Parts).write(&text)
	turn := section{Heading: "In turn", Columns: []string{"from", "for", "robot", "stop", "cause"}}
	for _, span := range s.Spans {
		turn.add(fmt.Sprintf("%.1f s", span.From), duration(span.Seconds), cmp.Or(span.Robot, "-"), span.Region, describe(span.Part))
	}
	turn.write(&text)
	return text.String()
}
