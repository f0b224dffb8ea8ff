package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

type exportCommand struct {
	File string `arg:"" optional:"" help:"The log file to write; without one, standard output."`
	Log  string `placeholder:"L.jsonl.gz" help:"Read this log file, not a running fleet."`
	rangeFlags
	Last    time.Duration `placeholder:"10m" help:"Begin this long before now."`
	NoTicks bool          `help:"Leave out the ticks of a running fleet. It works though their stream does not."`
	brokerFlags
}

func (exportCommand) Help() string {
	return `The file needs no other to replay, even if it is only a stretch of the log.

  hedge export all.jsonl.gz
  hedge export jam.jsonl.gz --last 10m
  hedge export part.jsonl.gz --log all.jsonl.gz --from 1h --to 1h5m`
}

func (cmd *exportCommand) Run(ctx context.Context, c console) error {
	switch {
	case cmd.NoTicks && cmd.Log != "":
		return errors.New("--no-ticks is for a running fleet, and --log for a file; give one")
	case cmd.Last != 0 && cmd.From != nil:
		return errors.New("--last and --from both say where to begin; give one")
	case cmd.Last != 0:
		cmd.From = &replay.Moment{At: time.Now().Add(-cmd.Last)}
	}
	if cmd.File == "" && isTerminal(c.Out) {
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
	if cmd.rangeFlags != (rangeFlags{}) {
		log = replay.Excerpt(log, replay.Range(cmd.rangeFlags))
	}
	if cmd.File == "" {
		return events.WriteLog(c.Out, log)
	}
	if err := saveLog(cmd.File, log); err != nil {
		return err
	}
	fmt.Fprintf(c.Err, "wrote %s\n", printable(cmd.File))
	return nil
}

// saveLog replaces a file only with a whole log, so the file may also be the log's source.
func saveLog(path string, log replay.Log) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return writeLog(path, log) // a pipe, a device or a link to nothing must stay what it is
	}
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	defer os.Remove(partial)
	if err := writeLog(partial, log); err != nil {
		return err
	}
	return os.Rename(partial, path)
}

func writeLog(path string, log replay.Log) error {
	file, err := create(path)
	if err != nil {
		return err
	}
	if err = events.WriteLog(file, log); err == nil {
		_ = file.Sync() // A pipe or a device cannot be synced.
	}
	return errors.Join(err, file.Close())
}
