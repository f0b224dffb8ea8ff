package fold

import (
	"errors"
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/logic/ltl"
)

// mostPasses bounds how often robots answer each other's signals within one event.
// Rules that would go on for ever are played on at the next.
const mostPasses = 8

// settle plays the game of each robot whose context may have changed.
func (f *Fold) settle() {
	for pass, played := 0, true; played && pass < mostPasses; pass++ {
		played = false
		for _, r := range f.robots {
			if r.Stale && r.Report != nil {
				r.Stale, played = false, true
				f.play(r)
			}
		}
	}
}

func (f *Fold) view(r *robot) game.View {
	return game.View{
		At: r.Report.Pose.Point(), Level: r.level(), In: r.Report.In, State: f.domainState, Action: r.Action, Shut: r.Shut.Goals,
		Holds: func(atom ltl.Atom) bool { return f.presumes(r, atom) },
	}
}

// holds evaluates an atom of a robot's rules.
func (f *Fold) holds(r *robot, atom ltl.Atom) bool {
	if _, _, ok := f.floor.Config.OfLane(atom); ok {
		return r.Follows[atom.String()] || atom.Name != fleet.Follow && slices.Contains(r.Report.Sees, atom.String())
	}
	agent, region, placed := f.floor.Config.At(atom, r.name)
	switch other := f.state.Robots[agent]; {
	case other == r:
		return slices.Contains(r.Report.In, region)
	case other != nil:
		return slices.Contains(other.regions(), region)
	case placed:
		return slices.Contains(f.state.Visitors[agent], region)
	case f.floor.Config.Party(atom, r.name) == fleet.Domain:
		return atom.String() == r.Action || f.floor.Domain.States[f.domainState].Holds(atom.String())
	}
	return f.state.Signals[atom.Name]
}

func (f *Fold) play(r *robot) {
	transition := events.Transition{Robot: r.name}
	goal, view, o := "", f.view(r), f.job(r)
	if o != nil {
		goal, transition.Order, transition.Dwell = o.Region, o.Order, o.stop().Dwell
		if region, _ := f.floor.Region(goal); region.Heading != nil {
			transition.Face = goal
		}
	}
	if r.Transition == nil || r.Transition.Order != transition.Order {
		r.player.Forget()
	}
	turn, err := r.player.Play(goal, view)
	switch {
	case o != nil && errors.Is(err, game.ErrGiveUp):
		f.fail(o, events.Refused, err.Error())
		f.play(r)
		return
	case err != nil:
		r.Transition, r.Aim = nil, nil // so it stands still
		f.act(r, "")
		f.raise(r, events.AlarmLost, r.name+" has no plan: "+err.Error())
	case turn != nil:
		f.take(r, turn, transition)
	}
	if r.Retired {
		return // It may be carried anywhere.
	}
	for _, breach := range r.monitor.Observe(func(atom ltl.Atom) bool { return f.holds(r, atom) }, f.state.Now) {
		f.emit(breach)
	}
}

func (f *Fold) take(r *robot, turn *game.Turn, transition events.Transition) {
	for _, signal := range slices.Sorted(maps.Keys(turn.Signals)) {
		if _, declared := f.floor.Config.Signal(signal); declared {
			f.setSignal(signal, turn.Signals[signal], r.name)
		} else {
			r.follow(signal, turn.Signals[signal])
		}
	}
	if turn.Lost {
		f.raise(r, events.AlarmLost, r.name+" cannot be sure to keep its rules from where it is")
	} else {
		f.clear(r, events.AlarmLost)
	}
	if f.immobile(r) && turn.Action != r.Action {
		turn.Action = "" // It begins nothing until it can move again.
	}
	f.act(r, turn.Action)
	r.Stale = turn.Again
	transition.Edges = turn.Edges
	transition.Context, transition.Plan, transition.Intents, transition.Waiting = turn.Context, turn.Plan, turn.Intents, turn.Waiting
	f.direct(r, transition)
}

// follow sets a car's follow(lane), which is a signal that only the car itself hears of.
func (r *robot) follow(atom string, on bool) {
	if r.Follows == nil {
		r.Follows = map[string]bool{}
	}
	r.Follows[atom] = on
}

func sameTransition(a, b *events.Transition) bool {
	sameIntent := func(a, b events.Intent) bool { return slices.Equal(a.Moves, b.Moves) && a.Plan.Equal(b.Plan) }
	return a != nil && a.Order == b.Order && a.Dwell == b.Dwell && a.Face == b.Face && a.Waiting == b.Waiting && slices.Equal(a.Context, b.Context) &&
		a.Plan.Equal(b.Plan) && slices.EqualFunc(a.Intents, b.Intents, sameIntent)
}
