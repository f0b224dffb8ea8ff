package main

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/metrics"
	"github.com/hedgefleet/hedge/internal/tally"
)

func contextMetrics(meter *tally.Meter) (*metrics.Set, func(service.Vitals)) {
	const stalledAfter = 5 * time.Second
	type reported struct {
		service.Vitals
		at time.Time
	}
	var latest atomic.Pointer[reported]
	latest.Store(&reported{Vitals: service.Vitals{Trouble: errors.New("starting")}})
	set := metrics.New("context")
	set.Collect(meter)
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
		if v.Floor != nil {
			meter.Status(v.Floor.Config, v.Status)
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
