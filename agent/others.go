package agent

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
)

// stillSpeed is the m/s below which another agent counts as standing.
const stillSpeed = 0.08

// other is an agent in view, with all that is known of it.
type other struct {
	neighbour
	*tracked
	courses []course // On a floor it has at least one.
}

// tracked is what is remembered of an agent while it stays in view.
type tracked struct {
	Who       string
	Which     int
	Pace      float64    // its speed of late
	Stopping  float64    // the belief that it is about to stop
	Crossings []crossing `json:",omitempty"`
}

// crossing is the belief that an agent is about to cross a region's border.
type crossing struct {
	Move events.Move
	P    float64

	seconds float64 // until it would
}

func (o *other) fresh() bool { return o.Age < 0.5 }

// meet takes in the agents perceived this tick, and updates the beliefs about them.
func (a *mind) meet(heard []neighbour, seconds float64) {
	known := a.Tracked
	a.Tracked, a.others = make([]tracked, 0, len(heard)), a.others[:0]
	for _, h := range heard {
		o := other{neighbour: h}
		memory := tracked{Who: h.Name, Which: h.Track, Stopping: belief.Prior}
		if i := slices.IndexFunc(known, func(k tracked) bool { return k.Who == h.Name && k.Which == h.Track }); i >= 0 {
			memory = known[i]
		}
		a.Tracked = append(a.Tracked, memory)
		o.tracked = &a.Tracked[len(a.Tracked)-1]
		a.watchPace(&o, seconds)
		a.watchBorders(&o, seconds)
		a.vehicle.foresee(&o)
		a.others = append(a.others, o)
	}
}

func (a *mind) watchPace(o *other, seconds float64) {
	speed, expected := o.Velocity.Len(), o.Pace
	if len(o.Plan) > 0 {
		expected = o.Plan[0].Dist(o.At) / events.PlanStep
	}
	o.Stopping = round(belief.Update(o.Stopping, belief.Stopping(speed, expected), seconds), 1e4)
	o.Pace = round(o.Pace+min(1, seconds)*(speed-o.Pace), 1e4)
}

// watchBorders keeps a belief for each of an agent's moves that the transition lists and, near
// by, for each of its habits.
func (a *mind) watchBorders(o *other, seconds float64) {
	before := *o.tracked
	o.Crossings = nil
	watch := func(move events.Move) {
		if slices.ContainsFunc(o.Crossings, func(c crossing) bool { return c.Move == move }) {
			return
		}
		if ratio, until, ok := a.vehicle.judge(o, move); ok {
			seen := Evidence{Move: move, At: o.now, Velocity: o.Velocity, Belief: before.beliefIn(move), Elapsed: seconds, Ratio: ratio, Until: until}
			o.Crossings = append(o.Crossings, crossing{move, round(a.parts.Believe(seen), 1e4), until})
		}
	}
	for _, intent := range a.intents() {
		for _, move := range intent.Moves {
			watch(move)
		}
	}
	if o.now.Dist(a.at()) < a.floor.Earshot() {
		for _, move := range a.habits[o.Name] {
			if region, here := a.space.Site.Region(move.Region); here && !region.Contains(o.now) {
				watch(move)
			}
		}
	}
}

func (t *tracked) beliefIn(move events.Move) float64 {
	if i := slices.IndexFunc(t.Crossings, func(c crossing) bool { return c.Move == move }); i >= 0 {
		return t.Crossings[i].P
	}
	return belief.Prior
}

// mattering picks the few agents that could come near a path, nearest first.
func (a *mind) mattering(path []planner.Stage) []*other {
	const near = 0.08 // It is metres beyond the distance to keep.
	type candidate struct {
		*other
		gap float64
	}
	var candidates []candidate
	reach := float64(len(path)) * planner.Step
	for i := range a.others {
		o := &a.others[i]
		player := a.vehicle.player(o)
		keep := player.Distance + near
		if o.now.Dist(a.at()) > keep+reach*(a.space.Speed+max(o.Velocity.Len(), a.space.Speed)) {
			continue
		}
		gap := keep
		for j := range max(1, len(o.courses)) {
			var does behaviour
			if j > 0 {
				does.course = &o.courses[j]
			}
			for k, p := range a.vehicle.predict(o, does, len(path)) {
				gap = min(gap, player.Apart(p, path[k].Pose.Point()))
				if player.Kind != planner.Walker { // Anyone else may stop at once.
					gap = min(gap, player.Apart(o.now, path[k].Pose.Point()))
				}
			}
		}
		if gap < keep {
			candidates = append(candidates, candidate{o, gap - keep})
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.gap, y.gap) })
	var picked []*other
	for _, c := range candidates[:min(len(candidates), planner.MostPlayers)] {
		picked = append(picked, c.other)
	}
	return picked
}
