package pddl

import (
	"context"
	"fmt"
	"slices"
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

// Plan looks for a policy that reaches t's goal. An error wraps [ErrTooLarge],
// or is that ctx ended first.
//
// It explores breadth first, and each time the explored part has doubled it
// asks whether that part holds a plan.
func Plan(ctx context.Context, t *Task, outcomes Outcomes) (policy Policy, found bool, err error) {
	s := &search{task: t, ids: map[State]int32{}}
	return s.run(ctx, outcomes)
}

func (s *search) run(ctx context.Context, outcomes Outcomes) (policy Policy, found bool, err error) {
	s.intern(s.task.initial)
	for expanded, check := 0, 256; ; expanded++ {
		if err := ctx.Err(); err != nil {
			return nil, false, fmt.Errorf("plan over %d states: %w", len(s.states), err)
		}
		complete, full := expanded == len(s.states), len(s.states) > MaxStates || s.bytes > maxSearchBytes
		if complete || full || expanded == check {
			check *= 2
			if chosen := s.solve(ctx, outcomes); chosen[0] != unsolved {
				return s.policy(chosen), true, nil
			}
		}
		switch {
		case complete && !full:
			return nil, false, ctx.Err()
		case full:
			return nil, false, fmt.Errorf("%w: the search passes the limit of %d states or %d MiB; use fewer objects",
				ErrTooLarge, MaxStates, maxSearchBytes>>20)
		}
		s.expand(int32(expanded))
	}
}

// search is the explored part of a task. Goal states are not expanded.
type search struct {
	task    *Task
	states  []State
	ids     map[State]int32
	goals   []int32
	moves   []move
	targets []int32 // of the moves, one after another
	bytes   int
}

// move is an action in a state. Its outcomes are targets[start:end].
type move struct{ from, action, start, end int32 }

// What a state and an outcome cost to keep and to solve, roughly.
const stateBytes, outcomeBytes = 96, 32

func (s *search) intern(state State) int32 {
	id, ok := s.ids[state]
	if !ok {
		id = int32(len(s.states))
		s.ids[state], s.states = id, append(s.states, state)
		s.bytes += stateBytes + len(state.bits)
		if s.task.Goal(state) {
			s.goals = append(s.goals, id)
		}
	}
	return id
}

func (s *search) expand(id int32) {
	state := s.states[id]
	if s.task.Goal(state) {
		return
	}
	for _, a := range s.task.Applicable(state) {
		start := len(s.targets)
		for _, next := range a.Outcomes(state) {
			s.targets = append(s.targets, s.intern(next))
			s.bytes += outcomeBytes
		}
		s.moves = append(s.moves, move{id, int32(a.index), int32(start), int32(len(s.targets))})
		if s.bytes > maxSearchBytes {
			return // the search ends here, so it cannot take this state for complete
		}
	}
}

func (s *search) outcomesOf(m move) []int32 { return s.targets[m.start:m.end] }

// A state's choice is the index of a move, or one of these.
const (
	unsolved int32 = -1
	arrived  int32 = -2
)

// solve chooses a move in each state from which the explored part holds a plan.
func (s *search) solve(ctx context.Context, outcomes Outcomes) (chosen []int32) {
	into := s.movesInto()
	waiting := make([]int32, len(s.moves))
	if outcomes == Adversarial {
		for i, m := range s.moves {
			waiting[i] = m.end - m.start
		}
		return s.regress(into, waiting)
	}
	// One solved outcome is progress, as long as no other is a dead end.
	risky := make([]bool, len(s.moves))
	for ctx.Err() == nil {
		for i := range waiting {
			if waiting[i] = 1; risky[i] {
				waiting[i] = 0
			}
		}
		if chosen = s.regress(into, waiting); chosen[0] == unsolved || !s.markRisky(into, chosen, risky) {
			return chosen
		}
	}
	return []int32{unsolved}
}

// movesInto returns a function that lists the moves with a state as an outcome.
func (s *search) movesInto() func(state int32) []int32 {
	starts := make([]int32, len(s.states)+1)
	for _, to := range s.targets {
		starts[to+1]++
	}
	for i := range s.states {
		starts[i+1] += starts[i]
	}
	moves, free := make([]int32, len(s.targets)), slices.Clone(starts)
	for i, m := range s.moves {
		for _, to := range s.outcomesOf(m) {
			moves[free[to]] = int32(i)
			free[to]++
		}
	}
	return func(state int32) []int32 { return moves[starts[state]:starts[state+1]] }
}

// regress works back from the goals. Move i solves its state once waiting[i]
// of its outcomes are solved; if that is zero, it never does.
func (s *search) regress(into func(int32) []int32, waiting []int32) (chosen []int32) {
	chosen = slices.Repeat([]int32{unsolved}, len(s.states))
	for _, goal := range s.goals {
		chosen[goal] = arrived
	}
	for queue := slices.Clone(s.goals); len(queue) > 0; queue = queue[1:] {
		for _, i := range into(queue[0]) {
			waiting[i]--
			if from := s.moves[i].from; waiting[i] == 0 && chosen[from] == unsolved {
				chosen[from], queue = i, append(queue, from)
			}
		}
	}
	return chosen
}

// markRisky marks the moves that may lead to an unsolved state, or to one with
// only such moves, and reports whether a chosen move is among them.
func (s *search) markRisky(into func(int32) []int32, chosen []int32, risky []bool) (spoilt bool) {
	left := make([]int32, len(s.states))
	for i, m := range s.moves {
		if !risky[i] {
			left[m.from]++
		}
	}
	var dead []int32
	for state, choice := range chosen {
		if choice == unsolved {
			dead = append(dead, int32(state))
		}
	}
	for ; len(dead) > 0; dead = dead[1:] {
		for _, i := range into(dead[0]) {
			if from := s.moves[i].from; !risky[i] {
				risky[i], spoilt = true, spoilt || chosen[from] == i
				if left[from]--; left[from] == 0 && chosen[from] != unsolved {
					dead = append(dead, from)
				}
			}
		}
	}
	return spoilt
}

func (s *search) policy(chosen []int32) Policy {
	var policy Policy
	seen := make([]bool, len(s.states))
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		if id := queue[0]; !seen[id] && chosen[id] != arrived {
			m := s.moves[chosen[id]]
			seen[id], queue = true, append(queue, s.outcomesOf(m)...)
			policy = append(policy, Rule{s.states[id], s.task.actions[m.action]})
		}
	}
	return policy
}
