package main

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/turtlebot4"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type runCommand struct {
	fleetFlags
	robotFlags
	metrics.Flags
}

func (runCommand) Help() string {
	return `Waits for the broker and the robot, and reconnects to both by itself.

  hedge-agent --broker nats://lab:4222 --credential robot.ada.cred
  hedge-agent --broker nats://lab:4222 --credential tracker.ru.cred --observe`
}

func (cmd *runCommand) Run(ctx context.Context, c program.Console) error {
	id, err := cmd.identity()
	if err != nil {
		return err
	}
	log := slog.New(slog.NewTextHandler(c.Err, nil)).With("name", id.name)
	config := cmd.config()
	config.Passive, config.Log = cmd.Observe, log
	driver, err := turtlebot4.New(config)
	if err != nil {
		return err
	}
	conn, err := id.dial(cmd.Broker, patiently(log)...)
	if err != nil {
		return err
	}
	defer conn.Close()
	watch := newWatch(conn, driver)
	stopServing, err := cmd.Serve(watch.set)
	if err != nil {
		return err
	}
	defer stopServing()

	var background sync.WaitGroup
	defer background.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	background.Go(func() { driver.Run(ctx) })
	if cmd.Observe {
		observe(ctx, id.name, driver, conn, log, watch.beat)
		return nil
	}
	return node.New(id.name, driver, node.Options{Boot: time.Now().UnixMilli(), Model: fleet.TurtleBot4, Record: true, Show: true}).Run(ctx, conn, log, watch.ticked)
}

// patiently has a connection wait for the broker, and log each new reason why it must.
func patiently(log *slog.Logger) []nats.Option {
	var logged string // handlers run one at a time
	complain := func(_ *nats.Conn, err error) {
		if err != nil && err.Error() != logged {
			logged = err.Error()
			log.Warn("trouble with the broker", "error", err)
		}
	}
	connected := func(*nats.Conn) {
		logged = ""
		log.Info("connected to the broker")
	}
	return []nats.Option{
		nats.RetryOnFailedConnect(true), nats.ConnectHandler(connected), nats.ReconnectHandler(connected),
		nats.DisconnectErrHandler(complain), nats.ReconnectErrHandler(complain),
		nats.ErrorHandler(func(c *nats.Conn, _ *nats.Subscription, err error) { complain(c, err) }),
	}
}
