package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/hedgefleet/hedge/internal/metrics"
)

type deployCommands struct {
	Init    initCommand    `cmd:"" help:"Write a fleet file to start from."`
	Keys    keysCommand    `cmd:"" help:"Make, list and revoke credentials."`
	Broker  brokerCommand  `cmd:"" help:"Run the broker, which keeps the log."`
	Context contextCommand `cmd:"" help:"Run the context service, or a standby for it."`
	Health  healthCommand  `cmd:"" help:"Ask a running part whether it is well."`
}

// partLog is the log of a long-running part.
func partLog(w io.Writer) *slog.Logger { return slog.New(slog.NewTextHandler(w, nil)) }

type healthCommand struct {
	Address string `arg:"" help:"What the part was given as --metrics."`
	Token   string `env:"HEDGE_METRICS_TOKEN" help:"Its token, if it runs on another machine."`
}

func (cmd *healthCommand) Run(ctx context.Context, c console) error {
	if err := metrics.Check(ctx, cmd.Address, cmd.Token); err != nil {
		fmt.Fprintln(c.Out, printable(err.Error()))
		return errNo
	}
	fmt.Fprintln(c.Out, "ok")
	return nil
}
