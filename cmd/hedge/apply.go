package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
)

type applyCommand struct {
	Fleet   string `arg:"" optional:"" help:"The fleet file."`
	Back    bool   `help:"In place of a file: go back to the configuration before the one in force."`
	To      uint64 `placeholder:"FACT" help:"In place of a file: go back to the configuration of that fact, which --history lists."`
	History bool   `help:"List the latest configurations, and change nothing."`
	DryRun  bool   `help:"Say what would happen, and change nothing. Exits 1 if it would take --force."`
	Force   bool   `help:"Go ahead though some rule cannot be kept, or open orders would end."`
	brokerFlags
}

func (applyCommand) Help() string {
	return `Lists what differs, checks the rules as hedge check does, and lists the open orders that would end.
A failed check or an order that would end takes --force.

  hedge apply fleet.yaml --dry-run
  hedge apply fleet.yaml
  hedge apply --back`
}

func (cmd *applyCommand) Run(ctx context.Context, c console) error {
	if given := slices.DeleteFunc([]bool{cmd.Fleet != "", cmd.Back, cmd.To != 0, cmd.History}, func(b bool) bool { return !b }); len(given) != 1 {
		return errors.New("give one of a fleet file, --back, --to and --history; see --help")
	}
	var f *fleet.Fleet
	var err error
	if cmd.Fleet != "" {
		if f, err = loadFleet(cmd.Fleet); err != nil {
			return err
		}
	}
	conn, err := cmd.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	if cmd.History {
		return printConfigurations(ctx, c, conn)
	}
	if f == nil {
		if f, err = cmd.earlier(ctx, conn); err != nil {
			return err
		}
	}
	return cmd.apply(ctx, c, conn, f)
}

func (cmd *applyCommand) apply(ctx context.Context, c console, conn *broker.Conn, f *fleet.Fleet) error {
	prepared, err := floor.New(f.Config)
	if err != nil {
		return err
	}
	if err := printChanges(ctx, c, conn, f.Config); err != nil {
		return err
	}
	configured := events.Configured{Fleet: prepared.JSON, Build: events.ThisBuild()}
	objections, err := objectionsTo(ctx, c, conn, f, configured)
	switch {
	case err != nil:
		return err
	case objections != "" && !cmd.Force:
		fmt.Fprintf(c.Err, "Nothing is changed, as %s; --force goes ahead all the same.\n", objections)
		return errNo
	case cmd.DryRun:
		fmt.Fprintln(c.Out, "The configuration would be put in force; nothing is changed.")
		return nil
	}
	return cmd.request(ctx, c, configured)
}

// objectionsTo prints what speaks against a configuration, and sums that up.
func objectionsTo(ctx context.Context, c console, conn *broker.Conn, f *fleet.Fleet, configured events.Configured) (summary string, err error) {
	report, err := check.Fleet(f)
	if err != nil {
		return "", err
	}
	for _, finding := range report.Findings {
		printFinding(c.Out, finding)
	}
	consequences, err := service.Foresee(ctx, conn, events.New(conn.Source(), time.Now(), configured))
	if err != nil {
		return "", err
	}
	ended := 0
	for _, e := range consequences {
		if alarm, ok := e.Data.(events.Alarm); ok && alarm.Kind == events.AlarmRejected {
			return "", errors.New(alarm.Text)
		}
		if progress, ok := e.Data.(events.Progress); ok && progress.Stage.Final() {
			ended++
			fmt.Fprintln(c.Out, "would end:", describeProgress(e))
		}
	}
	switch {
	case !report.OK() && ended > 0:
		return "the check fails and " + count(ended, "open order") + " would end", nil
	case !report.OK():
		return "the check fails", nil
	case ended > 0:
		return count(ended, "open order") + " would end", nil
	}
	return "", nil
}

// earlier finds the configuration that --back or --to means.
func (cmd *applyCommand) earlier(ctx context.Context, conn *broker.Conn) (*fleet.Fleet, error) {
	past, err := conn.Configurations(ctx)
	if err != nil {
		return nil, err
	}
	wanted := func(e events.Event) bool { return e.Seq == cmd.To }
	if cmd.Back {
		inForce, err := conn.Configured(ctx)
		if err != nil {
			return nil, err
		}
		wanted = func(e events.Event) bool { return e.Seq < inForce.Seq && !bytes.Equal(fleetOf(e), fleetOf(inForce)) }
	}
	for _, e := range slices.Backward(past) {
		if !wanted(e) {
			continue
		}
		if config, err := fleet.Decode(fleetOf(e)); err == nil { // One that does not decode was never in force.
			return &fleet.Fleet{Name: fmt.Sprint("fact ", e.Seq), Config: config}, nil
		}
	}
	return nil, errors.New("the log keeps no such configuration; `hedge apply --history` lists those that it has")
}

func fleetOf(e events.Event) []byte {
	configured, _ := e.Data.(events.Configured)
	return configured.Fleet
}

func printConfigurations(ctx context.Context, c console, conn *broker.Conn) error {
	past, err := conn.Configurations(ctx)
	if err != nil {
		return err
	}
	inForce, _ := conn.Configured(ctx) // Without a service none is marked.
	table := tabwriter.NewWriter(c.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "FACT\tTIME\tBY\tHOLDS")
	for _, e := range past {
		holds := "nothing that can be used"
		if config, err := fleet.Decode(fleetOf(e)); err == nil {
			holds = count(len(config.Robots), "robot") + ", " + count(len(config.Site.Regions), "region")
		}
		if e.ID == inForce.ID {
			holds += " (in force)"
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", e.Seq, e.Time.Format(time.RFC3339), printable(e.Source.String()), holds)
	}
	return table.Flush()
}
