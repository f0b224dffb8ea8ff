package ltl

import (
	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// Verdict is what a finite prefix has settled.
type Verdict uint8

// Kept and Broken are certain. Open is the answer whenever neither is.
const (
	Open   Verdict = iota
	Kept           // every continuation is accepted
	Broken         // no continuation is accepted
)

func (v Verdict) String() string { return [...]string{"open", "kept", "broken"}[v] }

// Limits on looking ahead from one obligation; past them its outlook is Open.
const (
	maxLookaheadSteps = 1 << 10
	maxLookaheadNodes = 1 << 15
)

// Verdict tells what the letters that led to s have settled.
//
// The verdict is exact for a safety formula (one with no F, U or M once negations
// are pushed to the atoms) and for its negation. Only if looking ahead takes more
// than 1,024 steps or 2^15 decision nodes does it wait for the letter that
// contradicts the formula outright. Other formulas are judged part by part, so
// one whose parts only contradict each other, such as G a & F !a, may stay Open.
func (a *Automaton) Verdict(s State) Verdict {
	v, ok := a.verdicts[s]
	if !ok {
		v = a.judge(a.states[s])
		a.verdicts[s] = v
	}
	return v
}

func (a *Automaton) judge(c configuration) Verdict {
	fails := map[bdd.Var]bdd.Node{}
	for k, i := range c.phase.leaves {
		if !a.leaves[i].term.IsSafety() {
			continue
		}
		if v := a.outlook(c.leaves[k].rest); v != Open {
			fails[i] = bdd.Constant(v == Broken)
		}
	}
	condition := c.phase.condition
	if len(fails) > 0 {
		scratch := bdd.New(maxLookaheadNodes)
		condition = scratch.Import(a.table, condition, func(i bdd.Var) bdd.Node {
			if value, ok := fails[i]; ok {
				return value
			}
			return scratch.Var(i)
		})
		if scratch.Full() {
			return Open
		}
	}
	switch condition {
	case bdd.True:
		return Kept
	case bdd.False:
		return Broken
	}
	return Open
}

// outlook tells whether every word meets a safety obligation, or none does.
func (a *Automaton) outlook(o bdd.Node) Verdict {
	v, ok := a.outlooks[o]
	if ok {
		return v
	}
	if fails, known := a.runsOut(o, (*bdd.Table).Or); fails {
		v = Broken
	} else if known {
		if fails, known = a.runsOut(o, (*bdd.Table).And); known && !fails {
			v = Kept
		}
	}
	a.outlooks[o] = v
	return v
}

// runsOut joins what is left of o after every word of one length, for longer and
// longer words, until that is false or repeats. Joined by Or it becomes false if
// no word meets o; joined by And, if some word does not.
//
// It works in a table of its own, so that neither the answer nor the room left
// in the automaton depends on what was asked before.
func (a *Automaton) runsOut(o bdd.Node, join func(t *bdd.Table, f, g bdd.Node) bdd.Node) (fails, known bool) {
	scratch := bdd.New(maxLookaheadNodes)
	p := newProgression(a.progress.vocabulary, scratch)
	p.setLetter(func(literal *nnf.Term) bdd.Node { return scratch.Var(p.ofTerm[literal.ID] - 1) })
	o = scratch.Import(a.table, o, scratch.Var)
	seen := map[bdd.Node]bool{}
	for o != bdd.False && !seen[o] && len(seen) < maxLookaheadSteps {
		seen[o] = true
		o = scratch.Quantify(p.after(o), p.readsLetter, join)
	}
	if scratch.Full() {
		return false, false
	}
	return o == bdd.False, o == bdd.False || seen[o]
}
