package events

import (
	"cmp"
	"slices"
)

// Task is what a robot does at a stop, besides staying there.
type Task string

// The tasks.
const (
	TaskLoad   Task = "load"   // From its arrival the order stays with this robot.
	TaskUnload Task = "unload" // The last one before another load, or before the end, leaves the robot empty.
	TaskCharge Task = "charge" // The robot stays until it has charged.
)

// defaultTimeout is the seconds for which a stop waits to be confirmed, unless it says otherwise.
const defaultTimeout = 600

// OrderStop is one stop of an [Order]. It ends when the robot has stayed for its dwell and, if it
// asks for that, a [Confirm] has come.
type OrderStop struct {
	Visit   string  `json:"visit"`
	Do      Task    `json:"do,omitempty"`
	Dwell   float64 `json:"dwell,omitempty"` // unbroken seconds; zero is the order's
	Confirm bool    `json:"confirm,omitempty"`
	Timeout float64 `json:"timeout,omitempty"` // seconds from arrival after which an unconfirmed order is cancelled; zero is 600
}

// Itinerary lists the order's stops, whichever way they were written, with the defaults filled in.
func (o Order) Itinerary() []OrderStop {
	stops := slices.Clone(o.Stops)
	for _, region := range o.Visit {
		stops = append(stops, OrderStop{Visit: region})
	}
	for i := range stops {
		if stops[i].Dwell = cmp.Or(stops[i].Dwell, o.Dwell); stops[i].Confirm {
			stops[i].Timeout = cmp.Or(stops[i].Timeout, defaultTimeout)
		}
	}
	return stops
}

// Regions lists the regions of the order's stops, in turn.
func (o Order) Regions() []string {
	var regions []string
	for _, stop := range o.Itinerary() {
		regions = append(regions, stop.Visit)
	}
	return regions
}

// Equal reports whether two orders ask for the same.
func (o Order) Equal(p Order) bool {
	return o.Reference == p.Reference && o.Robot == p.Robot && o.Model == p.Model && o.Priority == p.Priority &&
		o.Deadline == p.Deadline && o.GiveUp == p.GiveUp && slices.Equal(o.Itinerary(), p.Itinerary())
}

// Confirm ends the wait at a stop of the order with that number, or else that reference.
type Confirm struct {
	Order     int    `json:"order,omitempty"`
	Reference string `json:"reference,omitempty"`
	Stop      int    `json:"stop,omitempty"` // from 1; with it, a repeat cannot confirm a later stop
}

// Charge sends a robot to charge, as soon as it has finished the order that it is serving.
type Charge struct {
	Robot string `json:"robot"`
}

// MostListed is the most orders in an [OrderPage].
const MostListed = 500

// OrderQuery picks the orders that match all of its fields that are set.
type OrderQuery struct {
	Order     int    `json:"order,omitempty"`
	Reference string `json:"reference,omitempty"`
	Robot     string `json:"robot,omitempty"`
	Stage     Stage  `json:"stage,omitempty"`
	Open      bool   `json:"open,omitempty"`
	After     int    `json:"after,omitempty"` // only those with higher numbers
	Limit     int    `json:"limit,omitempty"` // zero is [MostListed]
}

// OrderPage lists orders by rising number.
type OrderPage struct {
	Orders []OrderStatus `json:"orders"`
	Next   int           `json:"next,omitempty"` // the After of the next page, if there is one
	Seq    uint64        `json:"seq"`            // of the last fact that it takes in
}

// Type implements [Payload].
func (Confirm) Type() Type { return "confirm" }

// Type implements [Payload].
func (Charge) Type() Type { return "charge" }
