package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/replay"
)

type statusCommand struct {
	brokerFlags
	jsonFlag
}

func (statusCommand) Help() string {
	return `  hedge status
  hedge status --json`
}

func (cmd *statusCommand) Run(ctx context.Context, c console) error {
	conn, err := cmd.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	s, err := conn.Status(ctx)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c.Out, s)
	}
	printStatus(c.Out, s)
	return nil
}

func printStatus(w io.Writer, s events.Status) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	defer table.Flush()
	row := func(cells ...string) {
		for i := range cells {
			cells[i] = printable(cells[i])
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	if s.Stopped {
		row("The fleet is stopped; `hedge resume` lets it go on.\n")
	}
	row("ROBOT", "AT", "IN", "BATTERY", "LOAD", "ORDER", "DOING", "WHY")
	for _, r := range s.Robots {
		at, battery, load, order := "", "", "", ""
		if r.Pose != nil {
			at = fmt.Sprintf("%.2f, %.2f", r.Pose.X, r.Pose.Y)
		}
		if r.Level != "" {
			at += " on " + r.Level
		}
		if r.Order != 0 {
			order = fmt.Sprint(r.Order)
		}
		if r.Power.Percent != 0 {
			battery = fmt.Sprint(r.Power.Percent, "%")
		}
		if r.Load != 0 {
			load = fmt.Sprint("of ", r.Load)
		}
		row(r.Name, at, strings.Join(r.In, ", "), battery, load, order, string(r.Doing), r.Why)
	}
	printLifts(row, s.Lifts)
	if len(s.Orders) > 0 {
		row()
		row("ORDER", "REFERENCE", "ROBOT", "VISIT", "STAGE", "ARRIVES", "WHY")
	}
	const endedShown = 5
	for i, o := range s.Orders {
		if !o.Stage.Final() || i >= len(s.Orders)-endedShown {
			arrives, why := "", o.Reason
			if o.ETA.After(s.Time) {
				arrives = "in " + o.ETA.Sub(s.Time).Round(time.Second).String()
			}
			if o.Awaiting != "" {
				why = fmt.Sprintf("it awaits its %s in %s; `hedge confirm %d` lets it go on", o.Awaiting, o.Region, o.Order)
			}
			row(fmt.Sprint(o.Order), o.Reference, o.Robot, strings.Join(o.Asked.Regions(), ", "), string(o.Stage), arrives, why)
		}
	}
	doors := notableDoors(s.Doors)
	if len(doors)+len(s.Signals)+len(s.Facts)+len(s.Alarms)+len(s.Broken)+s.Skipped > 0 {
		row()
	}
	if len(doors) > 0 {
		row("doors: " + some(doors))
	}
	if len(s.Signals) > 0 {
		row("signals on: " + strings.Join(s.Signals, ", "))
	}
	if len(s.Facts) > 0 {
		row("facts: " + strings.Join(s.Facts, ", "))
	}
	for _, alarm := range s.Alarms {
		if alarm.Acknowledged {
			alarm.Text += " (acknowledged)"
		}
		row("alarm: " + alarm.Text)
	}
	for _, breach := range s.Broken {
		row(breach.Robot + ": " + replay.DescribeBreach(breach))
	}
	if s.Skipped > 0 {
		row(count(s.Skipped, "event") + " could not be read or used")
	}
	for _, skip := range s.Skips {
		row("  " + skip.String())
	}
}

func printLifts(row func(...string), lifts []events.LiftStatus) {
	if len(lifts) > 0 {
		row()
		row("LIFT", "IS", "ROBOT", "QUEUE")
	}
	for _, l := range lifts {
		row(l.Lift, status.DescribeLift(l.LiftState), l.Robot, some(l.Queue))
	}
}

// notableDoors words the doors that are not simply closed.
func notableDoors(doors []events.DoorStatus) (words []string) {
	for _, d := range doors {
		if d.Held {
			words = append(words, d.Door+" is asked for and "+string(d.Mode))
		} else if d.Mode != events.DoorClosed {
			words = append(words, d.Door+" is "+string(d.Mode))
		}
	}
	return words
}
