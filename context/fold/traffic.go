package fold

import (
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// tryAnother is the least seconds between giving up one goal for another that the rules also allow.
const tryAnother = 5

// shutGoals remembers the goals that a robot has been shut out of, for as long as its order and context last.
type shutGoals struct {
	Goals   []site.Point // The latest is last.
	Order   int
	Context []string
	At      float64
}

// watchWay has a robot choose again when traffic finds no way to its goal.
func (f *Fold) watchWay(r *robot) {
	now := r.Transition
	if now == nil {
		return
	}
	if r.Shut.Goals != nil && (r.Shut.Order != now.Order || !slices.Equal(r.Shut.Context, now.Context)) {
		r.Shut = shutGoals{}
	}
	goal, goals := r.traffic.ShutOut(r.name), r.Shut.Goals
	if goal == nil || !goal.Equal(now.Plan.Goal) || len(goals) > 0 && (goals[len(goals)-1] == goal.At || f.state.Now < r.Shut.At+tryAnother) {
		return
	}
	goals = slices.DeleteFunc(slices.Clone(goals), func(p site.Point) bool { return p == goal.At })
	r.Shut = shutGoals{append(goals, goal.At), now.Order, now.Context, f.state.Now}
	r.reconsider()
}

// noteStay tells traffic how long a robot that has just claimed will stand at its goal.
func (f *Fold) noteStay(r *robot) {
	if o := f.job(r); o != nil {
		r.traffic.Stay(r.name, r.stayTakes(o.stop()))
	}
}

// grantRoutes lets doors, lifts and each level's traffic have their turn.
func (f *Fold) grantRoutes() {
	f.workLifts()
	f.showDoors()
	for _, t := range f.traffic {
		for _, grant := range t.Tick(f.state.Now) {
			r := f.state.Robots[grant.Robot]
			f.blameDoors(r, &grant)
			r.Grant = &grant
			f.emit(grant)
		}
	}
	f.workDoors()
}
