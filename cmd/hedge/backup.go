package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
)

type backupCommand struct {
	File string `arg:"" optional:"" help:"The file to write; without one, standard output."`
	brokerFlags
}

func (backupCommand) Help() string {
	return `The fleet may be running. The file has the facts, snapshots and configurations; hedge export keeps robots' ticks.

  hedge backup monday.backup`
}

func (cmd *backupCommand) Run(ctx context.Context, c console) error {
	if cmd.File == "" && isTerminal(c.Out) {
		return errors.New("a backup is compressed; name a file to write, as in `hedge backup monday.backup`")
	}
	conn, err := cmd.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	if cmd.File == "" {
		return events.WriteLog(c.Out, conn.Backup(ctx))
	}
	if err := saveWhole(cmd.File, func(w io.Writer) error { return events.WriteLog(w, conn.Backup(ctx)) }); err != nil {
		return err
	}
	fmt.Fprintf(c.Err, "wrote %s\n", printable(cmd.File))
	return nil
}

type restoreCommand struct {
	File      string    `arg:"" help:"A file from hedge backup."`
	Data      string    `placeholder:"DIR" help:"Fill this folder, for a single broker that is not running. Without it, fill the running brokers."`
	KeepFacts byteBound `placeholder:"SIZE" help:"The most that facts may take, if the backup needs more than 4GiB."`
	brokerFlags
}

func (restoreCommand) Help() string {
	return `The broker must have no log, and no context service may run. With keys, give the context service's credential.
The fleet starts stopped.

  hedge restore monday.backup --data new-data
  hedge restore monday.backup --broker nats://n1:4222 --credential keys/context.service.cred`
}

func (cmd *restoreCommand) Run(ctx context.Context, c console) error {
	file := interruptible(ctx, events.ReadFile(cmd.File))
	if _, err := broker.CheckBackup(file); err != nil {
		return fmt.Errorf("%s cannot be restored: %w", cmd.File, err)
	}
	dial := func() (*broker.Conn, error) { return cmd.dialAs(events.Service) }
	if cmd.Data != "" {
		// Stopping the server syncs all at once, which is far quicker than fact by fact.
		server, err := embedded.Start(embedded.Options{Dir: cmd.Data, Volatile: true})
		if err != nil {
			return err
		}
		defer server.Stop()
		dial = func() (*broker.Conn, error) { return server.Dial(events.Service) }
	}
	conn, err := dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	backup, err := conn.Restore(ctx, file, broker.Storage{FactBytes: int64(cmd.KeepFacts)})
	if err != nil {
		return err
	}
	fmt.Fprintf(c.Out, "Restored the log as of %s, up to fact %d. The fleet starts stopped; `hedge resume` lets it go on.\n", backup.Taken.Format(time.RFC3339), backup.Last)
	return nil
}
