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
	Backup  backupCommand  `cmd:"" help:"Save the log of a running fleet to a file."`
	Restore restoreCommand `cmd:"" help:"Fill an empty broker from a backup."`
	Health  healthCommand  `cmd:"" help:"Ask a running part whether it is well."`

	Schema     schemaCommand     `cmd:"" help:"Print the JSON Schema of fleet files, for editors."`
	Completion completionCommand `cmd:"" help:"Print a script that makes a shell complete hedge's commands."`
	Complete   completeCommand   `cmd:"" hidden:"" help:"List what the last of some words could be. The scripts call this."`
}

// partLog is the log of a long-running part.
func partLog(w io.Writer) *slog.Logger { return slog.New(slog.NewTextHandler(w, nil)) }

type healthCommand struct {
	Address string `arg:"" help:"What the part was given as --metrics."`
	Token   string `env:"HEDGE_METRICS_TOKEN" help:"Its token, if it runs on another machine."`
}

func (healthCommand) Help() string {
	return `Exits 1 unless the part is well.

  hedge health 127.0.0.1:9100`
}

func (cmd *healthCommand) Run(ctx context.Context, c console) error {
	if err := metrics.Check(ctx, cmd.Address, cmd.Token); err != nil {
		fmt.Fprintln(c.Out, printable(err.Error()))
		return errNo
	}
	fmt.Fprintln(c.Out, "ok")
	return nil
}
