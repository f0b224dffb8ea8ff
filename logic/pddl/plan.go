package pddl

import (
	"context"
	"fmt"
)

// Outcomes says what a plan may assume about an action with several outcomes.
type Outcomes uint8

const (
	// Adversarial outcomes may always be the worst. A plan for them is strong:
	// it reaches the goal within a bounded number of steps.
	Adversarial Outcomes = iota
	// Fair outcomes all occur if an action is tried in one state often enough.
	// A plan for them is strong-cyclic: it may have to try again.
	Fair
)

// Policy is a plan that branches. It has a rule for each state short of the
// goal that following it can lead to, the initial state's first.
type Policy []Rule

// Rule says what to do in one state.
type Rule struct {
	State  State
	Action *Action
}

// Plan looks for a policy that reaches t's goal. An error is that ctx ended
// first, or wraps [ErrTooLarge] and names the action that found the most states.
//
// It explores breadth first, and each time the explored part has doubled it
// asks whether that part holds a plan.
func Plan(ctx context.Context, t *Task, outcomes Outcomes) (policy Policy, found bool, err error) {
	return newSearch(t).run(ctx, outcomes)
}

func (s *search) run(ctx context.Context, outcomes Outcomes) (policy Policy, found bool, err error) {
	for check := 256; ; check *= 2 {
		for s.expanded < min(check, s.states.Len()) && !s.isSpent() && ctx.Err() == nil {
			s.expandNext()
		}
		chosen, settled := s.solve(ctx, outcomes)
		switch {
		case ctx.Err() != nil:
			return nil, false, fmt.Errorf("plan over %d states: %w", s.states.Len(), ctx.Err())
		case settled && chosen[0] != unsolved:
			return s.policy(chosen), true, nil
		case settled && s.expanded == s.states.Len():
			return nil, false, nil
		case s.isSpent():
			return nil, false, s.refusal()
		}
	}
}
