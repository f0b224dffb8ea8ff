package pddl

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

// effect is an effect without variables. It makes its change, has those of its
// parts whose when passes, and has one effect out of each choice.
type effect struct {
	when  test
	begun bool // when reads the state before a durative action, and not that after its start
	change
	parts   []effect
	choices [][]effect
}

// mostOutcomes bounds the number of changes, up to one past the limit.
func (e *effect) mostOutcomes() int {
	product := 1
	for i := range e.parts {
		product = min(product*e.parts[i].mostOutcomes(), maxOutcomes+1)
	}
	for _, choice := range e.choices {
		sum := 0
		for i := range choice {
			sum = min(sum+choice[i].mostOutcomes(), maxOutcomes+1)
		}
		product = min(product*sum, maxOutcomes+1)
	}
	return product
}
