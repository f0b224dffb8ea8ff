package main

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/metrics"
)

// watch keeps the agent's metrics and health.
type watch struct {
	set      *metrics.Set
	took     interface{ Observe(float64) }
	stopped  atomic.Bool
	workedAt atomic.Pointer[time.Time]
}

func newWatch(conn *broker.Conn, driver *ros.Driver) *watch {
	w := &watch{set: metrics.New("agent")}
	w.workedAt.Store(new(time.Time))
	w.took = w.set.Seconds("tick_seconds", "From sensing to sending, in one tick.")
	w.set.GaugeFunc("stopped", "1 while something forbids the robot to move.", func() float64 { return metrics.Bool(w.stopped.Load()) })
	w.set.CounterFunc("reconnects_total", "Times that the link to the broker was made again.", func() float64 { return float64(conn.NATS().Stats().Reconnects) })
	w.set.Health(func() error {
		switch _, _, tracked := driver.Tracked(); {
		case !conn.NATS().IsConnected():
			return errors.New("no link to the broker")
		case !tracked:
			return errors.New("no current pose from the robot")
		case time.Since(*w.workedAt.Load()) > time.Second:
			return errors.New("no configuration that names this robot")
		}
		return nil
	})
	return w
}

// beat notes that the agent has done its job once more.
func (w *watch) beat() { w.workedAt.Store(new(time.Now())) }

func (w *watch) ticked(d events.Decision, took time.Duration) {
	w.stopped.Store(d.Doing == "" || d.Doing == events.Stopped)
	if d.Doing != "" {
		w.took.Observe(took.Seconds())
		w.beat()
	}
}
