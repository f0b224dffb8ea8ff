package metrics

import (
	"errors"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// Set is one part's metrics and health. It is safe for concurrent use.
type Set struct {
	part     string
	registry *prometheus.Registry
	health   atomic.Pointer[func() error]
}

// New returns a set with the Go runtime's and the process's metrics, to which others are
// added as hedge_PART_NAME. It is unhealthy until [Set.Health] is called.
func New(part string) *Set {
	s := &Set{part: part, registry: prometheus.NewRegistry()}
	s.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	s.Health(func() error { return errors.New("starting") })
	s.GaugeFunc("healthy", "1 while /healthz answers 200.", func() float64 { return Bool(s.check() == nil) })
	return s
}

// Health sets the function that says what is wrong, or nil. Like those of [Set.GaugeFunc]
// and [Set.CounterFunc], it is called from other goroutines.
func (s *Set) Health(check func() error) { s.health.Store(&check) }

func (s *Set) check() error { return (*s.health.Load())() }

func (s *Set) opts(name, help string) prometheus.Opts {
	return prometheus.Opts{Namespace: "hedge", Subsystem: s.part, Name: name, Help: help}
}

// Counter adds a count that only grows. Its name should end in _total.
func (s *Set) Counter(name, help string) prometheus.Counter {
	return promauto.With(s.registry).NewCounter(prometheus.CounterOpts(s.opts(name, help)))
}

// CounterFunc adds a count that is kept elsewhere.
func (s *Set) CounterFunc(name, help string, read func() float64) {
	promauto.With(s.registry).NewCounterFunc(prometheus.CounterOpts(s.opts(name, help)), read)
}

// Gauge adds a value that goes up and down.
func (s *Set) Gauge(name, help string) prometheus.Gauge {
	return promauto.With(s.registry).NewGauge(prometheus.GaugeOpts(s.opts(name, help)))
}

// GaugeFunc adds a value that is kept elsewhere.
func (s *Set) GaugeFunc(name, help string, read func() float64) {
	promauto.With(s.registry).NewGaugeFunc(prometheus.GaugeOpts(s.opts(name, help)), read)
}

// Gauges adds a gauge for each value of a label.
func (s *Set) Gauges(name, help, label string) *prometheus.GaugeVec {
	return promauto.With(s.registry).NewGaugeVec(prometheus.GaugeOpts(s.opts(name, help)), []string{label})
}

// Seconds adds a histogram of durations from 0.1 ms to 2.5 s. Its name should end in _seconds.
func (s *Set) Seconds(name, help string) prometheus.Histogram {
	return promauto.With(s.registry).NewHistogram(prometheus.HistogramOpts{
		Namespace: "hedge", Subsystem: s.part, Name: name, Help: help,
		Buckets: []float64{0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5},
	})
}

// Collect adds metrics that a collector names and reads itself.
func (s *Set) Collect(c prometheus.Collector) { s.registry.MustRegister(c) }

// Bool is a truth as a gauge's value.
func Bool(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
