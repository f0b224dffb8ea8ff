package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/replay"
)

type logCommands struct {
	Export exportCommand `cmd:"" help:"Write a fleet's log, or a stretch of it, to a file."`
	Replay replayCommand `cmd:"" help:"Show a log as a timeline, explain a moment or an order, or verify it."`
	Report reportCommand `cmd:"" help:"Sum up a log or a running fleet: orders, robots, waits and rules."`
}

type replayCommand struct {
	Log   string        `arg:"" help:"A log file."`
	Robot []string      `placeholder:"NAME" help:"Show only what concerns these robots."`
	Type  []events.Type `placeholder:"TYPE" xor:"types" help:"Show only these types of event. With ticks, show each decision."`
	All   bool          `xor:"types" help:"Show every type of event, not just the noteworthy ones."`
	rangeFlags
	Why    string `placeholder:"ROBOT@TIME" xor:"mode" help:"Explain what a robot did at a moment."`
	Order  *int   `placeholder:"N" xor:"mode" help:"Split an order's time by cause."`
	With   string `placeholder:"FLEET" xor:"mode" help:"Show where this fleet file would first have decided differently, and exit 1 if it would."`
	Verify bool   `xor:"mode" help:"Derive every transition and decision again, and exit 1 if any differs or is missing."`
	httpFlags
	jsonFlag
}

func (replayCommand) Help() string {
	return `  hedge replay run.jsonl.gz --robot rc --from 10 --to 30
  hedge replay run.jsonl.gz --why rc@12.5
  hedge replay run.jsonl.gz --order 49
  hedge replay run.jsonl.gz --with stricter.yaml
  hedge replay run.jsonl.gz --verify
  hedge replay run.jsonl.gz --http 127.0.0.1:8080`
}

func (cmd *replayCommand) Run(ctx context.Context, c console) error {
	filtered := len(cmd.Robot)+len(cmd.Type) > 0 || cmd.All || cmd.rangeFlags != rangeFlags{}
	asked := cmd.Verify || cmd.Why != "" || cmd.With != "" || cmd.Order != nil
	log := interruptible(ctx, events.SkimFile(cmd.Log))
	switch {
	case filtered && asked:
		return errors.New("--robot, --type, --all, --from and --to filter only the timeline; to work on a stretch, cut it out with `hedge export --log`")
	case cmd.HTTP != "" && (filtered || asked):
		return errors.New("--http shows the whole log in a browser, and goes with no filter, --verify, --why, --order or --with")
	case cmd.HTTP != "":
		return serveReplay(ctx, c, cmd.Log, cmd.httpFlags)
	case cmd.Verify:
		return cmd.verify(c, log)
	case cmd.Why != "":
		return cmd.why(c, log)
	case cmd.Order != nil:
		return cmd.order(c, log)
	case cmd.With != "":
		return cmd.with(c, log)
	}
	return cmd.timeline(c, log)
}

func (cmd *replayCommand) timeline(c console, log replay.Log) error {
	filter := replay.Filter{Range: replay.Range(cmd.rangeFlags), Robots: cmd.Robot, Types: cmd.Type}
	if cmd.All {
		filter.Types = events.Types()
	}
	out := bufio.NewWriter(c.Out)
	defer out.Flush()
	for entry, err := range replay.Timeline(log, filter) {
		switch {
		case errors.Is(err, events.ErrDamaged):
			damage := err.Error()
			err = out.Flush() // so that the warning stands in its place
			warnOfDamage(c, damage)
		case err != nil:
		case cmd.JSON:
			err = printJSON(out, entry.Event)
		default:
			printEntry(out, entry)
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

func (cmd *replayCommand) verify(c console, log replay.Log) error {
	v, err := replay.Verify(log)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return cmp.Or(printJSON(c.Out, v), verdict(v.OK()))
	}
	for _, d := range v.Differences {
		fmt.Fprintln(c.Out, printable(d.String()))
	}
	outcome, likeness := "ok", ", all the same to the bit"
	if !v.OK() {
		outcome, likeness = count(len(v.Differences)+v.Omitted, "difference"), ""
	} else if len(v.OtherBuilds) > 0 {
		likeness = ", all within the tolerance"
	}
	fmt.Fprintf(c.Out, "%s: %d facts; %d derived and %d ticks decided again%s\n", outcome, v.Facts, v.Derived, v.Ticks, likeness)
	if v.Lost > 0 {
		fmt.Fprintf(c.Out, "Robots dropped %s while their links were down.\n", count(v.Lost, "tick"))
	}
	if v.Unchecked > 0 {
		fmt.Fprintf(c.Out, "%d facts and ticks were not checked: they follow from a difference, or from what the file lacks.\n", v.Unchecked)
	}
	for _, build := range v.OtherBuilds {
		fmt.Fprintf(c.Out, "Another build or CPU wrote this log, so numbers were compared within %g, not exactly.\n  logged by    %s\n  replayed by  %v\n",
			replay.Tolerance, printable(fmt.Sprint(build)), events.ThisBuild())
	}
	return verdict(v.OK())
}

func (cmd *replayCommand) why(c console, log replay.Log) error {
	robot, when, found := strings.Cut(cmd.Why, "@")
	if !found {
		return fmt.Errorf("--why: %q has no time; write ROBOT@TIME, such as rc@12.5", cmd.Why)
	}
	var at replay.Moment
	if err := at.UnmarshalText([]byte(when)); err != nil {
		return fmt.Errorf("--why: %w", err)
	}
	explanation, err := replay.Why(log, robot, at)
	if err != nil {
		return err
	}
	warnOfDamage(c, explanation.Damage...)
	if cmd.JSON {
		return printJSON(c.Out, explanation)
	}
	_, err = io.WriteString(c.Out, printable(explanation.String()))
	return err
}

func (cmd *replayCommand) with(c console, log replay.Log) error {
	changed, err := loadFleet(cmd.With)
	if err != nil {
		return err
	}
	f, err := floor.New(changed.Config)
	if err != nil {
		return err
	}
	comparison, err := replay.With(log, f)
	if err != nil {
		return err
	}
	warnOfDamage(c, comparison.Damage...)
	switch d := comparison.First; {
	case cmd.JSON:
		err = printJSON(c.Out, comparison)
	case d == nil:
		fmt.Fprintf(c.Out, "no difference: %d derived facts and %d ticks come out the same\n", comparison.Derived, comparison.Ticks)
	default:
		fmt.Fprint(c.Out, printable(fmt.Sprintf("the first difference is at %.2f s, for %s\n  was       %s\n  would be  %s\n",
			d.Seconds, cmp.Or(d.Robot, "the fleet"), d.Logged, d.Replayed)))
	}
	return cmp.Or(err, verdict(comparison.First == nil))
}

func printEntry(w io.Writer, e replay.Entry) {
	line := fmt.Sprintf("%8.2f  %-10s  %-8s  %s", e.Seconds, e.Event.Data.Type(), e.Robot, e.Text)
	fmt.Fprintln(w, printable(strings.ReplaceAll(strings.TrimRight(line, " "), "\n", " ")))
}
