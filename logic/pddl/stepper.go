package pddl

import "slices"

// stepper works out what can happen in one state. It reuses its space from call
// to call, and counts its work.
type stepper struct {
	state  State
	before State // the state, while that is the one after a durative action's start
	steps  int   // about one for each fact looked at

	actions []*Action
	change             // of the outcome being put together
	pending [][]effect // the choices that it still has to make, the next one last
	bits    []byte
}

func (s *stepper) passes(t *test) bool {
	s.steps++
	for _, i := range t.holds {
		if s.steps++; s.state.Has(i) == t.any {
			return t.any
		}
	}
	for _, i := range t.fails {
		if s.steps++; s.state.Has(i) != t.any {
			return t.any
		}
	}
	for i := range t.parts {
		if s.passes(&t.parts[i]) == t.any {
			return t.any
		}
	}
	return !t.any
}

// applicable lists the actions that apply, in their order, until the next call.
func (s *stepper) applicable(t *Task) []*Action {
	s.actions = s.actions[:0]
	try := func(candidates []*Action) {
		s.steps++
		for _, a := range candidates {
			if s.passes(&a.precondition) && s.canFinish(a) {
				s.actions = append(s.actions, a)
			}
		}
	}
	try(t.needless)
	for i := range s.state.facts() {
		try(t.needing[i])
	}
	slices.SortFunc(s.actions, func(a, b *Action) int { return a.index - b.index })
	return s.actions
}

// canFinish reports whether an action's later conditions hold once it has started.
func (s *stepper) canFinish(a *Action) bool {
	if a.opening == nil {
		return true
	}
	s.open(a)
	holds := s.passes(&a.opening.condition)
	s.state = s.before
	return holds
}

// open moves to the state after a durative action's start.
func (s *stepper) open(a *Action) {
	s.before = s.state
	s.outcomes(&a.opening.effect, func(bits []byte) { s.state = State{string(bits)} })
}

// results visits the outcomes of a whole action.
func (s *stepper) results(a *Action, visit func(bits []byte)) {
	if a.opening != nil {
		s.open(a)
		defer func() { s.state = s.before }()
	}
	s.outcomes(&a.effect, visit)
}

// outcomes visits the bits of each state that e may lead to, some perhaps more
// than once. The last choice varies fastest.
func (s *stepper) outcomes(e *effect, visit func(bits []byte)) {
	deletes, adds, pending := len(s.deletes), len(s.adds), len(s.pending)
	s.gather(e)
	slices.Reverse(s.pending[pending:])
	if last := len(s.pending) - 1; last < 0 {
		s.bits = s.state.after(s.change, s.bits)
		s.steps += len(s.deletes) + len(s.adds) + len(s.bits)/8
		visit(s.bits)
	} else {
		choice := s.pending[last]
		s.pending = s.pending[:last]
		for i := range choice {
			s.outcomes(&choice[i], visit)
		}
		s.pending = append(s.pending, choice)
	}
	s.deletes, s.adds, s.pending = s.deletes[:deletes], s.adds[:adds], s.pending[:pending]
}

// gather adds the changes and choices of e, and of its parts that are triggered.
func (s *stepper) gather(e *effect) {
	s.deletes, s.adds, s.pending = append(s.deletes, e.deletes...), append(s.adds, e.adds...), append(s.pending, e.choices...)
	for i := range e.parts {
		if part := &e.parts[i]; s.triggers(part) {
			s.gather(part)
		}
	}
}

func (s *stepper) triggers(e *effect) bool {
	if !e.begun {
		return s.passes(&e.when)
	}
	s.state, s.before = s.before, s.state
	holds := s.passes(&e.when)
	s.state, s.before = s.before, s.state
	return holds
}
