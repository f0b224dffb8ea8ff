package traffic

import (
	"slices"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/site"
)

// ensureChart gives r its chart if it has none and the budget allows, and reports whether it has one now.
func (t *Traffic) ensureChart(r *robot) bool {
	if !r.Charted && !t.spent() {
		r.chart, r.Charted = t.chartOf(r), true
		t.work += r.chart.Work
	}
	return r.Charted
}

// chartOf depends on nothing that changes between claims, so that it can be made again after a restart.
func (t *Traffic) chartOf(r *robot) *mapf.Chart {
	plan, from := r.Claim.Plan, r.Claim.Pose.Point()
	var goals []mapf.Goal
	if plan.Goal != nil {
		goals = []mapf.Goal{}
		for _, n := range t.goalNodes(r, r.ground.Roadmap.Terrain(from, plan.Avoid, plan.Detour, r.Claim.Obstacles), from) {
			goals = append(goals, mapf.Goal{Node: n, Cost: t.stoppingCost(r, n)})
		}
	}
	return r.ground.graph().Chart(from, mapf.Limits{Avoid: plan.Avoid, Detour: plan.Detour, Obstacles: r.Claim.Obstacles}, goals)
}

// body is a robot as it stands at the end of its route.
type body struct {
	Name    string
	At      site.Point
	Movable bool `json:",omitempty"`
}

// bodies lists the robots in their order, and then the rest of the floor that held robots keep.
func (t *Traffic) bodies(movable func(*robot) bool) []body {
	bodies := make([]body, 0, len(t.state.Robots))
	for _, r := range t.state.Robots {
		bodies = append(bodies, body{r.Name, r.end(), r.Charted && r.movable() && movable(r)})
	}
	for _, r := range t.state.Robots {
		for i := 0; r.Held && i < r.last(); i++ {
			bodies = append(bodies, body{Name: r.Name, At: r.Steps[i].At})
		}
	}
	return bodies
}

func (t *Traffic) crowdOf(bodies []body) *mapf.Crowd {
	robots := make([]mapf.Robot, len(bodies))
	for i, b := range bodies {
		robots[i] = mapf.Robot{Name: b.Name, Profile: &t.grounds[b.Name].Profile, At: b.At}
		if b.Movable {
			robots[i].Chart = t.byName[b.Name].chart
		}
	}
	zones := mapf.Zones{
		At: func(robot string, p site.Point) (numbers []int) {
			for _, z := range t.zones.at(robot, p) {
				numbers = append(numbers, z.number)
			}
			return numbers
		},
		Personal: func(robot string) bool {
			return slices.ContainsFunc(t.zones.all, func(z *zone) bool { return slices.Contains(z.Robots, robot) })
		},
	}
	for _, z := range t.zones.all {
		zones.Capacity = append(zones.Capacity, z.Capacity)
	}
	return mapf.NewCrowd(robots, zones)
}

// follow adds a crowd's plan to the routes, and returns how many of its moves. Each goes after
// all that conflicts with it, so no wait can be circular, and any beginning of the plan is safe.
func (t *Traffic) follow(plan []mapf.Step) int {
	t.index()
	for i, s := range plan {
		r, whom := t.state.Robots[s.Robot], t.state.Robots[s.For]
		if t.takeSeats(r); !t.seated(r, s.Steps) {
			return i
		}
		t.extend(r, s.Move)
		if r.Arrives = false; r.Claim.Plan.Goal == nil {
			r.On, r.Why = whom.Name, "making way for "+whom.Name
		}
	}
	if len(plan) > 0 {
		t.state.Changes++
	}
	return len(plan)
}

// seated reports whether r's seat is to be had in every zone that some steps enter. A crowd only
// counts who is in a zone, so it may send r back into one before it can change seats.
func (t *Traffic) seated(r *robot, steps []site.Point) bool {
	if len(t.zones.seated) == 0 {
		return true
	}
	present := t.zones.at(r.Name, r.end())
	for _, p := range steps {
		for other, z := range t.conflicts(r, p) {
			if z != nil && other.parked() && !slices.Contains(present, z) {
				return false
			}
		}
	}
	return true
}

func (t *Traffic) extend(r *robot, m *mapf.Move) {
	from, heading := r.last(), r.heading(r.last())
	const straightOn = 0.99999
	if direction(r.end(), m.Steps[0]).Dot(heading) < straightOn {
		r.Steps[from].Corner = true
	}
	for i, p := range m.Steps {
		r.Steps = append(r.Steps, step{At: p, Corner: i < len(m.Steps)-1 && slices.Contains(m.Corners, p)})
	}
	r.ground.measure(r.Steps[from:], heading)
	for i := from + 1; i <= r.last(); i++ {
		own, s := stepRef{r, i}, &r.Steps[i]
		s.enter = r.Steps[i-1].arrive
		for other := range t.conflicts(r, s.At) {
			if !other.parked() && (i == from+1 || !(stepRef{r, i - 1}).waitsFor(other, from+1)) {
				own.waitFor(other)
				s.enter = max(s.enter, other.robot.Steps[other.index+1].arrive+handover)
			}
		}
		s.arrive = s.enter + s.Takes
		t.indexStep(own)
	}
	r.Revised = true
}
