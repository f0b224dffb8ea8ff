package tally

import (
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/replay"
)

// A Meter is a running fleet's tally as Prometheus metrics. It counts from when it
// is made, whatever older facts it is shown, and is safe for concurrent use.
type Meter struct {
	mutex   sync.Mutex
	tally   *Tally
	current bool // The tally has had every fact since the status that it resumed from.
	serve   prometheus.Histogram
}

const prefix = "hedge_context_"

var (
	ordersMetric       = describe("orders_total", "Orders that have ended, by how.", "stage")
	deadlinesMetric    = describe("deadlines_total", "Orders with a deadline that have ended.", "result")
	orderSecondsMetric = describe("order_seconds_total", "Where the time of the orders that were done went.", "cause")
	robotSecondsMetric = describe("robot_seconds_total", "Where each robot's time went.", "robot", "cause")
	busySecondsMetric  = describe("robot_busy_seconds_total", "The time in which each robot had an order.", "robot")
	metresMetric       = describe("robot_meters_total", "How far each robot has driven.", "robot")
	chargesMetric      = describe("robot_charges_total", "How often each robot has begun to charge.", "robot")
	breachesMetric     = describe("breaches_total", "How often guarantees and assumptions were broken.", "kind")
	alarmsMetric       = describe("alarms_raised_total", "Alarms that were raised.", "kind")
)

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc(prefix+name, help, labels, nil)
}

// NewMeter returns a meter that counts what happens after a time.
func NewMeter(from time.Time) *Meter {
	m := &Meter{serve: prometheus.NewHistogram(prometheus.HistogramOpts{
		Name: prefix + "serve_seconds", Help: "The time from an order's being sent until it was done.",
		Buckets: []float64{5, 10, 20, 30, 45, 60, 90, 120, 180, 300, 600, 900, 1800, 3600},
	})}
	m.tally = New(Options{Range: replay.Range{From: &replay.Moment{At: from}}, Ended: func(o Order) {
		if o.Stage == events.Done && !o.Partial {
			m.serve.Observe(o.Seconds)
		}
	}})
	return m
}

// Observe counts a fact that the service has read. It passes over one that it has had
// before. After a gap it counts nothing until it is given a status.
func (m *Meter) Observe(e events.Event) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.current = m.current && e.Seq <= m.tally.seq+1; m.current && e.Seq > m.tally.seq {
		_ = m.tally.Add(e) // It is decoded already, so it cannot be damaged.
	}
}

// Status starts the meter, or sets it right after a gap.
func (m *Meter) Status(config fleet.Config, s events.Status) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if !m.current {
		m.tally.Resume(config, s)
		m.current = true
	}
}

// Describe implements [prometheus.Collector]. It describes nothing, which leaves the metrics unchecked.
func (*Meter) Describe(chan<- *prometheus.Desc) {}

// Collect implements [prometheus.Collector].
func (m *Meter) Collect(out chan<- prometheus.Metric) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	counter := func(d *prometheus.Desc, value float64, labels ...string) {
		if metric, err := prometheus.NewConstMetric(d, prometheus.CounterValue, value, labels...); err == nil {
			out <- metric
		}
	}
	t := m.tally
	out <- m.serve
	for _, stage := range []events.Stage{events.Done, events.Refused, events.Cancelled} {
		counter(ordersMetric, float64(t.orders.stages[stage]), string(stage))
	}
	counter(deadlinesMetric, float64(t.orders.met), "met")
	counter(deadlinesMetric, float64(t.orders.missed), "missed")
	all := Order{Parts: partsOf(t.orders.spent)}
	for _, cause := range OrderCauses {
		counter(orderSecondsMetric, all.Spent(cause), string(cause))
	}
	for name, r := range t.robots {
		for cause, d := range r.spent {
			counter(robotSecondsMetric, d.Seconds(), name, string(cause))
		}
		counter(busySecondsMetric, r.busy.Seconds(), name)
		counter(metresMetric, r.metres, name)
		counter(chargesMetric, float64(r.charges), name)
	}
	breaches := map[bool]int{}
	for key, r := range t.rules {
		breaches[key.assumption] += r.times
	}
	counter(breachesMetric, float64(breaches[false]), "guarantee")
	counter(breachesMetric, float64(breaches[true]), "assumption")
	for kind, n := range t.alarms {
		counter(alarmsMetric, float64(n), string(kind))
	}
}
