package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/report"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/replay"
)

type reportCommand struct {
	Log  string `arg:"" optional:"" help:"A log file; without one, the running fleet."`
	HTML string `placeholder:"FILE" help:"Write the report as one page, with charts and a map."`
	rangeFlags
	Last time.Duration `placeholder:"8h" help:"Begin this long before now."`
	jsonFlag
	brokerFlags
}

func (reportCommand) Help() string {
	return `  hedge report run.jsonl.gz
  hedge report --last 8h --html shift.html`
}

func (cmd *reportCommand) Run(ctx context.Context, c console) error {
	if err := cmd.beginAgo(cmd.Last); err != nil {
		return err
	}
	log, title := interruptible(ctx, events.SkimFile(cmd.Log)), filepath.Base(cmd.Log)
	if cmd.Log == "" {
		conn, err := cmd.dial()
		if err != nil {
			return err
		}
		defer conn.Close()
		log, title = conn.Log(ctx), "the fleet, "+time.Now().Format("2 January 2006, 15:04 MST")
	}
	counts, err := tally.Read(log, tally.Options{Range: replay.Range(cmd.rangeFlags)})
	if err != nil {
		return err
	}
	r := counts.Report()
	if warnOfDamage(c, r.Damage...); r.Seconds == 0 && cmd.rangeFlags != (rangeFlags{}) {
		return errors.New("the log has no time within that range; widen it, or leave it out")
	}
	if cmd.HTML != "" {
		file, err := create(cmd.HTML, cmd.Log)
		if err != nil {
			return err
		}
		if err := errors.Join(report.HTML(file, title, r), file.Close()); err != nil {
			return err
		}
		fmt.Fprintf(c.Err, "wrote %s\n", printable(cmd.HTML))
	}
	if cmd.JSON {
		err = printJSON(c.Out, r)
	} else if cmd.HTML == "" {
		_, err = io.WriteString(c.Out, printable(report.Text(r)))
	}
	return err
}

// order splits one order's time by cause.
func (cmd *replayCommand) order(c console, log replay.Log) error {
	counts, err := tally.Read(log, tally.Options{Follow: *cmd.Order})
	if err != nil {
		return err
	}
	warnOfDamage(c, counts.Report().Damage...)
	story, found := counts.Story()
	switch {
	case !found:
		return &input.Error{File: cmd.Log, Problem: fmt.Sprintf("the log has no order %d", *cmd.Order), Mend: "list its orders with --type progress"}
	case cmd.JSON:
		return printJSON(c.Out, story)
	}
	_, err = io.WriteString(c.Out, printable(report.Story(story)))
	return err
}
