package main

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type runCommand struct {
	fleetFlags
	robotFlags
	PeopleAs       string `default:"person" env:"HEDGE_PEOPLE_AS" placeholder:"VISITOR" help:"The visitor of the fleet file that those people are; by default person."`
	PeopleWatchdog bool   `env:"HEDGE_PEOPLE_WATCHDOG" help:"If that topic falls silent, have the whole fleet take those people to be anywhere."`
	Tracker        string `env:"HEDGE_TRACKER" placeholder:"FILE" help:"With --people, a tracker's credential, as a robot's cannot report visitors."`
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
	conn, err := id.dial(cmd.Broker, patiently(log)...)
	if err != nil {
		return err
	}
	defer conn.Close()
	config := cmd.config()
	config.Passive, config.Recall, config.Log = cmd.Observe, conn.Self, log
	driver, err := ros.New(config)
	if err != nil {
		return err
	}
	tracker := conn
	if cmd.People != "" && !cmd.Observe {
		if tracker, err = cmd.dialTracker(id.name, log); err != nil {
			return err
		}
		defer tracker.Close()
	}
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
	var sights []sight
	if cmd.People != "" {
		sights = append(sights, peopleSight(cmd.PeopleAs, cmd.PeopleWatchdog, driver))
	}
	if cmd.Observe {
		track(ctx, tracker, append(sights, ownSight(id.name, driver)), log, watch.beat)
		return nil
	}
	if len(sights) > 0 {
		background.Go(func() { track(ctx, tracker, sights, log, func() {}) })
	}
	return node.New(id.name, driver, node.Options{Boot: time.Now().UnixMilli(), Record: true, Show: true}).Run(ctx, conn, log, watch.ticked)
}

// dialTracker makes the second connection of a robot that also reports people.
func (cmd *runCommand) dialTracker(robot string, log *slog.Logger) (*broker.Conn, error) {
	if cmd.Credential != "" && cmd.Tracker == "" {
		return nil, fmt.Errorf("--people needs a tracker's credential too: make one with `hedge keys add tracker.%s`, and give it with --tracker", robot)
	}
	id, err := fleetFlags{Name: robot, Credential: cmd.Tracker, Observe: true}.identity()
	if err != nil {
		return nil, err
	}
	return id.dial(cmd.Broker, patiently(log.With("as", "tracker"))...)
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
