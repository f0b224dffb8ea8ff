package main

import (
	"context"
	"fmt"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/cmd/internal/program"
)

type estopCommand struct {
	State string `arg:"" enum:"on,off" help:"on or off."`
	bridgeFlags
}

func (estopCommand) Help() string {
	return `For a TurtleBot. Needs only rosbridge, and works while the agent runs. It exits 0 once the base confirms. It is not a safety-rated stop.

  hedge-agent estop on
  hedge-agent estop off --namespace /r1`
}

func (cmd *estopCommand) Run(ctx context.Context, c program.Console) error {
	if err := ros.EmergencyStop(ctx, cmd.config(), cmd.State == "on"); err != nil {
		return fmt.Errorf("the emergency stop may not be %s: %w", cmd.State, err)
	}
	fmt.Fprintln(c.Out, "the emergency stop is", cmd.State)
	return nil
}
