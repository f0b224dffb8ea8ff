package main

import (
	"context"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
)

type upCommand struct {
	Fleet  string `arg:"" optional:"" help:"The fleet file; without one, a demo."`
	Data   string `placeholder:"DIR" help:"Keep the log in this folder, and resume from it. Without it the log is temporary."`
	Listen string `default:"127.0.0.1:4222" placeholder:"ADDR" help:"Where the broker listens."`
}

func (upCommand) Help() string {
	return `Runs the broker, the context service and simulated robots until interrupted.

  hedge up
  hedge up examples/paper.yaml --data ./data`
}

func (cmd *upCommand) Run(ctx context.Context, c console) error {
	f, err := cmd.load()
	if err != nil {
		return err
	}
	began, steady := time.Now(), context.WithoutCancel(ctx)
	s, err := sim.New(steady, f, sim.Options{
		Broker: embedded.Options{Dir: cmd.Data, Listen: cmd.Listen}, Start: began, Record: true, Show: true,
		Observe: func(e events.Event) {
			if noteworthy(e) && e.Data.Type() != (events.Transition{}).Type() && !e.Time.Before(began) {
				printEvent(c.Err, e, began)
			}
		},
	})
	if err != nil {
		return err
	}
	defer s.Close()
	fmt.Fprintf(c.Err, "%s on %s. Try `hedge status` and `hedge send` in another terminal; Ctrl-C stops.\n", count(len(f.Robots), "robot"), s.Broker().URL())
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for ; ctx.Err() == nil; <-ticker.C {
		if err := s.Step(steady); err != nil {
			return err
		}
	}
	return s.Finish(steady)
}

func (cmd *upCommand) load() (*fleet.Fleet, error) {
	if cmd.Fleet == "" {
		return fleetfile.Parse("demo.yaml", examples.Demo)
	}
	return loadFleet(cmd.Fleet)
}
