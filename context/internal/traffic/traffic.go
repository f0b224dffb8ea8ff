package traffic

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/turns"
)

// samePlace is how many metres from its route's end a robot may stand and still count as there.
const samePlace = 0.1

// Traffic coordinates the robots of one level. It is not safe for concurrent use.
type Traffic struct {
	state    State
	grounds  map[string]*ground // by robot
	zones    zoneMap
	doors    []Door
	byName   map[string]*robot
	visitors map[string][]string // These are the regions that hold each visitor. The caller says them again after a restart.

	// All below is derived from the above.
	steps          *nearby.Index[stepRef]
	indexed        bool // steps and zones hold the present routes
	work, mostWork int  // They are counted from the start of a clock event, as budget.go says.
	forecast       mapf.Forecast
}

// State is what Traffic must remember. It survives a round trip through JSON.
type State struct {
	Robots  []*robot // sorted by name
	Changes int      // counts what might open a way for a robot that has none

	Advanced   float64 `json:",omitempty"` // Crowded robots were last given moves at this time.
	ProgressAt float64 `json:",omitempty"` // One of them last got nearer to its goal than ever at this time.
	LeaveAt    float64 `json:",omitempty"` // No crowded robot is tried for a whole route before then.
	Puzzle     *puzzle `json:",omitempty"`
}

// New returns traffic for robots that drive these spaces, by name, going on from state.
// Robots of the state that have no space are removed.
func New(spaces map[string]*space.Space, zones []turns.Zone, state State) *Traffic {
	t := &Traffic{state: state, grounds: newGrounds(spaces), zones: newZoneMap(zones), byName: map[string]*robot{}}
	widestGap := 0.0
	for _, g := range t.grounds {
		widestGap = max(widestGap, g.widestGap)
	}
	t.steps = nearby.New[stepRef](widestGap)
	for _, r := range state.Robots {
		t.byName[r.Name], r.ground = r, t.grounds[r.Name]
	}
	for _, r := range slices.Clone(state.Robots) {
		if r.ground == nil {
			t.Remove(r.Name)
		} else if r.Charted {
			r.chart = t.chartOf(r)
		}
	}
	if len(spaces) > 1 {
		for _, g := range t.grounds {
			g.graph() // No clock event should have to wait for it.
		}
	}
	if p := state.Puzzle; p != nil && t.stillFits(p) {
		t.resume(p)
	} else {
		t.state.Puzzle = nil
	}
	return t
}

// State returns the state without copying it.
func (t *Traffic) State() State { return t.state }

// Claim replaces a robot's route with the place where it stands. [Traffic.Tick]
// then finds it a way: higher priorities first, and then whoever has waited longest.
func (t *Traffic) Claim(name string, claim events.Claim, priority int, now float64) {
	t.retime()
	t.index()
	r := t.byName[name]
	known := r != nil
	if !known {
		r = &robot{Name: name, Steps: []step{{At: claim.Pose.Point()}}}
		t.byName[name] = r
		t.state.Robots = append(t.state.Robots, r)
		slices.SortFunc(t.state.Robots, func(a, b *robot) int { return cmp.Compare(a.Name, b.Name) })
	}
	here := claim.Pose.Point()
	t.takeSeats(r)
	parked := known && len(r.Steps) == 1 && r.Steps[0].At.Dist(here) < samePlace
	if parked {
		here = r.Steps[0].At // which the others' routes already respect
	}
	since, going := now, pursuit{}
	if r.Claim.Plan.Goal.Equal(claim.Plan.Goal) {
		since, going = r.Since, r.pursuit
	}
	if t.state.Puzzle.holds(r) {
		t.state.Puzzle = nil
	}
	*r = robot{Name: name, ground: t.grounds[name], Claim: claim, Pose: claim.Pose, Priority: priority, Since: since, Held: r.Held,
		Steps: []step{{At: here.Round(millimetre)}}, Revised: true, Seats: r.Seats, pursuit: going}
	t.changed()
	t.noteBeside(r)
	if !parked {
		t.clearAround(r)
	}
	t.link(r)
}

// Stay says for how many seconds a robot will stay at the goal that it has claimed.
func (t *Traffic) Stay(name string, seconds float64) { t.byName[name].Stay = seconds }

// ShutOut returns the goal that a robot has claimed if obstacles, or robots that cannot move, keep it from there.
func (t *Traffic) ShutOut(name string) *events.Goal {
	if r := t.byName[name]; r != nil && r.wantsRoute() && r.Shut {
		return r.Claim.Plan.Goal
	}
	return nil
}

// Progress notes where a robot is, and frees what it has left behind.
func (t *Traffic) Progress(name string, report events.Report) {
	r := t.byName[name]
	if r == nil {
		return
	}
	r.Pose = report.Pose
	if report.Claim != r.Claim.Number {
		return
	}
	for r.Granted > 0 && r.Steps[1].Along <= report.Along+millimetre {
		r.Steps, r.Passed, r.Granted = r.Steps[1:], r.Passed+1, r.Granted-1
		t.indexed = false
	}
}

// Tick plans as much as its budget allows, and returns the grants that have changed, by robot.
// Whatever is left waits for the next.
func (t *Traffic) Tick(now float64) []events.Grant {
	t.work, t.indexed = 0, false // So the work is the same after a restart.
	t.breakTies()
	t.enlist(now)
	t.advance(now)
	t.unjam(now)
	t.routeAll(now)
	t.review(now)
	t.indexed = false // The order in which steps were added must not outlast the event.
	var grants []events.Grant
	for _, r := range t.state.Robots {
		if grant, changed := t.grant(r); changed {
			grants = append(grants, grant)
		}
	}
	return grants
}

func (t *Traffic) changed() {
	t.state.Changes++
	t.indexed = false
}
