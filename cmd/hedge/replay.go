package main

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

type logCommands struct {
	Replay replayCommand `cmd:"" help:"Show a log as a timeline, or verify it."`
}

type replayCommand struct {
	Log    string `arg:"" help:"A log file."`
	Verify bool   `help:"Derive every transition and decision again, and exit 1 if any differs."`
	jsonFlag
}

func (cmd *replayCommand) Run(c console) error {
	if cmd.Verify {
		return cmd.verify(c)
	}
	var began time.Time
	for e, err := range events.ReadFile(cmd.Log) {
		if err != nil {
			return err
		}
		if began.IsZero() {
			began = e.Time
		}
		if noteworthy(e) && cmd.JSON {
			if err := printJSON(c.Out, e); err != nil {
				return err
			}
		} else if noteworthy(e) {
			printEvent(c.Out, e, began)
		}
	}
	return nil
}

func (cmd *replayCommand) verify(c console) error {
	v, err := replay.Verify(events.ReadFile(cmd.Log))
	if err != nil {
		return err
	}
	if cmd.JSON {
		return cmp.Or(printJSON(c.Out, v), verdict(v.OK()))
	}
	for _, d := range v.Differences {
		fmt.Fprintln(c.Out, printable(d.String()))
	}
	if v.OK() {
		fmt.Fprintf(c.Out, "ok: %d facts; %d derived and %d ticks decided again, all the same\n", v.Facts, v.Derived, v.Ticks)
	}
	return verdict(v.OK())
}

// noteworthy leaves out the events that come several times a second.
func noteworthy(e events.Event) bool {
	switch e.Data.(type) {
	case events.Clock, events.Report, events.Claim, events.Grant, events.Ticks, events.Unknown:
		return false
	}
	return true
}

func printEvent(w io.Writer, e events.Event, began time.Time) {
	robot, text := replay.Describe(e)
	fmt.Fprintf(w, "%8.2f  %-10s  %-8s  %s\n", e.Time.Sub(began).Seconds(), e.Data.Type(), printable(robot), printable(text))
}
