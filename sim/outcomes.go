package sim

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
)

// timeActions has each durative action of a robot take its duration, unless the
// scenario says otherwise. One that has a single outcome needs no entry there.
func (s *script) timeActions(graph *domain.Graph) {
	for i, action := range graph.Actions {
		if action.Duration == 0 || action.By == fleet.Operator {
			continue
		}
		name := action.String()
		certain := !slices.ContainsFunc(graph.States, func(state domain.State) bool { return len(state.Outcomes(i)) > 1 })
		if len(s.answers[name]) == 0 && certain {
			s.answers[name] = []fleet.Outcome{{Action: name}}
		}
		for j, answer := range s.answers[name] {
			if answer.After == 0 {
				s.answers[name][j].After = action.Duration
			}
		}
	}
}
