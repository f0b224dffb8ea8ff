package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/events"
)

type exportCommand struct {
	File  string `arg:"" optional:"" help:"The file to write: a log, or by its ending MCAP or CSV. Without one, standard output."`
	Log   string `placeholder:"L.jsonl.gz" help:"Read this log file, not a running fleet."`
	Table string `placeholder:"orders|ticks" help:"Write this table as CSV."`
	rangeFlags
	Last    time.Duration `placeholder:"10m" help:"Begin this long before now."`
	NoTicks bool          `help:"Leave out the ticks of a running fleet. It works though their stream does not."`
	brokerFlags
}

func (exportCommand) Help() string {
	return `A log file needs no other to replay, even if it is only a stretch of the log.

  hedge export all.jsonl.gz
  hedge export jam.jsonl.gz --last 10m
  hedge export part.jsonl.gz --log all.jsonl.gz --from 1h --to 1h5m
  hedge export run.mcap --log all.jsonl.gz
  hedge export orders.csv --table orders --last 8h`
}

func (cmd *exportCommand) Run(ctx context.Context, c console) error {
	if cmd.NoTicks && cmd.Log != "" {
		return errors.New("--no-ticks is for a running fleet, and --log for a file; give one")
	}
	if err := cmd.beginAgo(cmd.Last); err != nil {
		return err
	}
	if cmd.File == "" && cmd.Table == "" && isTerminal(c.Out) {
		return errors.New("a log file is compressed; name a file to write, as in `hedge export run.jsonl.gz`")
	}
	log := interruptible(ctx, events.SkimFile(cmd.Log))
	if cmd.Log == "" {
		conn, err := cmd.dial()
		if err != nil {
			return err
		}
		defer conn.Close()
		if log = conn.Log(ctx); cmd.NoTicks {
			log = conn.LogOfFacts(ctx)
		}
	}
	encode, err := cmd.encoder(c, log)
	if err != nil {
		return err
	}
	if cmd.File == "" {
		return encode(c.Out)
	}
	if err := saveWhole(cmd.File, encode); err != nil {
		return err
	}
	fmt.Fprintf(c.Err, "wrote %s\n", printable(cmd.File))
	return nil
}
