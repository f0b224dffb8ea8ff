package pddl

import (
	"iter"
	"math/bits"
)

// State is the set of a [Task]'s facts that hold, one bit for each. States of
// one task compare with == and serve as map keys; the zero value has no fact.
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

// change is what an outcome of an action does.
type change struct{ deletes, adds []int }

// after returns the bits of the state that c makes of s, in the space of set.
func (s State) after(c change, set []byte) []byte {
	set = append(set[:0], s.bits...)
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
	return set
}
