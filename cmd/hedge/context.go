package main

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type contextCommand struct {
	Fleet     string    `arg:"" optional:"" help:"The fleet file; without one, the configuration in the log."`
	KeepFacts byteBound `placeholder:"SIZE" help:"The most that facts may take; 4GiB for a new log."`
	KeepTicks byteBound `placeholder:"SIZE" help:"The most that ticks may take, before compression; 2GiB for a new log."`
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
	set, report := contextMetrics()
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

func contextMetrics() (*metrics.Set, func(service.Vitals)) {
	const stalledAfter = 5 * time.Second
	type reported struct {
		service.Vitals
		at time.Time
	}
	var latest atomic.Pointer[reported]
	latest.Store(&reported{Vitals: service.Vitals{Trouble: errors.New("starting")}})
	set := metrics.New("context")
	set.Health(func() error {
		last := latest.Load()
		if last.Trouble == nil && time.Since(last.at) > stalledAfter {
			return errors.New("stalled")
		}
		return last.Trouble
	})
	var (
		active   = set.Gauge("active", "1 on the service that is active.")
		troubles = set.Counter("retries_total", "Times that the service has had to start afresh.")
		seq      = set.Gauge("sequence", "The last fact read.")
		skipped  = set.Gauge("skipped_events", "Events in the log's life that could not be read or used.")
		open     = set.Gauge("open_orders", "Orders that have not ended.")
		alarms   = set.Gauge("alarms", "Alarms that stand.")
		broken   = set.Gauge("broken_rules", "Rules and assumptions that are being broken.")
		robots   = set.Gauges("robots", "Robots, by what they are doing.", "doing")
		bytes    = set.Gauge("fact_bytes", "What the facts take; on the active service.")
		bound    = set.Gauge("fact_bytes_limit", "The most that they may.")
	)
	doing := map[events.Activity]int{}
	return set, func(v service.Vitals) {
		latest.Store(&reported{v, time.Now()})
		active.Set(metrics.Bool(v.Active))
		if v.Trouble != nil {
			troubles.Inc()
			return
		}
		seq.Set(float64(v.Status.Seq))
		skipped.Set(float64(v.Status.Skipped))
		open.Set(float64(openOrders(v.Status)))
		alarms.Set(float64(len(v.Status.Alarms)))
		broken.Set(float64(len(v.Status.Broken)))
		bytes.Set(float64(v.Facts.Bytes))
		bound.Set(float64(v.Facts.Limit))
		for activity := range doing {
			doing[activity] = 0
		}
		for _, robot := range v.Status.Robots {
			doing[knownActivity(robot.Doing)]++
		}
		for activity, n := range doing {
			robots.WithLabelValues(string(activity)).Set(float64(n))
		}
	}
}

func openOrders(status events.Status) (n int) {
	for _, order := range status.Orders {
		if !order.Stage.Final() {
			n++
		}
	}
	return n
}

// knownActivity keeps a robot's own words from becoming labels without number.
func knownActivity(a events.Activity) events.Activity {
	switch a {
	case events.Idle, events.Driving, events.Waiting, events.Escaping, events.Stopped,
		events.Dwelling, events.Charging, events.Absent, events.Silent, events.Retired:
		return a
	}
	return "other"
}
