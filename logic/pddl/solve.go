package pddl

import (
	"context"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/packed"
)

// A state's choice is the index of a move, or one of these.
const (
	unsolved int32 = -1
	arrived  int32 = -2
)

// solve chooses a move in each state from which the explored part holds a plan.
// Fair outcomes can take a round for each state, so it gives up, unsettled, once
// ctx ends or it is a quarter past the limit on steps.
func (s *search) solve(ctx context.Context, outcomes Outcomes) (chosen []int32, settled bool) {
	if len(s.goals) == 0 {
		return []int32{unsolved}, true
	}
	into := s.targets.Transposed(s.states.Len())
	waiting := make([]int32, len(s.moves))
	if outcomes == Adversarial {
		for i := range s.targets.Len() {
			waiting[i] = int32(len(s.targets.At(i)))
		}
		return s.regress(into, waiting), true
	}
	// One solved outcome is progress, as long as no other is a dead end.
	risky := make([]bool, len(s.moves))
	for ctx.Err() == nil && s.steps <= s.mostSteps+s.mostSteps/4 {
		for i := range waiting {
			if waiting[i] = 1; risky[i] {
				waiting[i] = 0
			}
		}
		if chosen = s.regress(into, waiting); chosen[0] == unsolved || !s.markRisky(into, chosen, risky) {
			return chosen, true
		}
	}
	return nil, false
}

// regress works back from the goals, by the moves into each state. Move i solves
// its state once waiting[i] of its outcomes are solved; if that is zero, it never does.
func (s *search) regress(into packed.Lists, waiting []int32) (chosen []int32) {
	s.steps += 2 * (s.states.Len() + len(into.Items))
	chosen = slices.Repeat([]int32{unsolved}, s.states.Len())
	for _, goal := range s.goals {
		chosen[goal] = arrived
	}
	for queue := slices.Clone(s.goals); len(queue) > 0; queue = queue[1:] {
		for _, i := range into.At(queue[0]) {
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
func (s *search) markRisky(into packed.Lists, chosen []int32, risky []bool) (spoilt bool) {
	left := make([]int32, s.states.Len())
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
		for _, i := range into.At(dead[0]) {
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
	seen := make([]bool, s.states.Len())
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		if id := queue[0]; !seen[id] && chosen[id] != arrived {
			seen[id], queue = true, append(queue, s.targets.At(chosen[id])...)
			policy = append(policy, Rule{s.stateOf(id), s.task.actions[s.moves[chosen[id]].action]})
		}
	}
	return policy
}
