package fold

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	assignAgain    = 2    // seconds, while orders wait and robots are free
	mostConsidered = 64   // orders at one time
	windingRoute   = 1.25 // a guess at a route's length over the straight line
)

// forecast is when and where a robot will have done all that it has been given.
type forecast struct {
	*robot
	seconds float64
	at      site.Point
	busy    bool
}

// assign gives each order that names no robot to the one that will serve it soonest.
// If that robot is still busy the order waits, so that it can go to another after all.
func (f *Fold) assign() {
	if f.state.Now < f.state.AssignAt {
		return
	}
	f.state.AssignAt = f.state.Now + assignAgain
	queue := f.queue("")
	if len(queue) == 0 {
		return
	}
	forecasts := f.forecasts()
	for _, o := range queue[:min(len(queue), mostConsidered)] {
		if !slices.ContainsFunc(forecasts, func(c *forecast) bool { return !c.busy }) {
			return
		}
		best, refusal := f.soonest(o, forecasts)
		switch {
		case best == nil && len(forecasts) == f.inService():
			f.end(o, events.Refused, "no robot can serve it: "+refusal.Error())
		case best != nil:
			if !best.busy {
				f.start(o, best.robot)
			}
			f.extend(best, o)
		}
	}
}

func (f *Fold) inService() int {
	count := 0
	for _, r := range f.robots {
		if !r.Retired {
			count++
		}
	}
	return count
}

func (f *Fold) forecasts() []*forecast {
	var forecasts []*forecast
	for _, r := range f.robots {
		if !f.available(r) {
			continue
		}
		c := &forecast{robot: r, at: r.Report.Pose.Point()}
		if o := f.find(r.Order); o != nil {
			f.extend(c, o)
		}
		for _, o := range f.queue(r.name) {
			f.extend(c, o)
		}
		forecasts = append(forecasts, c)
	}
	return forecasts
}

// extend adds what is left of an order to a forecast.
func (f *Fold) extend(c *forecast, o *order) {
	c.busy = true
	for _, name := range o.Asked.Visit[o.Stop:] {
		region, _ := f.floor.Site.Region(name)
		if distance := region.Distance(c.at); distance > 0 {
			bounds := region.Bounds()
			c.seconds, c.at = c.seconds+c.space.DriveTime(windingRoute*distance), bounds.Min.Lerp(bounds.Max, 0.5)
		}
		c.seconds += o.Asked.Dwell
	}
	if o.Stage == events.Arrived && o.StayFrom != stayNotStarted {
		c.seconds -= min(f.state.Now-o.StayFrom, o.Asked.Dwell)
	}
}

// soonest picks a robot for an order, or returns why the last one tried cannot serve it.
func (f *Fold) soonest(o *order, forecasts []*forecast) (best *forecast, refusal error) {
	region, _ := f.floor.Site.Region(o.Asked.Visit[o.Stop])
	atBest := func(c *forecast) float64 { return c.seconds + c.space.DriveTime(max(0, region.Distance(c.at))) }
	least := math.Inf(1)
	for _, c := range slices.SortedStableFunc(slices.Values(forecasts), func(a, b *forecast) int { return cmp.Compare(atBest(a), atBest(b)) }) {
		if atBest(c) >= least {
			break
		}
		if err := f.canServe(c.robot, o); err != nil {
			refusal = err
			continue
		}
		seconds := c.seconds + c.space.DriveTime(c.space.Roadmap.Distance(c.at, region.Shape))
		if math.IsInf(seconds, 1) {
			seconds = windingRoute * atBest(c) // the middle of its last stop is not free floor
		}
		if seconds < least {
			best, least = c, seconds
		}
	}
	return best, refusal
}

func (f *Fold) canServe(r *robot, o *order) error {
	for _, region := range slices.Compact(slices.Sorted(slices.Values(o.Asked.Visit[o.Stop:]))) {
		if err := r.player.CanServe(region, f.view(r)); err != nil {
			return err
		}
	}
	return nil
}
