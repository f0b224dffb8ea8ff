package fleet

import (
	"fmt"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Limits on a fleet. Those on its site are in package site.
const (
	maxNames     = 10_000 // robots; and visitors, and signals
	maxLabel     = 128    // bytes in the name of a region or a signal
	maxRules     = 1000   // assumptions of one robot, and its guarantees
	maxObstacles = 10_000
	maxSeconds   = 30 * 24 * 3600
	minLeg       = 1e-6 // seconds between waypoints, which keeps speeds finite
)

// span is the values that a number may have.
type span struct {
	least, most float64
	unit        string
}

var (
	instants    = span{0, maxSeconds, " s"}
	periods     = span{0.001, maxSeconds, " s"}
	coordinates = span{-1e7, 1e7, " m"}
	radii       = span{0.01, 10, " m"}
	speeds      = span{0, 100, " m/s"}
	speedLimits = span{site.LeastSpeed, 100, " m/s"}
	noises      = span{0, 1, " m"}
	swings      = span{0, 1, " rad"}
	lags        = span{0, 0.5, " s"}
	latencies   = span{0, 10, " s"}
	horizons    = span{5, 200, " steps"}
	beliefs     = span{0, 1, ""}
	priorities  = span{-events.MostPriority, events.MostPriority, ""}
	dwells      = span{0, events.LongestDwell, " s"}
)

func (s span) check(k key, name string, value float64) error {
	if within(value, s.least, s.most) {
		return nil
	}
	return k.field(name).error(fmt.Sprintf("%s is %g%s, which is out of range", name, value, s.unit),
		fmt.Sprintf("give a number from %.9g to %.9g", s.least, s.most))
}

// within is false for NaN.
func within(value, least, most float64) bool { return least <= value && value <= most }

func (k key) atMost(count, limit int, what string) error {
	if count <= limit {
		return nil
	}
	return k.error(fmt.Sprintf("%d %s are more than the limit of %d", count, what, limit), "remove some")
}
