package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/editor"
)

type editCommand struct {
	Fleet string `arg:"" default:"fleet.yaml" help:"The fleet file."`
	mapFlags
	httpFlags
	brokerFlags
}

func (editCommand) Help() string {
	return `Serves the editor until interrupted. It writes only that file, and only when you save.
The broker is dialled only by the Apply button.

  hedge edit fleet.yaml
  hedge edit new.yaml --map maps/depot.yaml`
}

func (cmd *editCommand) Run(ctx context.Context, c console) (err error) {
	var blank []byte
	if cmd.Map != "" {
		if blank, err = editor.Blank(cmd.Fleet, cmd.Map, cmd.Cell); err != nil {
			return err
		}
	}
	e, err := editor.Open(cmd.Fleet, blank, cmd.offer)
	if err != nil {
		return err
	}
	web, err := cmd.listen(c)
	if err != nil {
		return err
	}
	web.serve(e.Handler(web.access))
	fmt.Fprintln(c.Out, "Editor:", web.link())
	<-ctx.Done()
	web.Close()
	if unsaved := e.Close(); unsaved != "" {
		fmt.Fprintf(c.Err, "The draft was not saved. It read:\n\n%s\n", printable(strings.ReplaceAll(unsaved, "\r", "")))
	}
	return nil
}

// offer does what `hedge apply` does, and returns what that prints.
func (cmd *editCommand) offer(ctx context.Context, f *fleet.Fleet, dryRun bool) ([]string, error) {
	conn, err := cmd.dial()
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	prepared, err := floor.New(f.Config)
	if err != nil {
		return nil, err
	}
	var printed strings.Builder
	c := console{Out: &printed, Err: &printed}
	if err = printChanges(ctx, c, conn, f.Config); err == nil && !dryRun {
		err = cmd.request(ctx, c, events.Configured{Fleet: prepared.JSON, Build: events.ThisBuild()})
	}
	return strings.Split(strings.TrimSpace(printed.String()), "\n"), err
}
