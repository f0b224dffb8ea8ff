package sim

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/monitor"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

// mostNoted is how many incidents of each kind a result lists.
const mostNoted = 1000

// referee judges a run. Collisions and rules about places go by the true poses, not by
// what hedge believes; orders and rules with signals go by the log.
type referee struct {
	config   fleet.Config
	world    *world.World
	watchers []watcher
	byTruth  map[ruleID]bool
	robots   map[string]*world.Robot

	outcome       Result
	orders        map[uuid.UUID]int // index into outcome.Orders
	open          int               // orders that have been given and have not ended
	actions       []events.Action   // The script has yet to hear of these, which are robots'.
	confirms      []events.Confirm  // The script has yet to hear that stops await these.
	awaited       map[int]bool      // by order
	recurring     []Order           // Schedules have placed these.
	scripted      []fleet.Order
	touching      map[[2]string]bool
	contacts      map[contact]bool
	crowded       map[string]bool // by the region that holds too many
	ticks, solves histogram
}

type watcher struct {
	robot   string
	monitor *monitor.Monitor
}

type ruleID struct{ robot, rule string }

func newReferee(f *fleet.Fleet, w *world.World) (*referee, error) {
	r := &referee{
		config: f.Config, world: w, byTruth: map[ruleID]bool{}, robots: map[string]*world.Robot{}, orders: map[uuid.UUID]int{}, awaited: map[int]bool{},
		scripted: f.Simulation.Orders, crowded: map[string]bool{},
	}
	for i, robot := range f.Robots {
		r.robots[robot.Name] = w.Robots[i]
		robot.Assume, robot.Guarantee = r.aboutPlaces(robot.Name, robot.Assume), r.aboutPlaces(robot.Name, robot.Guarantee)
		m, err := monitor.New(f.Config, robot, nil)
		if err != nil {
			return nil, err
		}
		r.watchers = append(r.watchers, watcher{robot.Name, m})
	}
	return r, nil
}

func (r *referee) aboutPlaces(robot string, rules []fleet.Rule) []fleet.Rule {
	return slices.DeleteFunc(slices.Clone(rules), func(rule fleet.Rule) bool {
		formula, _ := rule.Formula() // the fleet is valid
		other := slices.ContainsFunc(formula.Atoms(), func(atom ltl.Atom) bool {
			_, _, placed := r.config.At(atom, robot)
			return !placed
		})
		r.byTruth[ruleID{robot, rule.Text}] = !other
		return other
	})
}

// read takes note of a fact of the log.
func (r *referee) read(e events.Event) {
	switch data := e.Data.(type) {
	case events.Order:
		if e.Derived() {
			r.recurring = append(r.recurring, Order{Progress: events.Progress{Request: e.ID}, Asked: data, At: r.world.Time()})
		}
	case events.Notice:
		r.turnAway(e.Cause, data.Text)
	case events.Progress:
		r.follow(data)
	case events.Breach:
		if !r.byTruth[ruleID{data.Robot, data.Rule}] {
			r.note(data)
		}
	case events.Action:
		if data.By != fleet.Operator {
			r.actions = append(r.actions, data)
		}
		if data.Stage == events.Done && len(r.outcome.Actions) < mostNoted {
			r.outcome.Actions = append(r.outcome.Actions, Action{data, r.world.Time()})
		}
	case events.Alarm:
		if data.Kind == events.AlarmRejected {
			r.turnAway(e.Cause, data.Text)
		}
		if !data.Cleared && !data.Acknowledged && len(r.outcome.Alarms) < mostNoted {
			r.outcome.Alarms = append(r.outcome.Alarms, Alarm{data, r.world.Time()})
		}
	}
}

func (r *referee) note(breach events.Breach) {
	if !breach.Over && len(r.outcome.Broken) < mostNoted {
		r.outcome.Broken = append(r.outcome.Broken, Breach{breach, r.world.Time()})
		return
	}
	for i := range r.outcome.Broken {
		if b := &r.outcome.Broken[i]; breach.Over && !b.Over && b.Robot == breach.Robot && b.Rule == breach.Rule {
			b.Over, b.Seconds = true, r.world.Time()-b.At
		}
	}
}

func (r *referee) timed(took time.Duration, d events.Decision) {
	r.ticks.add(took)
	if d.Solve.Status != "" {
		r.solves.add(took)
	}
}

// watch looks at the world as it now is.
func (r *referee) watch() {
	r.watchContacts()
	for _, w := range r.watchers {
		for _, breach := range w.monitor.Observe(func(atom ltl.Atom) bool { return r.holds(atom, w.robot) }, r.world.Time()) {
			r.note(breach)
		}
	}
	for _, region := range r.config.Site.Regions {
		if region.Holds() > 0 {
			r.watchExclusive(region)
		}
	}
}

func (r *referee) holds(atom ltl.Atom, self string) bool {
	agent, name, _ := r.config.At(atom, self)
	in := func(level string, at site.Point) bool {
		region, there := r.world.Level(level).Region(name)
		return there && region.Contains(at)
	}
	if robot := r.robots[agent]; robot != nil {
		return in(robot.Level, robot.Pose.Point())
	}
	return slices.ContainsFunc(r.world.Visitors, func(v world.Visitor) bool { return v.Name == agent && in(v.Level, v.At) })
}

func (r *referee) watchExclusive(region site.Region) {
	var inside []string
	for _, robot := range r.world.Robots {
		if robot.Level == r.config.Level(region.Level) && region.Contains(robot.Pose.Point()) {
			inside = append(inside, robot.Name)
		}
	}
	if crowded := len(inside) > region.Holds(); crowded != r.crowded[region.Name] {
		r.crowded[region.Name] = crowded
		rule := region.Name + " is exclusive"
		if !region.Exclusive {
			rule = fmt.Sprintf("%s has a capacity of %d", region.Name, region.Capacity)
		}
		r.note(events.Breach{Rule: rule, By: inside, Over: !crowded})
	}
}

func (r *referee) result() Result {
	result := r.outcome
	result.Seconds, result.Ticks, result.Solves = r.world.Time(), r.ticks.timing(), r.solves.timing()
	result.Orders, result.Broken = append([]Order{}, result.Orders...), append([]Breach{}, result.Broken...)
	result.Collisions, result.Alarms = append([]Collision{}, result.Collisions...), append([]Alarm{}, result.Alarms...)
	result.Touches = append([]Touch{}, result.Touches...)
	byTime := slices.SortedStableFunc(slices.Values(r.scripted), func(a, b fleet.Order) int { return cmp.Compare(a.At, b.At) })
	for _, o := range byTime[len(result.Orders):] { // never given, as the run ended first
		result.Orders = append(result.Orders, Order{Asked: o.Request(), At: o.At})
	}
	result.Orders = append(result.Orders, r.judgedRecurring()...)
	for i := range result.Broken {
		if b := &result.Broken[i]; !b.Over {
			b.Seconds = result.Seconds - b.At
		}
	}
	return result
}
