package nnf

// Kind is a term's outermost operator.
type Kind uint8

// F a is true U a, and G a is a W false.
const (
	True Kind = iota
	False
	Atom
	NotAtom
	And
	Or
	Next
	Until
	WeakUntil
)

// Term is a formula. Its exported fields are for reading only.
type Term struct {
	ID       int // counts from 0 in order of making
	Kind     Kind
	Atom     int     // of an Atom or NotAtom; below 64
	Operands []*Term // in order of ID for And and Or

	shape    shape
	timeless bool // a Boolean combination of limits, whose value no finite prefix changes
	negation *Term

	plain, negated uint64 // the atoms that occur so, as bits
}

// shape tells how U and W nest in a term.
type shape struct{ until, weak, untilInWeak, weakInUntil bool }

func (s shape) dual() shape { return shape{s.weak, s.until, s.weakInUntil, s.untilInWeak} }

func (t *Term) classify() {
	s := &t.shape
	t.timeless = t.IsJunction()
	for _, operand := range t.Operands {
		o := operand.shape
		*s = shape{s.until || o.until, s.weak || o.weak, s.untilInWeak || o.untilInWeak, s.weakInUntil || o.weakInUntil}
		t.timeless = t.timeless && operand.timeless
		t.plain, t.negated = t.plain|operand.plain, t.negated|operand.negated
	}
	switch t.Kind {
	case Atom:
		t.plain = 1 << t.Atom
	case NotAtom:
		t.negated = 1 << t.Atom
	case Until:
		s.until, s.weakInUntil = true, s.weak
	case WeakUntil:
		s.weak, s.untilInWeak = true, s.until
	default:
	}
	t.timeless = t.timeless || t.isLimit()
}

// Literals gives, as bits, the atoms that t has plain and those that it has negated.
func (t *Term) Literals() (plain, negated uint64) { return t.plain, t.negated }

// Mentions reports whether t has one of the atoms whose bits are set.
func (t *Term) Mentions(atoms uint64) bool { return (t.plain|t.negated)&atoms != 0 }

// IsJunction reports whether t is a conjunction or a disjunction.
func (t *Term) IsJunction() bool { return t.Kind == And || t.Kind == Or }

// IsSafety reports whether t has no U: if it fails, a finite prefix shows it.
func (t *Term) IsSafety() bool { return !t.shape.until }

// IsCosafety reports whether t has no W: if it holds, a finite prefix shows it.
func (t *Term) IsCosafety() bool { return !t.shape.weak }

// IsPersistence reports whether t has no U below a W (the class Σ2): if it
// holds, then from some step on only a safety formula is left of it.
func (t *Term) IsPersistence() bool { return !t.shape.untilInWeak }

// IsRecurrence reports whether t has no W below a U (the class Π2), so that its
// negation is a persistence formula.
func (t *Term) IsRecurrence() bool { return !t.shape.weakInUntil }

// IsEventuallyAlways reports whether t is F G x, with G x as its second operand.
func (t *Term) IsEventuallyAlways() bool { return t.isEventually() && t.Operands[1].IsAlways() }

func (t *Term) isAlwaysEventually() bool { return t.IsAlways() && t.Operands[0].isEventually() }

func (t *Term) isLimit() bool { return t.IsEventuallyAlways() || t.isAlwaysEventually() }

func (t *Term) isEventually() bool { return t.Kind == Until && t.Operands[0].Kind == True }

// IsAlways reports whether t is G x, with x as its first operand.
func (t *Term) IsAlways() bool { return t.Kind == WeakUntil && t.Operands[1].Kind == False }

func (t *Term) isConstant() bool { return t.Kind == True || t.Kind == False }

// Partition separates the terms that pass a test from the others.
func Partition(terms []*Term, test func(*Term) bool) (passed, others []*Term) {
	for _, t := range terms {
		if test(t) {
			passed = append(passed, t)
		} else {
			others = append(others, t)
		}
	}
	return passed, others
}
