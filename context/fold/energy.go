package fold

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

const (
	detours    = 1.15 // Energy is planned for drives this many times longer than their estimates.
	changeover = 20   // Seconds pass from one robot leaving a charger until the next is on it.
	worthATurn = 15   // A turn at a charger is not cut short, or begun early, for fewer per cent than this.
)

// power is a robot's battery, and how it stands with charging.
type power struct {
	battery  fleet.Battery
	declared bool // The fleet file gives the battery's figures.
	dock     string
	chargers []string

	Flat         bool    // It must charge before it takes another order,
	Needs        float64 `json:",omitempty"` // and to this level, if that is above the usual one.
	GainedAt     float64 `json:",omitempty"` // Its level last rose then.
	DockingUntil float64 `json:",omitempty"`

	Told *events.Errand `json:",omitempty"` // The log last said this of its errands, unless they are over.
}

func newPower(c fleet.Config, r fleet.Robot, before power) power {
	before.battery, before.declared = c.Battery(r.Model)
	before.dock, before.chargers = r.Dock, c.Chargers(r)
	return before
}

// percent is the robot's charge, or zero if it reports none.
func (r *robot) percent() float64 {
	if r.Report == nil {
		return 0
	}
	return float64(r.Report.Power.Percent)
}

// drain is the per cent that some seconds off a charger take.
func (r *robot) drain(seconds float64) float64 { return 100 * seconds / r.battery.Endurance }

func (r *robot) chargeTakes(from, to float64) float64 {
	return max(0, to-from) / 100 * r.battery.Charging
}

// chargerPatience is the seconds on a charger within which the level must rise.
func (r *robot) chargerPatience() float64 { return max(unansweredAfter, r.chargeTakes(0, 5)) }

func (r *robot) nearestCharger(from travel.Place) (seconds float64, at travel.Place) {
	seconds, at = math.Inf(1), from
	for _, charger := range r.chargers {
		if s, there := r.travel().Drive(from, charger); s < seconds {
			seconds, at = s, there
		}
	}
	return seconds, at
}

// wayBack is the per cent that the drive to a charger takes. A robot with none in reach is charged where it stands.
func (f *Fold) wayBack(r *robot, from travel.Place) float64 {
	const mostRemembered = 1 << 14
	key := wayBack{r.travel(), r.dock, from}
	seconds, known := f.waysBack[key]
	if !known {
		if f.waysBack == nil || len(f.waysBack) == mostRemembered {
			f.waysBack = map[wayBack]float64{}
		}
		seconds, _ = r.nearestCharger(from)
		f.waysBack[key] = seconds
	}
	if math.IsInf(seconds, 1) {
		return 0
	}
	return r.drain(detours * seconds)
}

// wayBack holds all that the seconds to the nearest charger depend on. Most trips end in a few places.
type wayBack struct {
	travel *travel.Building
	dock   string
	from   travel.Place
}

// workAgainAt is the level at which a robot that had to charge may take orders again.
func (f *Fold) workAgainAt(r *robot) float64 { return max(f.levels.Charged, r.Needs) }

// chargeEnds is the level at which a stop to charge is over. An errand goes on while nothing else calls.
func (f *Fold) chargeEnds(o *order, r *robot) float64 {
	if o.Order == 0 {
		return max(f.levels.Full, r.Needs)
	}
	return f.levels.Charged
}

// watchBattery notes what a report says of the battery.
func (f *Fold) watchBattery(r *robot, last *events.Report) {
	power := r.Report.Power
	if power.Docked {
		r.DockingUntil = f.state.Now + dockingTakes
	}
	if last == nil || power.Percent > last.Power.Percent {
		r.GainedAt = f.state.Now
	}
	if last == nil || max(power.Percent-last.Power.Percent, last.Power.Percent-power.Percent) > 1 {
		f.state.AssignAt = 0
	}
	if r.Flat && r.percent() >= f.workAgainAt(r) {
		r.Flat, r.Needs, f.state.AssignAt = false, 0, 0
	}
}

// sendToCharge answers an operator who wants a robot charged.
func (f *Fold) sendToCharge(name string) {
	switch r := f.named(name); {
	case r == nil:
	case len(r.chargers) == 0:
		f.reject("%s has nowhere to charge; give it a dock, or a region `charger: true`", name)
	case r.percent() == 0:
		f.reject("%s does not report its battery; send it to the charger's region instead", name)
	default:
		r.Flat, r.Needs, r.Barred, f.state.AssignAt = true, min(100, max(f.levels.Full, r.percent()+1)), nil, 0
		f.emit(events.Notice{Robot: name, Text: fmt.Sprintf("it will charge to %.0f%%, once it and a charger are free", r.Needs)})
	}
}

// need is how badly a robot wants a charger.
type need struct {
	*robot
	spare float64 // It would reach one with so many per cent above its cutoff.
	early bool    // The queue for the chargers would outlast some battery unless it goes now.
}

// shareChargers decides who charges where, the neediest first.
func (f *Fold) shareChargers() {
	var needs []need
	for _, r := range f.robots {
		if r.Errand != nil && f.errandFails(r) {
			f.fail(r.Errand, events.Cancelled, "")
		}
		if r.percent() == 0 {
			continue
		}
		n := need{robot: r, spare: r.percent() - r.battery.Cutoff - f.wayBack(r, r.place())}
		if f.guard(n); !f.immobile(r) {
			needs = append(needs, n)
		}
	}
	if len(needs) == 0 {
		return
	}
	slices.SortStableFunc(needs, func(a, b need) int { return cmp.Compare(f.lasts(a), f.lasts(b)) })
	f.foreseeQueue(needs)
	room := f.room()
	for _, n := range needs {
		idle := n.percent() < f.levels.TopUp && f.atLeisure(n.robot)
		if n.Order != 0 || f.toCharge(n.robot) || !n.Flat && !n.early && !idle || !n.Flat && n.Load != 0 && !idle {
			continue
		}
		charger := f.nearest(n.robot, n.chargers, func(name string) bool { return room[name] > 0 })
		if charger == "" {
			if other := f.yielder(n, needs); other != nil {
				charger = other.Errand.Region
				room[charger]++
				other.Flat, other.Needs = false, 0
				f.release(other.Errand)
			}
		}
		if charger != "" && f.sendOn(n.robot, events.OrderStop{Visit: charger, Do: events.TaskCharge}) {
			room[charger]--
		}
		n.Flat = n.Flat || n.early && f.toCharge(n.robot)
	}
}

// lasts is the seconds until a robot must set out for a charger.
func (f *Fold) lasts(n need) float64 { return (n.spare - f.levels.Reserve) / n.drain(1) }

// toCharge reports whether a robot is on a charger, or on its way to one.
func (f *Fold) toCharge(r *robot) bool {
	o := f.job(r)
	return o != nil && o.stop().Do == events.TaskCharge
}

// guard stops a robot from working when it is down to its reserve, and keeps its battery's alarm.
func (f *Fold) guard(n need) {
	r, dire := n.robot, n.spare < f.levels.Reserve/2
	if o := f.find(r.Order); dire && o != nil && !f.toCharge(r) {
		f.requeue(o, r.name+" must charge")
	}
	r.Flat = r.Flat || r.Order == 0 && n.spare <= f.levels.Reserve && r.percent() < f.levels.Charged
	remedy, charging := "", r.Report.Power.Docked || f.toCharge(r) && f.job(r).Stage == events.Arrived
	allowed := func(charger string) bool { return !dire || r.player.CanServe(charger, f.view(r)) == nil }
	switch {
	case charging || r.Retired || !r.Flat && !dire:
	case len(r.chargers) == 0:
		remedy = "it has no `dock:` and there is no charger, so it must be charged by hand"
	case !f.toCharge(r) && f.nearest(r, r.chargers, allowed) == "":
		remedy = "it cannot be sure to reach " + r.chargers[0]
	case !dire:
	case f.immobile(r):
		remedy = "it " + f.immobility(r)
	case f.toCharge(r):
		remedy = "it goes to " + f.job(r).Region
	default:
		remedy = "it needs a charger"
	}
	if remedy == "" {
		f.clear(r, events.AlarmBattery)
	} else {
		f.raise(r, events.AlarmBattery, fmt.Sprintf("%s's battery is at %.0f%%; %s", r.name, r.percent(), remedy))
	}
}

// foreseeQueue lets robots take turns at their chargers, in the order of their needs. If one's turn
// would come too late, all that are ahead of it must go early.
func (f *Fold) foreseeQueue(needs []need) {
	type place struct {
		freeIn float64
		users  []int
	}
	places := map[string][]place{}
	take := func(chargers []string) (first *place) {
		for _, name := range chargers {
			if places[name] == nil {
				places[name] = make([]place, f.places[name])
			}
			for i := range places[name] {
				if p := &places[name][i]; first == nil || p.freeIn < first.freeIn {
					first = p
				}
			}
		}
		return first
	}
	for _, n := range needs {
		if n.Flat && f.toCharge(n.robot) {
			if p := take([]string{f.job(n.robot).Region}); p != nil {
				p.freeIn += changeover + n.chargeTakes(n.percent(), f.workAgainAt(n.robot))
			}
		}
	}
	for i, n := range needs {
		p := take(n.chargers)
		if p == nil || n.Flat && f.toCharge(n.robot) {
			continue
		}
		// A robot is seldom free just when its turn comes, so the queue must fit in well under its time.
		const caution = 1.5
		if p.users = append(p.users, i); caution*p.freeIn > max(0, f.lasts(n)) {
			for _, ahead := range p.users {
				needs[ahead].early = needs[ahead].percent() <= f.levels.Charged-worthATurn
			}
			p.users = p.users[:0]
		}
		p.freeIn += changeover + n.chargeTakes(n.percent()-n.drain(p.freeIn), f.levels.Charged)
	}
}

// yielder picks the robot that should give its charger up to another, if any: the fullest that may.
func (f *Fold) yielder(n need, needs []need) *robot {
	for _, other := range slices.Backward(needs) {
		if other.Errand == nil || !f.toCharge(other.robot) || !slices.Contains(n.chargers, other.Errand.Region) || n.Barred.has(other.Errand.Region, f.state.Now) {
			continue
		}
		switch ahead := other.spare - n.spare; {
		case !other.Flat && other.percent() >= f.levels.Charged,
			!other.Flat && !other.early && (n.Flat || n.early) && ahead > 0,
			!other.Flat && (n.Flat || n.early) && ahead >= worthATurn,
			n.spare <= f.levels.Reserve && ahead >= worthATurn:
			return other.robot
		}
	}
	return nil
}

// charging reports whether a robot should be on its charger: it has come there to charge, or it
// was found there, has nowhere to go, and is in nobody's way.
func (f *Fold) charging(r *robot) bool {
	if o := f.job(r); o != nil {
		return o.stop().Do == events.TaskCharge && o.Stage == events.Arrived
	}
	if r.Report == nil || !r.Report.Power.Docked || !r.Flat && r.Transition != nil && r.Transition.Plan.Goal != nil {
		return false
	}
	return !slices.ContainsFunc(f.robots, func(other *robot) bool {
		o := f.job(other)
		return o != nil && o.Stage != events.Arrived && o.stop().Do == events.TaskCharge && (o.Region == r.dock || slices.Contains(r.Report.In, o.Region))
	})
}
