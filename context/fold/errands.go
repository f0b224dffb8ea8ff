package fold

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// parkAfter is the seconds for which a robot stays where its work has left it, in case more comes.
const parkAfter = 10

// survey notes the regions to which robots go on errands, and how many each holds.
func (f *Fold) survey() {
	f.places, f.levels = map[string]int{}, f.floor.Config.ChargeLevels()
	docks, gap := map[string]bool{}, 0.0
	for _, r := range f.robots {
		docks[r.dock], gap = true, max(gap, r.space.Gap(&r.space.Profile))
	}
	for _, region := range f.floor.Config.Site.Regions {
		if region.Parking {
			f.parking = append(f.parking, region.Name)
		}
		if region.Parking || region.Charger || docks[region.Name] {
			size := region.Bounds().Max.Sub(region.Bounds().Min)
			fit := max(1, math.Floor(size.X/(2*gap))) * max(1, math.Floor(size.Y/(2*gap))) // This leaves aisles between them.
			f.places[region.Name] = min(cmp.Or(region.Holds(), int(fit)), len(f.robots))
		}
	}
}

// room counts the places in each such region that are neither promised nor taken. An idle robot
// keeps its place to park, but not a charger, from which traffic sends it aside.
func (f *Fold) room() map[string]int {
	room := make(map[string]int, len(f.places))
	for name, places := range f.places {
		room[name] = places
	}
	for _, r := range f.robots {
		o := f.job(r)
		if o != nil && (o.Order == 0 || o.Stage == events.Arrived || f.toCharge(r)) {
			room[o.Region]--
		}
		for _, name := range r.regions() {
			if (o == nil || o.Region != name) && (f.immobile(r) || o == nil && slices.Contains(f.parking, name) && !slices.Contains(r.chargers, name)) {
				room[name]--
			}
		}
	}
	return room
}

// nearest returns the region, among those that suit, that a robot would reach first, or "".
func (f *Fold) nearest(r *robot, regions []string, suits func(string) bool) (best string) {
	least, from := math.Inf(1), r.place()
	for _, name := range regions {
		if suits(name) && !r.Barred.has(name, f.state.Now) {
			if seconds, _ := r.travel().Drive(from, name); seconds < least {
				best, least = name, seconds
			}
		}
	}
	return best
}

// sendOn gives a robot an errand, unless its rules forbid it.
func (f *Fold) sendOn(r *robot, stop events.OrderStop) bool {
	if r.player.CanServe(stop.Visit, f.view(r)) != nil {
		r.Barred.add(stop.Visit, f.state.Now)
		f.state.AssignAt = 0
		return false
	}
	f.begin(newOrder(events.Order{Stops: []events.OrderStop{stop}}), r)
	return true
}

// errandFails reports whether a robot should try elsewhere. For its only charger it goes on trying.
func (f *Fold) errandFails(r *robot) bool {
	o := r.Errand
	if f.immobile(r) {
		if o.Stage != events.Arrived && f.state.Now-r.MobileAt >= reassignAfter {
			f.release(o)
		}
		return false
	}
	if !f.toCharge(r) {
		return f.state.Now-r.ProgressAt >= handOverAfter
	}
	return r.alarmed(events.AlarmStuck) && f.nearest(r, r.chargers, func(name string) bool { return name != o.Region }) != ""
}

// atLeisure reports whether a robot has no order, and nothing that its rules send it to do.
func (f *Fold) atLeisure(r *robot) bool {
	return r.Order == 0 && r.Action == "" && r.Transition != nil && (r.Errand != nil || !r.Stale && r.Transition.Plan.Goal == nil && r.Transition.Waiting == "")
}

// park sends idle robots to places to park. Each goes once, so that it does not return to where
// traffic or its rules have just moved it from.
func (f *Fold) park() {
	if len(f.parking) == 0 {
		return
	}
	room, sent := f.room(), 0
	for _, r := range f.robots {
		if r.Parked || r.Errand != nil || r.Flat || f.immobile(r) || !f.atLeisure(r) || f.state.Now-r.IdleFrom < parkAfter || sent == mostStarts {
			continue
		}
		if slices.ContainsFunc(r.Report.In, func(name string) bool { return name == r.dock || slices.Contains(f.parking, name) }) {
			continue
		}
		if name := f.nearest(r, f.parking, func(name string) bool { return room[name] > 0 }); name != "" && f.sendOn(r, events.OrderStop{Visit: name}) {
			room[name]--
			sent++
		}
	}
}

// tellErrands logs what has changed in robots' errands, so that a status can be told from the log alone.
func (f *Fold) tellErrands() {
	for _, r := range f.robots {
		now := events.Errand{Robot: r.name, Flat: r.Flat}
		if o := f.job(r); o != nil && (o.Order == 0 || f.charging(r)) {
			now.Region, now.Do, now.Charging = o.Region, o.stop().Do, f.charging(r)
		}
		switch {
		case r.Told == nil && now.Over(), r.Told != nil && *r.Told == now:
			continue
		case now.Over():
			r.Told = nil
		default:
			r.Told = new(now)
		}
		f.emit(now)
	}
}
