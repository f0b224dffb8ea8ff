package main

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/metrics"
)

type runCommand struct {
	fleetFlags
	robotFlags
	PeopleAs       string `default:"person" env:"HEDGE_PEOPLE_AS" placeholder:"VISITOR" help:"The visitor of the fleet file that those people are; by default person."`
	PeopleWatchdog bool   `env:"HEDGE_PEOPLE_WATCHDOG" help:"If that topic falls silent, have the whole fleet take those people to be anywhere."`
	Tracker        string `env:"HEDGE_TRACKER" placeholder:"FILE" help:"With --people, a tracker's credential, as a robot's cannot report visitors."`
	PackTicks      bool   `env:"HEDGE_PACK_TICKS" help:"Send ticks compressed, in a quarter of the bytes. Your own programs that read them from NATS must then unpack them."`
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
	// Every flag is checked before anything is dialled.
	var conn *broker.Conn
	config := cmd.config()
	config.Passive, config.Log = cmd.Observe, log
	config.Recall = func(ctx context.Context) (events.RobotStatus, error) { return conn.Self(ctx) }
	driver, err := ros.New(config)
	if err != nil {
		return err
	}
	eyes, err := cmd.trackerIdentity(id.name)
	if err != nil {
		return err
	}
	conn, hangUp, err := id.dialPatiently(cmd.Broker, log)
	if err != nil {
		return err
	}
	defer hangUp()
	if cmd.PackTicks {
		conn.PackTicks()
	}
	tracker := conn
	if eyes != nil {
		if tracker, hangUp, err = eyes.dialPatiently(cmd.Broker, log.With("as", "tracker")); err != nil {
			return err
		}
		defer hangUp()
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

// trackerIdentity is who a robot reports people as, on a second connection. It is nil if it needs none.
func (cmd *runCommand) trackerIdentity(robot string) (*identity, error) {
	if cmd.People == "" || cmd.Observe {
		return nil, nil
	}
	if cmd.Credential != "" && cmd.Tracker == "" {
		return nil, fmt.Errorf("--people needs a tracker's credential too: make one with `hedge keys add tracker.%s`, and give it with --tracker", robot)
	}
	id, err := fleetFlags{Name: robot, Credential: cmd.Tracker, Observe: true}.identity()
	return &id, err
}
