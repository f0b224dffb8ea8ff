package ltl

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
)

// phase is the part of a run between two decisions of leaves. A run changes
// phase only finitely often, so only the last one's priorities count.
type phase struct {
	condition bdd.Node  // over the undecided leaves; variable i says that leaf i fails
	leaves    []bdd.Var // that the condition depends on; the others are dropped
	tree      *treeNode // of the condition if the phase lasts, when no safety leaf fails
	counts    []bool    // by leaf: whether the tree looks at its mark
}

// configuration is what a [State] stands for.
type configuration struct {
	phase  *phase
	leaves []leafState // in the order of phase.leaves
	branch []int32     // of phase.tree
}

func (c configuration) appendKey(key []byte) []byte {
	key = appendNumbers(key, []bdd.Node{c.phase.condition})
	for _, s := range c.leaves {
		key = appendNumbers(key, []bdd.Node{s.rest, s.watch})
	}
	return appendNumbers(key, c.branch)
}

// product runs the leaves side by side and gives their marks a priority.
type product struct {
	table    *bdd.Table
	progress *progression
	leaves   []leaf
	forest   *forest
	phases   map[bdd.Node]*phase
	bytes    int // roughly, held by phases and states
}

// newProduct takes the leaves that t has found.
func newProduct(t *translator, treeWork int) product {
	p := product{
		table: t.table, progress: newProgression(newVocabulary(t.pool, t.leaves), t.table),
		forest: newForest(t.table, len(t.leaves), treeWork), phases: map[bdd.Node]*phase{},
	}
	for _, term := range t.leaves {
		p.leaves = append(p.leaves, newLeaf(p.progress, term))
	}
	return p
}

func (p *product) phase(condition bdd.Node) *phase {
	if ph := p.phases[condition]; ph != nil {
		return ph
	}
	ph := &phase{condition: condition, leaves: p.table.Support(condition), counts: make([]bool, len(p.leaves))}
	var safety []bdd.Var
	for _, i := range ph.leaves {
		if p.leaves[i].term.IsSafety() {
			safety = append(safety, i)
		}
	}
	ph.tree = p.forest.node(p.table.Assign(condition, safety, false))
	for _, i := range p.table.Support(ph.tree.condition) {
		ph.counts[i] = true
	}
	p.phases[condition] = ph
	p.bytes += entryBytes + 5*len(p.leaves)
	return ph
}

// settle makes a configuration of the states of all leaves, indexed by leaf:
// it puts the decided ones into the condition and forgets what cannot matter.
func (p *product) settle(ph *phase, states []leafState) configuration {
	if slices.ContainsFunc(ph.leaves, func(i bdd.Var) bool { return states[i].rest.IsConstant() }) {
		ph = p.decide(ph, states)
	}
	c := configuration{phase: ph, leaves: make([]leafState, len(ph.leaves))}
	for k, i := range ph.leaves {
		if c.leaves[k] = states[i]; !ph.counts[i] {
			c.leaves[k].watch = p.leaves[i].candidate(p.progress, states[i].rest)
		}
	}
	return c
}

func (p *product) decide(ph *phase, states []leafState) *phase {
	return p.phase(p.table.Compose(ph.condition, func(i bdd.Var) bdd.Node {
		if rest := states[i].rest; rest.IsConstant() {
			return p.table.Not(rest)
		}
		return p.table.Var(i)
	}))
}

// advance completes a transition from c in which the leaves went to states and
// set the given marks. It does not care how they were found.
func (p *product) advance(c configuration, states []leafState, marked []bool) (next configuration, priority int) {
	next = p.settle(c.phase, states)
	if next.phase.tree == c.phase.tree {
		next.branch = c.branch
	}
	next.branch, priority = p.forest.advance(next.phase.tree, next.branch, marked)
	return next, priority
}
