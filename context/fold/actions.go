package fold

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
)

// act has a robot begin an action, go on with it, or with "" do none.
func (f *Fold) act(r *robot, action string) {
	if action == r.Action {
		return
	}
	if r.Action != "" {
		r.Dropped = r.Action
		f.emit(events.Action{Action: r.Action, By: r.name, Stage: events.Cancelled})
	}
	if r.Action = action; action != "" {
		r.ActionAt = f.state.Now
		f.emit(events.Action{Action: action, By: r.name, Stage: events.Underway})
	}
}

// outcome changes the domain's facts. That of an action which was just called off still
// counts: it may have happened all the same.
func (f *Fold) outcome(from events.Source, o events.Outcome) {
	graph := f.floor.Domain
	name, positive := domain.Literal(o.Action)
	action, known := graph.Action(name)
	switch {
	case len(graph.Actions) == 0:
		f.reject("the fleet has no actions; they come from `pddl:` in its file")
		return
	case !known || !positive:
		f.reject("there is no action %.140q; %s", o.Action, input.Suggest(name, graph.ActionNames()))
		return
	}
	by := graph.Actions[action].By
	r := f.state.Robots[by]
	switch {
	case from.Role == events.RoleRobot && (r == nil || from.Name != by):
		f.reject("%s cannot speak for %s, which is %s's", from.Name, name, by)
		return
	case r != nil && r.Action != name && r.Dropped != name:
		f.reject("%s is not doing %s", by, name)
		return
	}
	next, err := graph.Outcome(f.domainState, action, o.With)
	if err != nil {
		f.reject("%v", err)
		return
	}
	if r != nil {
		if r.Action == name {
			r.player.Finish(f.view(r))
			r.Action = ""
		}
		r.Dropped = ""
	}
	f.emit(events.Action{Action: name, By: by, Stage: events.Done, Changes: graph.Changes(f.domainState, next)})
	f.domainState, f.state.Facts = next, append([]string{}, graph.States[next].Facts...)
	f.notify(fleet.Domain)
}
