package pddl

import (
	"iter"
	"math/bits"
	"slices"
)

// State is the set of a [Task]'s facts that hold, one bit for each. States of
// one task compare with == and serve as map keys; the zero value has no fact.
// To keep one beyond the task's life, use [Task.TrueFacts] and [Task.StateOf].
type State struct{ bits string } // without trailing zero bytes

// Has reports whether the fact with index i in [Task.Facts] holds.
func (s State) Has(i int) bool { return i>>3 < len(s.bits) && s.bits[i>>3]>>(i&7)&1 != 0 }

// facts yields the indexes of the facts that hold, in order.
func (s State) facts() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range len(s.bits) {
			for b := s.bits[i]; b != 0; b &= b - 1 {
				if !yield(i<<3 + bits.TrailingZeros8(b)) {
					return
				}
			}
		}
	}
}

// change is one outcome of an action.
type change struct{ deletes, adds []int }

func (c change) and(other change) change {
	return change{slices.Concat(c.deletes, other.deletes), slices.Concat(c.adds, other.adds)}
}

func (s State) after(c change) State {
	set := append(make([]byte, 0, 128), s.bits...)
	for _, i := range c.deletes {
		if i>>3 < len(set) {
			set[i>>3] &^= 1 << (i & 7)
		}
	}
	for _, i := range c.adds {
		for len(set) <= i>>3 {
			set = append(set, 0)
		}
		set[i>>3] |= 1 << (i & 7)
	}
	for len(set) > 0 && set[len(set)-1] == 0 {
		set = set[:len(set)-1]
	}
	return State{string(set)}
}

// test is a condition without variables: all of its members, or any of them.
// The zero value always holds.
type test struct {
	any          bool
	holds, fails []int // facts
	parts        []test
}

func constant(value bool) test { return test{any: !value} }

func (t *test) size() int { return len(t.holds) + len(t.fails) + len(t.parts) }

func (t *test) is(value bool) bool { return t.size() == 0 && t.any != value }

// add makes part a member, and reports whether that decides t.
func (t *test) add(part test) (decided bool) {
	switch {
	case part.is(t.any):
		*t = part
		return true
	case part.any == t.any || part.size() == 1:
		t.holds, t.fails, t.parts = append(t.holds, part.holds...), append(t.fails, part.fails...), append(t.parts, part.parts...)
	default:
		t.parts = append(t.parts, part)
	}
	return false
}

func (t *test) passes(s State) bool {
	for _, i := range t.holds {
		if s.Has(i) == t.any {
			return t.any
		}
	}
	for _, i := range t.fails {
		if s.Has(i) != t.any {
			return t.any
		}
	}
	for i := range t.parts {
		if t.parts[i].passes(s) == t.any {
			return t.any
		}
	}
	return !t.any
}

// effect is an effect without variables. It makes its change, has those of its
// parts whose when passes, and has one effect out of each choice.
type effect struct {
	when test
	change
	parts   []effect
	choices [][]effect
}

// mostOutcomes bounds the number of changes, up to one past the limit.
func (e *effect) mostOutcomes() int {
	product := 1
	for i := range e.parts {
		product = min(product*e.parts[i].mostOutcomes(), MaxOutcomes+1)
	}
	for _, choice := range e.choices {
		sum := 0
		for i := range choice {
			sum = min(sum+choice[i].mostOutcomes(), MaxOutcomes+1)
		}
		product = min(product*sum, MaxOutcomes+1)
	}
	return product
}

// changes lists what e may do in s; the last choice varies fastest.
func (e *effect) changes(s State) []change {
	certain := change{slices.Clip(e.deletes), slices.Clip(e.adds)}
	choices := e.gather(s, &certain, slices.Clip(e.choices))
	changes := []change{certain}
	for _, choice := range choices {
		var product []change
		for _, before := range changes {
			for i := range choice {
				for _, c := range choice[i].changes(s) {
					product = append(product, before.and(c))
				}
			}
		}
		changes = product
	}
	return changes
}

// gather adds the changes and choices of the parts that are triggered in s.
func (e *effect) gather(s State, certain *change, choices [][]effect) [][]effect {
	for i := range e.parts {
		if part := &e.parts[i]; part.when.passes(s) {
			certain.deletes, certain.adds = append(certain.deletes, part.deletes...), append(certain.adds, part.adds...)
			choices = part.gather(s, certain, append(choices, part.choices...))
		}
	}
	return choices
}
