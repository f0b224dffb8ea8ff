package tally

import "github.com/hedgefleet/hedge/events"

func awaiting(events.Progress) string { return "" }

// Deadline is the seconds that the order was given, or 0.
func (o Order) Deadline() float64 { return 0 }

// Reference is its sender's name for it, if any.
func (o Order) Reference() string { return "" }

// Stops lists the regions that it visits.
func (o Order) Stops() []string { return o.Asked.Visit }
