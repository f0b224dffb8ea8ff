package main

import (
	"context"
	"fmt"
	"os"

	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type healthCommand struct {
	Address string `arg:"" env:"HEDGE_METRICS" help:"The agent's --metrics address."`
}

func (healthCommand) Help() string {
	return `Prints ok, or what is wrong and exits 1. An agent is well when it has the broker, a current pose and a fleet that names it, even while it is stopped. From another machine, set HEDGE_METRICS_TOKEN.

  hedge-agent --credential robot.ada.cred --metrics 127.0.0.1:9100 &
  hedge-agent health 127.0.0.1:9100`
}

func (cmd *healthCommand) Run(ctx context.Context, c program.Console) error {
	if err := metrics.Check(ctx, cmd.Address, os.Getenv("HEDGE_METRICS_TOKEN")); err != nil {
		fmt.Fprintln(c.Out, program.Printable(err.Error()))
		return program.ErrNo
	}
	fmt.Fprintln(c.Out, "ok")
	return nil
}
