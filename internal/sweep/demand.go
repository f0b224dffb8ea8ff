package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input/tree"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/replay"
)

const (
	mostOrders     = 10_000 // of one run
	defaultSeconds = 600
)

// Demand is orders to serve in place of a file's own.
type Demand struct {
	Flows    []Flow
	Dwell    float64 // seconds at each stop of a flow
	Deadline float64 // seconds for each order of a flow; 0 is none
	Seconds  float64 // for which flows send orders; 0 is the file's duration
	Logged   []tally.Order
}

// Flow is orders through some regions, sent at random at a steady rate.
type Flow struct {
	Stops   []string
	PerHour float64
}

// UnmarshalText reads store,ward=30.
func (f *Flow) UnmarshalText(text []byte) error {
	i := strings.LastIndex(string(text), "=")
	rate, err := strconv.ParseFloat(string(text[i+1:]), 64)
	if i <= 0 || err != nil || !(rate > 0) || math.IsInf(rate, 0) {
		return fmt.Errorf("%q is no flow; write its stops and its orders an hour, such as store,ward=30", text)
	}
	*f = Flow{split(string(text[:i])), rate}
	return nil
}

// Logged lists the orders that were sent within a log, but for those that it refused or cancelled.
func Logged(log replay.Log) ([]tally.Order, error) {
	var orders []tally.Order
	keep := func(o tally.Order) {
		if !o.Partial && o.Stage != events.Refused && o.Stage != events.Cancelled && len(orders) <= mostOrders {
			orders = append(orders, o)
		}
	}
	t, err := tally.Read(log, tally.Options{Ended: keep})
	if err != nil {
		return nil, err
	}
	for _, o := range t.Open() {
		keep(o)
	}
	if len(orders) == 0 || len(orders) > mostOrders {
		return nil, fmt.Errorf("the log must hold from 1 to %d orders; cut a stretch out with `hedge export --log`", mostOrders)
	}
	slices.SortFunc(orders, func(a, b tally.Order) int { return cmp.Compare(a.Order, b.Order) })
	return orders, nil
}

// timed is an order as a fleet file has it, whose keys are those of the event.
type timed struct {
	At float64 `json:"at"`
	events.Order
}

// draw gives a run's orders. The same seed gives the same ones to every variant of
// one load, so that variants differ by their settings and not by their luck.
func (d Demand) draw(seed uint64, load float64) (orders []timed) {
	for _, o := range d.Logged {
		orders = append(orders, timed{(o.Sent - d.Logged[0].Sent) / load, o.Asked})
	}
	for i, flow := range d.Flows {
		random, gap := rand.New(rand.NewPCG(seed, uint64(i))), 3600/(flow.PerHour*load)
		for at := gap * random.ExpFloat64(); at < d.Seconds && len(orders) <= mostOrders; at += gap * random.ExpFloat64() {
			orders = append(orders, timed{at, events.Order{Visit: flow.Stops, Dwell: d.Dwell, Deadline: d.Deadline}})
		}
	}
	for i := range orders {
		orders[i].At = math.Round(orders[i].At*10) / 10
	}
	slices.SortStableFunc(orders, func(a, b timed) int { return cmp.Compare(a.At, b.At) })
	return orders
}

// setDemand replaces the orders. The run may go on for as long again as they come,
// and at least ten minutes, to serve the last of them.
func (v *variant) setDemand(d Demand, seed uint64) error {
	if len(d.Flows)+len(d.Logged) == 0 {
		if v.load != 1 {
			return errors.New("there is no demand for the load to multiply; give --demand or --orders")
		}
		return nil
	}
	if simulation := v.root.Get("simulation"); d.Seconds == 0 && simulation != nil && simulation.Get("duration") != nil {
		d.Seconds, _ = simulation.Get("duration").Number() // If it is no number, it is replaced anyway.
	}
	d.Seconds = cmp.Or(d.Seconds, defaultSeconds)
	orders := d.draw(seed, v.load)
	if len(orders) > mostOrders {
		return fmt.Errorf("a run has more than the limit of %d orders; give a lower rate or a shorter --for", mostOrders)
	}
	text, err := json.Marshal(append([]timed{}, orders...))
	if err != nil {
		return err
	}
	list, err := tree.Parse(string(text))
	if err != nil {
		return err
	}
	duration := 1.0 // With no orders a simulation would idle through all of it.
	if n := len(orders); n > 0 {
		duration = orders[n-1].At + max(orders[n-1].At, defaultSeconds)
	}
	if v.root, err = with(v.root, []string{"simulation", "orders"}, list); err == nil {
		v.root, err = with(v.root, []string{"simulation", "duration"}, number(duration))
	}
	return err
}
