package main

import (
	"errors"
	"sync/atomic"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/internal/metrics"
)

func brokerMetrics(running *atomic.Pointer[embedded.Server]) *metrics.Set {
	set := metrics.New("broker")
	set.Health(func() error {
		if server := running.Load(); server != nil {
			return server.Health()
		}
		return errors.New("starting")
	})
	load := func() (load embedded.Load) {
		if server := running.Load(); server != nil {
			load = server.Load()
		}
		return load
	}
	set.GaugeFunc("connections", "Clients that are connected.", func() float64 { return float64(load().Connections) })
	set.GaugeFunc("peers", "Other brokers that are connected.", func() float64 { return float64(load().Peers) })
	set.GaugeFunc("leader", "1 on the broker that orders the facts.", func() float64 { return metrics.Bool(load().Leads) })
	set.GaugeFunc("stored_bytes", "The log's size.", func() float64 { return float64(load().StoredBytes) })
	set.CounterFunc("received_total", "Messages received.", func() float64 { return float64(load().Received) })
	set.CounterFunc("sent_total", "Messages sent.", func() float64 { return float64(load().Sent) })
	set.CounterFunc("slow_consumers_total", "Clients cut off because they did not keep up.", func() float64 { return float64(load().SlowConsumers) })
	return set
}
