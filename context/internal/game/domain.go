package game

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// domainState is a state of the PDDL domain, as one robot's game sees it.
type domainState struct {
	letter ltl.Letter
	own    []action
	others []action
	drift  []int // itself, then the states that one action of another's may lead to
}

// action is one of the domain's, as it is possible in some state.
type action struct {
	index      int
	name       string
	by, region string
	bit        ltl.Letter // zero unless the rules name it
	outcomes   []int
}

// domainStates has the domain's states, or just one for rules that do not name the domain.
func (r *Rules) domainStates() []domainState {
	if len(r.domainAtoms) == 0 {
		return []domainState{{drift: []int{0}}}
	}
	bits := map[string]ltl.Letter{}
	for _, p := range r.domainAtoms {
		bits[p.String()] = p.bit
	}
	graph := r.floor.Domain
	names, all := graph.ActionNames(), make([]domainState, len(graph.States))
	for i, state := range graph.States {
		a := &all[i]
		a.drift = []int{i}
		for _, fact := range state.Facts {
			a.letter |= bits[fact]
		}
		for _, step := range state.Steps {
			declared, name := graph.Actions[step.Action], names[step.Action]
			d := action{step.Action, name, declared.By, declared.Region, bits[name], step.Outcomes}
			if declared.By == r.robot {
				a.own = append(a.own, d)
				continue
			}
			a.others = append(a.others, d)
			for _, next := range step.Outcomes {
				if !slices.Contains(a.drift, next) {
					a.drift = append(a.drift, next)
				}
			}
		}
	}
	return all
}

// domainStateIn is the index of the domain state that a view shows.
func (r *Rules) domainStateIn(view View) int {
	if len(r.domainAtoms) == 0 {
		return 0
	}
	return view.State
}

func (d *action) possibleIn(c cell) bool {
	return d.region == "" || slices.Contains(c.area.In, d.region)
}
