package ltl

import (
	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// leaf is a small deterministic automaton for a safety or persistence formula.
//
// A safety formula holds unless what is left of it becomes false. A persistence
// formula holds if a safety obligation can be found that implies it and lasts:
// the leaf watches one candidate, and when that fails it sets its mark and takes
// the next. So the formula fails if the mark is set infinitely often.
type leaf struct {
	term  *nnf.Term
	start leafState
}

type leafState struct {
	rest  bdd.Node // what is left of the formula; a constant decides the leaf
	watch bdd.Node // the candidate
}

func newLeaf(p *progression, t *nnf.Term) leaf {
	l := leaf{term: t}
	l.start.rest = p.obligation(t)
	l.start.watch = l.candidate(p, l.start.rest)
	return l
}

// candidate is the safety obligation to watch when rest is left.
func (l *leaf) candidate(p *progression, rest bdd.Node) bdd.Node {
	switch {
	case l.term.IsSafety():
		return bdd.True
	case l.term.IsEventuallyAlways():
		return p.obligation(l.term.Operands[1])
	}
	return p.safePart(rest)
}

// step reads the letter that p is set to.
func (l *leaf) step(p *progression, s leafState) (next leafState, marked bool) {
	next.rest = s.rest
	if !l.term.IsEventuallyAlways() { // which no prefix changes
		next.rest = p.after(s.rest)
	}
	if next.watch = p.after(s.watch); next.watch != bdd.False {
		return next, false
	}
	// Giving the new candidate this letter too keeps a repeated letter from
	// swinging the leaf between a fresh candidate and a doomed one.
	if next.watch = p.after(l.candidate(p, s.rest)); next.watch == bdd.False {
		next.watch = l.candidate(p, next.rest)
	}
	return next, true
}
