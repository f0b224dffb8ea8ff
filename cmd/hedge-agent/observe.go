package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/agent/turtlebot4"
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

// observe reports a robot that somebody else drives as a visitor, until the context ends.
func observe(ctx context.Context, visitor string, driver *turtlebot4.Driver, conn *broker.Conn, log *slog.Logger, sent func()) {
	var known atomic.Pointer[floor.Floor]
	go followFloor(ctx, conn, &known)
	sight := func(f *floor.Floor) error {
		if f == nil {
			return errors.New("it does not know the fleet yet")
		}
		if _, named := f.Config.Visitor(visitor); !named {
			return fmt.Errorf("the fleet file has no visitor %q", visitor)
		}
		pose, moving, current := driver.Tracked()
		if !current {
			return errors.New("no current pose from the robot")
		}
		data, err := json.Marshal(events.Sighting{Visitor: visitor, At: pose.Point().Round(0.001), Velocity: site.Polar(moving.Speed, pose.Yaw).Round(0.001)})
		if err != nil {
			return err
		}
		return conn.NATS().Publish(events.TileAt(pose.Point(), f.TileSide()).SightingSubject(conn.Source().Name), data)
	}
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for logged := ""; ctx.Err() == nil; <-ticker.C {
		news := "reporting the visitor"
		if err := sight(known.Load()); err != nil {
			news = "the fleet cannot see the visitor: " + err.Error()
		} else {
			sent()
		}
		if news != logged {
			logged = news
			log.Info(news)
		}
	}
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
