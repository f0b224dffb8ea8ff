package nnf

// The rules here pull Boolean structure out of temporal operators where the
// parts then fall into simpler classes, and leave it inside where they would
// not: G (a & b) is one automaton, and G a & G b would be two. No rule moves a
// term into a harder class.

// Next is X t.
func (p *Pool) Next(t *Term) *Term {
	switch {
	case t.isConstant() || t.timeless || p.Exhausted():
		return t
	case t.IsJunction() && !t.IsSafety() && !t.IsCosafety():
		return p.Junction(t.Kind, mapTerms(t.Operands, p.Next))
	}
	return p.intern(Next, 0, t)
}

// Until is a U b.
func (p *Pool) Until(a, b *Term) *Term {
	switch {
	case b.isConstant() || b.timeless || b.isEventually() || a == p.False || a == b || p.Exhausted():
		return b
	case a == p.True:
		return p.eventually(b)
	}
	return p.intern(Until, 0, a, b)
}

// WeakUntil is a W b.
func (p *Pool) WeakUntil(a, b *Term) *Term {
	switch {
	case a.isConstant() || a.timeless || a.IsAlways() || b == p.True || a == b || p.Exhausted():
		return p.Or(a, b)
	case b == p.False:
		return p.always(a)
	}
	return p.intern(WeakUntil, 0, a, b)
}

// Eventually is F t.
func (p *Pool) Eventually(t *Term) *Term { return p.Until(p.True, t) }

// Always is G t.
func (p *Pool) Always(t *Term) *Term { return p.WeakUntil(t, p.False) }

func (p *Pool) eventually(t *Term) *Term {
	switch t.Kind {
	case Until: // F (a U b) = F b
		return p.Eventually(t.Operands[1])
	case Or:
		if together, apart := Partition(t.Operands, (*Term).IsCosafety); len(apart) > 0 {
			return p.Or(append(mapTerms(apart, p.Eventually), p.Eventually(p.Or(together...)))...)
		}
	case And:
		if outside, inside := Partition(t.Operands, isTimeless); len(outside) > 0 {
			return p.And(append(outside, p.Eventually(p.And(inside...)))...)
		}
		if _, others := Partition(t.Operands, (*Term).IsAlways); len(others) == 0 {
			return p.And(mapTerms(t.Operands, p.Eventually)...)
		}
	case WeakUntil:
		if x := t.Operands[0]; t.IsAlways() && x.Kind == Next { // F G X a = F G a
			return p.Eventually(p.Always(x.Operands[0]))
		}
	default:
	}
	return p.intern(Until, 0, p.True, t)
}

func (p *Pool) always(t *Term) *Term {
	switch t.Kind {
	case WeakUntil: // G (a W b) = G (a | b)
		return p.Always(p.Or(t.Operands...))
	case And:
		if together, apart := Partition(t.Operands, (*Term).IsSafety); len(apart) > 0 {
			return p.And(append(mapTerms(apart, p.Always), p.Always(p.And(together...)))...)
		}
	case Or:
		if outside, inside := Partition(t.Operands, isTimeless); len(outside) > 0 {
			return p.Or(append(outside, p.Always(p.Or(inside...)))...)
		}
		if _, others := Partition(t.Operands, (*Term).isEventually); len(others) == 0 {
			return p.Or(mapTerms(t.Operands, p.Always)...)
		}
	case Until:
		if x := t.Operands[1]; t.isEventually() && x.Kind == Next { // G F X a = G F a
			return p.Always(p.Eventually(x.Operands[0]))
		}
	default:
	}
	return p.intern(WeakUntil, 0, t, p.False)
}

func isTimeless(t *Term) bool { return t.timeless }
