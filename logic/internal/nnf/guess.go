package nnf

// guessUntils is the closed form of the normalisation: a disjunction, over every
// guess at which U subterms hold infinitely often, of what the guess claims and
// a persistence formula that equals t if it is right and implies t if the claims
// hold. Rules that lift one U at a time can make hundreds of times as many parts.
//
// recurs is the guess so far. It branches only on the U that are still in play.
func (p *Pool) guessUntils(t *Term, recurs map[*Term]bool) *Term {
	g := guess{Pool: p, recurs: recurs, lifted: map[*Term]*Term{}, weakened: map[*Term]*Term{}}
	lifted := g.lift(t)
	if g.open == nil || p.Exhausted() {
		return lifted
	}
	defer delete(recurs, g.open)
	recurs[g.open] = false
	stops := p.guessUntils(t, recurs)
	recurs[g.open] = true
	return p.Or(stops, p.And(p.Always(p.Eventually(g.open)), p.guessUntils(t, recurs)))
}

type guess struct {
	*Pool
	recurs           map[*Term]bool
	open             *Term // the first U met that recurs does not settle
	lifted, weakened map[*Term]*Term
}

// lift turns every x W c with a U inside into x U (c | G x), and weakens the
// last x: the G may start as late as the guess needs to come true.
func (g *guess) lift(t *Term) *Term {
	if t.IsPersistence() {
		return t
	}
	if g.lifted[t] == nil {
		operands := mapTerms(t.Operands, g.lift)
		if t.Kind == WeakUntil {
			g.lifted[t] = g.Until(operands[0], g.Or(operands[1], g.Always(g.weaken(t.Operands[0]))))
		} else {
			g.lifted[t] = g.rebuild(t.Kind, operands)
		}
	}
	return g.lifted[t]
}

// weaken makes a safety formula of t: a U that recurs is as good as a W, and one
// that does not is false from some step on.
func (g *guess) weaken(t *Term) *Term {
	if t.IsSafety() {
		return t
	}
	kind := t.Kind
	if kind == Until {
		recurs, settled := g.recurs[t]
		if !settled && g.open == nil {
			g.open = t
		}
		if !recurs {
			return g.False
		}
		kind = WeakUntil
	}
	if g.weakened[t] == nil {
		g.weakened[t] = g.rebuild(kind, mapTerms(t.Operands, g.weaken))
	}
	return g.weakened[t]
}

// countGuesses counts the U subterms that guessUntils may branch on.
func countGuesses(t *Term) (count int) {
	type place struct {
		term    *Term
		watched bool // inside the first operand of a W
	}
	seen := map[place]bool{}
	var visit func(place)
	visit = func(at place) {
		if seen[at] || at.term.IsSafety() {
			return
		}
		if seen[at] = true; at.watched && isUntil(at.term) {
			count++
		}
		for i, operand := range at.term.Operands {
			visit(place{operand, at.watched || i == 0 && isWeakUntil(at.term)})
		}
	}
	visit(place{t, false})
	return count
}
