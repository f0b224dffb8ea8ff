package main

import (
	"context"

	"github.com/hedgefleet/hedge/agent/ros"
)

type haltCommand struct{ bridgeFlags }

func (haltCommand) Help() string {
	return `A TurtleBot3 keeps its last command for ever, so the agent's unit runs this whenever the agent has ended. It does not hold the robot against a running agent; hedge stop does.

  hedge-agent halt`
}

func (cmd *haltCommand) Run(ctx context.Context) error { return ros.Halt(ctx, cmd.config()) }
