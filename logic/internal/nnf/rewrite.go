package nnf

// Rewrite returns a term equivalent to t and nearer to a Boolean combination of
// persistence and recurrence formulas. t must be neither, nor a junction.
//
// In the rules, x[m] is x with a subterm m, and x[r] has r for every m.
// They hold because a term is monotone in its subterms.
func (p *Pool) Rewrite(t *Term) *Term {
	if m := innermostLimit(t); m != nil {
		// x[m] = (m & x[true]) | x[false]
		return p.Or(p.And(m, p.replace(t, m, p.True)), p.replace(t, m, p.False))
	}
	if t.isAlwaysEventually() {
		// G F x[a W b] = G F x[a U b] | (F G a & G F x[true])
		m := outermost(t.Operands[0], isWeakUntil)
		a, b := m.Operands[0], m.Operands[1]
		return p.Or(p.replace(t, m, p.Until(a, b)), p.And(p.Eventually(p.Always(a)), p.replace(t, m, p.True)))
	}
	if t.IsEventuallyAlways() {
		// F G x[a U b] = (G F b & F G x[a W b]) | F G x[false]
		m := outermost(t.Operands[1], isUntil)
		a, b := m.Operands[0], m.Operands[1]
		return p.Or(p.And(p.Always(p.Eventually(b)), p.replace(t, m, p.WeakUntil(a, b))), p.replace(t, m, p.False))
	}
	return p.guessUntils(t, map[*Term]bool{})
}

// EasierNegated reports whether [Pool.Rewrite] makes fewer parts of t's negation than of t.
func (p *Pool) EasierNegated(t *Term) bool {
	return outermost(t, (*Term).isLimit) == nil && countGuesses(p.Not(t)) < countGuesses(t)
}

func isUntil(t *Term) bool { return t.Kind == Until }

func isWeakUntil(t *Term) bool { return t.Kind == WeakUntil }

// innermostLimit finds a G F or F G strictly inside t with no other inside it.
func innermostLimit(t *Term) *Term {
	m := outermost(t, func(s *Term) bool { return s != t && s.isLimit() })
	if m == nil {
		return nil
	}
	if inner := innermostLimit(m); inner != nil {
		return inner
	}
	return m
}

// outermost finds a subterm of t that matches and lies inside no other that does.
func outermost(t *Term, matches func(*Term) bool) *Term {
	var best *Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(s *Term) {
		// A term is made after its operands, so the match with the highest ID is in no other.
		if seen[s] || best != nil && s.ID < best.ID {
			return
		}
		if seen[s] = true; matches(s) {
			best = s
			return
		}
		for _, operand := range s.Operands {
			visit(operand)
		}
	}
	visit(t)
	return best
}
