package sim

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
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

// answer schedules the outcome of an action that a robot has begun, or withdraws that of one
// that has ended otherwise.
func (s *script) answer(action events.Action, now float64) {
	s.requests = slices.DeleteFunc(s.requests, func(r request) bool {
		outcome, ok := r.data.(events.Outcome)
		return ok && outcome.Action == action.Action
	})
	if answers := s.answers[action.Action]; action.Stage == events.Underway && len(answers) > 0 {
		s.schedule(now+answers[0].After, events.Outcome{Action: action.Action, With: answers[0].With})
		s.answers[action.Action] = answers[min(1, len(answers)-1):]
	}
}

func (r *referee) takeActions() []events.Action {
	actions := r.actions
	r.actions = nil
	return actions
}
