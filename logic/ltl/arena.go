package ltl

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
	"github.com/hedgefleet/hedge/logic/parity"
)

// arena is the rules of the game in which two players spell a word, one signal
// at a time. The signals of the letter being spelt are negative variables, on
// top of every obligation, so a move takes a cofactor and letters that come to
// the same are never told apart.
type arena struct {
	product
	owners    []parity.Player // of the signal with variable ^i
	unfolded  []bdd.Node      // by obligation: what is left after any letter, plus one
	fresh     map[freshWatch]bdd.Node
	decisions map[decision]*phase
	steps     int // of work; see [allowance]

	// Space for the positions in hand, so that a move allocates nothing.
	scratch, nextWatches []bdd.Node
	branch, nextBranch   []int32
}

type freshWatch struct {
	leaf bdd.Var
	rest bdd.Node
}

// newArena takes the atoms' numbers in the order they are chosen, and who chooses each.
func newArena(t *translator, order []int, owners []parity.Player, treeWork int) *arena {
	a := &arena{product: newProduct(t, treeWork), fresh: map[freshWatch]bdd.Node{}, decisions: map[decision]*phase{}}
	signals := make([]bdd.Var, len(order))
	for i, atom := range slices.Backward(order) {
		signals[atom], a.owners = ^bdd.Var(len(a.owners)), append(a.owners, owners[i])
	}
	a.progress.setLetter(func(literal *nnf.Term) bdd.Node { return a.table.Var(signals[literal.Atom]) })
	return a
}

func (a *arena) start(condition bdd.Node) position {
	p := position{phase: a.phase(condition)}
	for _, i := range p.phase.leaves {
		p.rests = append(p.rests, a.leaves[i].start.rest)
	}
	return a.decided(p)
}

// unfold is [progression.after], remembered.
func (a *arena) unfold(o bdd.Node) bdd.Node {
	if o.IsConstant() {
		return o
	}
	if missing := int(o) + 1 - len(a.unfolded); missing > 0 {
		a.unfolded = append(a.unfolded, make([]bdd.Node, missing)...)
	}
	if a.unfolded[o] == 0 {
		x, low, high := a.table.Split(o)
		left := a.table.If(a.progress.afterVar(x), a.unfold(high), a.unfold(low))
		a.unfolded[o] = left + 1
	}
	return a.unfolded[o] - 1
}

// signal finds the next signal that matters, unless the letter is complete.
func (a *arena) signal(p position) (v bdd.Var, found bool) {
	for _, o := range p.rests {
		v = min(v, a.table.Top(o))
	}
	for _, o := range p.watches {
		v = min(v, a.table.Top(o))
	}
	return v, v < 0
}

// choose returns the positions after the next signal v is set to false and to true.
func (a *arena) choose(p position, v bdd.Var) (off, on position) {
	off, on = p, p
	off.rests, on.rests = a.cofactors(p.rests, v)
	off.watches, on.watches = a.cofactors(p.watches, v)
	return a.decided(off), a.decided(on)
}

func (a *arena) cofactors(obligations []bdd.Node, v bdd.Var) (low, high []bdd.Node) {
	n := len(obligations)
	both := a.room(2 * n)
	for i, o := range obligations {
		both[i], both[n+i] = a.table.Cofactors(o, v)
	}
	return both[:n:n], both[n:]
}

// decided moves to the next phase if some leaf is decided.
func (a *arena) decided(p position) position {
	if !slices.ContainsFunc(p.rests, bdd.Node.IsConstant) {
		return p
	}
	ph := p.phase
	for k, i := range p.phase.leaves {
		if rest := p.rests[k]; rest.IsConstant() {
			ph = a.given(ph, i, rest == bdd.False)
		}
	}
	next := position{phase: ph, rests: a.room(len(ph.leaves))}
	for k, i := range ph.leaves {
		next.rests[k] = p.rest(i)
	}
	return next
}

type decision struct {
	from  *phase
	leaf  bdd.Var
	fails bool
}

func (a *arena) given(ph *phase, leaf bdd.Var, fails bool) *phase {
	d := decision{ph, leaf, fails}
	next := a.decisions[d]
	if next == nil {
		next = a.phase(a.table.Assign(ph.condition, []bdd.Var{leaf}, fails))
		a.decisions[d] = next
		a.bytes += entryBytes
	}
	a.steps += positionSteps
	return next
}

// nextLetter ends a complete letter and begins another. The priority is that of
// the highest node whose supposition has failed; there the branch turns to the
// next child.
func (a *arena) nextLetter(p position) (next position, priority int) {
	next = position{phase: p.phase, branch: a.nextBranch[:0], watches: a.nextWatches[:0]}
	n, watches := p.phase.tree, p.watches
	priority = a.forest.priority(n)
	var turn int32
	for _, i := range p.branch {
		kept := watches[:len(n.stops[i])]
		if slices.Contains(kept, bdd.False) {
			turn = (i + 1) % int32(len(n.stops))
			break
		}
		next.branch, next.watches = append(next.branch, i), append(next.watches, kept...)
		n, watches = a.forest.child(n, i), watches[len(kept):]
		priority--
	}
	for ; len(n.stops) > 0; n, turn = a.forest.child(n, turn), 0 {
		next.branch = append(next.branch, turn)
		for _, leaf := range n.stops[turn] {
			next.watches = append(next.watches, a.watch(freshWatch{leaf, p.rest(leaf)}))
		}
	}
	for i, o := range next.watches {
		next.watches[i] = a.unfold(o)
	}
	a.nextBranch, a.nextWatches = next.branch, next.watches
	next.rests = a.room(len(p.rests))
	for k, i := range p.phase.leaves {
		if next.rests[k] = p.rests[k]; !a.leaves[i].term.IsEventuallyAlways() { // which no prefix changes
			next.rests[k] = a.unfold(p.rests[k])
		}
	}
	return a.decided(next), priority
}

func (a *arena) watch(w freshWatch) bdd.Node {
	o, ok := a.fresh[w]
	if !ok {
		o = a.leaves[w.leaf].candidate(a.progress, w.rest)
		a.fresh[w] = o
	}
	return o
}
