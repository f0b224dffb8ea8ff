package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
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
func (cmd *editCommand) offer(ctx context.Context, f *fleet.Fleet, dryRun bool) (editor.Verdict, error) {
	conn, err := cmd.dial()
	if err != nil {
		return editor.Verdict{}, err
	}
	defer conn.Close()
	var printed strings.Builder
	apply := applyCommand{DryRun: dryRun, brokerFlags: cmd.brokerFlags}
	err = apply.apply(ctx, console{Out: &printed, Err: &printed}, conn, f)
	if errors.Is(err, errNo) {
		return editor.Verdict{Text: printed.String(), Refused: true}, nil
	}
	return editor.Verdict{Text: printed.String()}, err
}
