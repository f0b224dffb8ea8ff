package main

import (
	"context"

	"github.com/hedgefleet/hedge/events"
)

type fireCommand struct {
	State  string   `arg:"" enum:"on,off" help:"on, or off. Off ends every fire alarm, until a facility raises its own again."`
	Levels []string `arg:"" optional:"" sep:"none" name:"level" help:"The levels that it is for; without any, all."`
	brokerFlags
}

func (fireCommand) Help() string {
	return `  hedge fire on
  hedge fire on first second
  hedge fire off`
}

func (cmd *fireCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Fire{On: cmd.State == "on", Levels: cmd.Levels})
}
