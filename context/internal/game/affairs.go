package game

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/ltl"
)

// affairs is a state of the PDDL domain, as one robot's game sees it.
type affairs struct {
	letter ltl.Letter
	own    []deed
	others []deed
	drift  []int // itself, then the states that one action of another's may lead to
}

// deed is an action that is possible in some affairs.
type deed struct {
	action     int
	name       string
	by, region string
	bit        ltl.Letter // zero unless the rules name it
	outcomes   []int
}

// possibleAffairs has the domain's states, or just one for rules that do not name the domain.
func (r *Rules) possibleAffairs() []affairs {
	if len(r.chores) == 0 {
		return []affairs{{drift: []int{0}}}
	}
	bits := map[string]ltl.Letter{}
	for _, p := range r.chores {
		bits[p.String()] = p.bit
	}
	graph := r.floor.Domain
	names, all := graph.ActionNames(), make([]affairs, len(graph.States))
	for i, state := range graph.States {
		a := &all[i]
		a.drift = []int{i}
		for _, fact := range state.Facts {
			a.letter |= bits[fact]
		}
		for _, step := range state.Steps {
			action, name := graph.Actions[step.Action], names[step.Action]
			d := deed{step.Action, name, action.By, action.Region, bits[name], step.Outcomes}
			if action.By == r.robot {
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

// affairsIn is the index of the affairs that a view shows.
func (r *Rules) affairsIn(view View) int {
	if len(r.chores) == 0 {
		return 0
	}
	return view.State
}

func (d *deed) possibleIn(c cell) bool { return d.region == "" || slices.Contains(c.area.In, d.region) }
