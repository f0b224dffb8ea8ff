package fold

import (
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

// Seconds that forecasts allow for what cannot be known.
const (
	stopTakes    = 2  // A robot turns, starts and brakes for each stop.
	confirmTakes = 30 // People confirm a stop.
	chargerWait  = 60 // A charger comes free.
)

// atlas shares travel maps between the robots that have one body and shun the same areas.
type atlas map[atlasKey]*travel.Building

type atlasKey struct {
	body    fleet.Body
	shunned string
}

func (a atlas) building(f *floor.Floor, body fleet.Body, shunned []site.Area) *travel.Building {
	const mostKept = 64
	key := atlasKey{body, fmt.Sprintf("%q", shunned)}
	if a[key] == nil {
		if len(a) == mostKept {
			clear(a)
		}
		a[key] = travel.NewBuilding(f, f.Spaces(body), shunned)
	}
	return a[key]
}

// shunned lists the areas that a robot's rules never let it enter.
func shunned(rules *game.Rules) (areas []site.Area) {
	if idle, err := rules.Proof(game.Target{}); err == nil {
		areas = idle.Shunned()
	}
	if slices.ContainsFunc(areas, func(area site.Area) bool { return len(area.In)+len(area.Out) == 0 }) {
		return nil // No place is safe for good, so the rules say nothing about the way.
	}
	return areas
}

// place is where a robot is or, as it cannot turn back, where its ride ends.
func (r *robot) place() travel.Place {
	if r.Ride.Aboard() {
		return r.travel().Locate(r.Ride.To, r.Report.Pose.Point())
	}
	return r.travel().Locate(r.level(), r.Report.Pose.Point())
}

// trip is what some stops take, in seconds from setting out.
type trip struct {
	first, last, done float64 // The robot reaches the first stop, reaches the last, and has done.
	end               travel.Place
	need              float64 // It is the per cent of charge to set out with.
	used              float64 // It is the per cent that is gone afterwards.
}

func (t trip) possible() bool { return !math.IsInf(t.done, 1) }

// stayTakes is the seconds that a robot is expected to stand at a stop.
func (r *robot) stayTakes(stop events.OrderStop) float64 {
	switch {
	case stop.Do == events.TaskCharge:
		return max(stop.Dwell, r.battery.Charging/2)
	case stop.Confirm:
		return max(stop.Dwell, min(confirmTakes, stop.Timeout))
	}
	return stop.Dwell
}

// trip estimates some stops. The battery must last until the first of them at which the robot
// charges, or else until it is back at a charger.
func (f *Fold) trip(r *robot, from travel.Place, stops []events.OrderStop) trip {
	t, charges := trip{end: from}, false
	for i, stop := range stops {
		var seconds float64
		if seconds, t.end = r.travel().Drive(t.end, stop.Visit); seconds > 0 {
			seconds += stopTakes
		}
		if t.last = t.done + seconds; i == 0 {
			t.first = seconds
		}
		if t.done = t.last + r.stayTakes(stop); !charges {
			t.used += r.drain(detours * seconds)
			if charges = stop.Do == events.TaskCharge; !charges {
				t.used += r.drain(r.stayTakes(stop))
			}
		}
	}
	if t.need = r.battery.Cutoff + t.used; !charges {
		t.need += f.levels.Reserve + f.wayBack(r, t.end)
	}
	if !r.declared {
		t.need = min(t.need, f.levels.Full) // Its endurance is a guess, which should refuse nothing.
	}
	return t
}

// forecast is when and where a robot will have done all that it has been given, and with what charge.
type forecast struct {
	*robot
	seconds float64
	at      travel.Place
	percent float64 // It is zero if the robot reports none.
	free    bool    // The robot could begin an order now.
	own     int     // So many orders that name it have yet to be planned.
}

// forecast looks ahead over a robot's present order, and the charge that it must then take.
func (f *Fold) forecast(r *robot) *forecast {
	c := &forecast{robot: r, at: r.place(), percent: r.percent(), free: r.Order == 0 && !r.Flat}
	if o := f.find(r.Order); o != nil {
		t, gone := f.trip(r, c.at, o.stops[o.Next:]), 0.0
		if !t.possible() {
			t = trip{last: math.Inf(1), done: longStall, end: c.at}
		} else if o.Stage == events.Arrived && o.StayFrom != stayNotStarted {
			gone = min(f.state.Now-o.StayFrom, r.stayTakes(o.stop()))
		}
		held := f.heldUp(r, o)
		c.spend(t, held-gone)
		if o.Stage != events.Arrived || o.Next+1 < len(o.stops) {
			o.ETA = f.timeIn(math.Round(t.last + held - gone))
		} else {
			o.ETA = f.timeIn(o.ArrivedAt - f.state.Now)
		}
	}
	if r.Flat {
		c.charge(f.workAgainAt(r))
		if r.Errand == nil {
			c.seconds += chargerWait
		}
	}
	return c
}

// longStall is the seconds allowed for a robot that has no way on.
const longStall = 3600

// heldUp is the seconds for which a robot is expected to be held up further. The longer a wait
// has lasted, the longer it is likely to go on.
func (f *Fold) heldUp(r *robot, o *order) float64 {
	const routine = 3 // seconds
	if o.Awaiting != "" {
		return max(0, f.state.Now-o.ArrivedAt-confirmTakes/2)
	}
	if o.Stage == events.Arrived {
		return 0
	}
	return 2 * max(0, f.state.Now-r.ProgressAt-routine)
}

func (c *forecast) spend(t trip, extra float64) {
	c.seconds, c.at = c.seconds+t.done+extra, t.end
	if c.percent > 0 {
		c.percent = max(1, c.percent-t.used-c.drain(extra))
	}
}

// charge adds a visit to the nearest charger, and reports whether there is one.
func (c *forecast) charge(level float64) bool {
	seconds, at := c.nearestCharger(c.at)
	if math.IsInf(seconds, 1) {
		return false
	}
	c.seconds += seconds + c.chargeTakes(c.percent-c.drain(seconds), level)
	c.at, c.percent = at, level
	return true
}

// offer is how a robot would serve an order after all that it has been given.
type offer struct {
	trip
	from    forecast // It is the robot as it sets out.
	charges bool     // It must charge first.
}

func (f *Fold) offer(c *forecast, o *order) (offer, bool) {
	bid := offer{from: *c, trip: f.trip(c.robot, c.at, o.stops[o.Next:])}
	if !bid.possible() || c.percent == 0 || c.percent >= bid.need {
		return bid, bid.possible()
	}
	bid.from.charge(c.percent)
	bid.charges, bid.trip = true, f.trip(c.robot, bid.from.at, o.stops[o.Next:])
	bid.from = *c
	return bid, bid.possible() && bid.need <= 100 && bid.from.charge(max(f.levels.Charged, min(100, bid.need+1)))
}
