package main

import (
	"context"
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/metrics"
	"github.com/hedgefleet/hedge/internal/tally"
)

type contextCommand struct {
	Fleet     string    `arg:"" optional:"" help:"The fleet file; without one, the configuration in the log."`
	KeepFacts byteBound `placeholder:"SIZE" help:"The most that facts may take; 4GiB for a new log."`
	KeepTicks byteBound `placeholder:"SIZE" help:"The most that ticks may take; 2GiB for a new log."`
	Replicas  int       `placeholder:"N" help:"How many brokers keep the log; for a new one, 3 in a cluster and otherwise 1."`
	brokerFlags
	metrics.Flags
}

func (contextCommand) Help() string {
	return `Waits for the broker. If another context service is active, stands by to take over.

  hedge context fleet.yaml --broker nats://hub:4222 --credential keys/context.service.cred`
}

// byteBound is a size such as 500MB or 4GiB.
type byteBound int64

func (b *byteBound) UnmarshalText(text []byte) error {
	const least, most = 8 * events.MaxSize, 1 << 50
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size < least || size > most {
		return fmt.Errorf("%q is not a size from %s to %s", text, humanize.IBytes(least), humanize.IBytes(most))
	}
	*b = byteBound(size)
	return nil
}

func (cmd *contextCommand) Run(ctx context.Context, c console) error {
	const mostReplicas = 5 // that NATS allows
	if cmd.Replicas < 0 || cmd.Replicas > mostReplicas {
		return fmt.Errorf("--replicas must be from 1 to %d", mostReplicas)
	}
	options := service.Options{
		Storage: broker.Storage{FactBytes: int64(cmd.KeepFacts), TickBytes: int64(cmd.KeepTicks), Replicas: cmd.Replicas},
		Log:     partLog(c.Err),
	}
	if cmd.Fleet != "" {
		f, err := loadFleet(cmd.Fleet)
		if err != nil {
			return err
		}
		if options.Floor, err = floor.New(f.Config); err != nil {
			return err
		}
	}
	meter := tally.NewMeter(time.Now())
	options.Observe = meter.Observe
	set, report := contextMetrics(meter)
	stop, err := cmd.Serve(set)
	if err != nil {
		return err
	}
	defer stop()
	conn, err := cmd.dialAs(events.Service, nats.RetryOnFailedConnect(true))
	if err != nil {
		return err
	}
	defer conn.Close()
	return service.Serve(ctx, conn, options, report)
}
