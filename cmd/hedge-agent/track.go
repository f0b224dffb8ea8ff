package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// fetchFloor asks the context service for the configuration in force.
func fetchFloor(ctx context.Context, conn *broker.Conn) (*floor.Floor, error) {
	e, err := conn.Configured(ctx)
	if err != nil {
		return nil, err
	}
	configured, _ := e.Data.(events.Configured)
	return floor.Decode(configured.Fleet)
}

// sight is one source of sightings, all of one visitor.
type sight struct {
	visitor string
	// watchdog has the fleet count on this sight, and take its visitor to be anywhere if it fails.
	watchdog bool
	// look returns those seen now, or why it cannot see.
	look func() ([]events.Sighting, error)
}

// errOffDuty is a sight that is not expected to see, which the fleet is to take for no failure.
var errOffDuty = errors.New("the robot is on its dock")

// ownSight reports a robot that somebody else drives.
func ownSight(visitor string, driver *ros.Driver) sight {
	return sight{visitor, true, func() ([]events.Sighting, error) {
		pose, moving, current := driver.Tracked()
		if !current {
			return nil, errors.New("no current pose from the robot")
		}
		return []events.Sighting{{At: pose.Point(), Velocity: site.Polar(moving.Speed, pose.Yaw)}}, nil
	}}
}

// peopleSight passes on what the robot's detector sees.
func peopleSight(visitor string, watchdog bool, driver *ros.Driver) sight {
	return sight{visitor, watchdog, func() (seen []events.Sighting, err error) {
		people, current := driver.People()
		switch {
		case !current && driver.Docked():
			return nil, errOffDuty
		case !current:
			return nil, errors.New("no current list of people from the robot")
		}
		for _, p := range people {
			seen = append(seen, events.Sighting{Track: p.Track, At: p.At, Velocity: p.Velocity})
		}
		return seen, nil
	}}
}

// track is a tracker of the fleet until the context ends, and then signs off. It calls sent
// whenever all its sights have been reported.
func track(ctx context.Context, conn *broker.Conn, sights []sight, log *slog.Logger, sent func()) {
	var known atomic.Pointer[floor.Floor]
	go followFloor(ctx, conn, &known)
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for logged := ""; ctx.Err() == nil; <-ticker.C {
		news := "reporting visitors"
		if err := report(conn, known.Load(), sights); err != nil {
			news = "visitors go unreported: " + err.Error()
		} else {
			sent()
		}
		if news != logged {
			logged = news
			log.Info(news)
		}
	}
	if err := publish(conn, events.WatchingSubject(conn.Source().Name), events.Watching{Visitors: []string{}}); err == nil {
		_ = conn.NATS().FlushTimeout(time.Second) // Unheard, the fleet takes the tracker for dead, which is the safe side.
	}
}

// report publishes what each sight sees, and a sign of life for those with a watchdog unless one of them has failed.
func report(conn *broker.Conn, f *floor.Floor, sights []sight) error {
	if f == nil {
		return errors.New("it does not know the fleet yet")
	}
	watching := events.Watching{Visitors: []string{}}
	var failures []error
	alive := slices.ContainsFunc(sights, func(s sight) bool { return s.watchdog })
	for _, s := range sights {
		seen, err := s.look()
		if _, named := f.Config.Visitor(s.visitor); !named {
			seen, err = nil, fmt.Errorf("the fleet file has no visitor %q", s.visitor)
		} else if _, named := f.Config.Visitor(conn.Source().Name); named && conn.Source().Name != s.visitor {
			seen, err = nil, fmt.Errorf("%s is for that visitor alone; to report %s too, use a tracker that has no visitor's name", conn.Source(), s.visitor)
		}
		if errors.Is(err, errOffDuty) {
			continue
		}
		if failures = append(failures, err); s.watchdog {
			watching.Visitors, alive = append(watching.Visitors, s.visitor), alive && err == nil
		}
		for _, one := range seen {
			one.Visitor, one.At, one.Velocity = s.visitor, one.At.Round(0.001), one.Velocity.Round(0.001)
			failures = append(failures, publish(conn, events.TileAt(one.At, f.TileSide()).SightingSubject(conn.Source().Name), one))
		}
	}
	if alive {
		failures = append(failures, publish(conn, events.WatchingSubject(conn.Source().Name), watching))
	}
	return errors.Join(failures...)
}

func publish[Message events.Sighting | events.Watching](conn *broker.Conn, subject string, msg Message) error {
	data, err := json.Marshal(msg)
	if err != nil {
		return err
	}
	return conn.NATS().Publish(subject, data)
}

// followFloor keeps a configuration up to date. A tracker is not told when it changes.
func followFloor(ctx context.Context, conn *broker.Conn, known *atomic.Pointer[floor.Floor]) {
	const retry, refresh = 500 * time.Millisecond, 30 * time.Second
	for {
		wait := retry
		if f, err := fetchFloor(ctx, conn); err == nil {
			known.Store(f)
			wait = refresh
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}
