package pddl

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/packed"
)

// search is the explored part of a task. Goal states have no moves.
type search struct {
	stepper
	task     *Task
	states   *packed.Set // of their bits; the initial one is 0
	expanded int         // the states below this number have all their moves
	goals    []int32
	moves    []move
	targets  packed.Lists // by move: the distinct states that it may lead to
	found    []int        // by action: the states that it was the first to reach

	mostSteps, mostBytes int
}

// move is an action in a state.
type move struct{ from, action int32 }

// What each thing costs to keep and to solve, beside the bits of a state.
const (
	stateBytes, moveBytes, outcomeBytes = 24, 17, 8

	outcomeSteps = 24 // a look-up among the states is seldom in the processor's cache
)

func newSearch(t *Task) *search {
	s := &search{
		task: t, states: packed.NewSet(), targets: packed.NewLists(0, 0), found: make([]int, len(t.actions)),
		mostSteps: maxSearchSteps, mostBytes: maxSearchBytes,
	}
	s.intern([]byte(t.initial.bits))
	return s
}

func (s *search) stateOf(id int32) State { return State{string(s.states.Key(id))} }

func (s *search) intern(bits []byte) (id int32, added bool) {
	if id, added = s.states.Add(bits); added {
		trial := stepper{state: State{string(bits)}}
		if trial.passes(&s.task.goal) {
			s.goals = append(s.goals, id)
		}
		s.steps += trial.steps
	}
	return id, added
}

// expandNext adds the moves of the oldest state without them, as far as the limits allow.
func (s *search) expandNext() {
	from := int32(s.expanded)
	if _, isGoal := slices.BinarySearch(s.goals, from); !isGoal {
		s.state = s.stateOf(from)
		for _, a := range s.applicable(s.task) {
			if s.isSpent() {
				return
			}
			s.addMove(from, a)
		}
	}
	s.expanded++
}

func (s *search) addMove(from int32, a *Action) {
	start := len(s.targets.Items)
	s.results(a, func(bits []byte) {
		to, added := s.intern(bits)
		earlier := s.targets.Items[start:]
		s.steps += outcomeSteps + len(earlier)/8
		if added {
			s.found[a.index]++
		}
		if added || !slices.Contains(earlier, to) {
			s.targets.Items = append(s.targets.Items, to)
		}
	})
	s.targets.End()
	s.moves = append(s.moves, move{from, int32(a.index)})
}

func (s *search) bytesHeld() int {
	return s.states.Bytes() + stateBytes*s.states.Len() + moveBytes*len(s.moves) + outcomeBytes*len(s.targets.Items)
}

// isSpent reports whether exploring must stop.
func (s *search) isSpent() bool { return s.steps > s.mostSteps || s.bytesHeld() > s.mostBytes }

// refusal names the limit that a spent search has passed, and the action most to blame.
func (s *search) refusal() error {
	limit := fmt.Sprintf("%d MiB", s.mostBytes>>20)
	if s.steps > s.mostSteps {
		limit = fmt.Sprintf("%d steps", s.mostSteps)
	}
	found, culprit := map[string]int{}, ""
	for i, a := range s.task.actions {
		if found[a.Name] += s.found[i]; found[a.Name] > found[culprit] {
			culprit = a.Name
		}
	}
	if culprit == "" {
		return fmt.Errorf("%w: the search passes the limit of %s; use fewer objects", ErrTooLarge, limit)
	}
	return fmt.Errorf("%w: the search passes the limit of %s at %d states, %d of them found by the action %q; use fewer objects",
		ErrTooLarge, limit, s.states.Len(), found[culprit], culprit)
}
