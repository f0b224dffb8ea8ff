package ltl

import (
	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// pruner simplifies a formula by its own invariants. Beside G !(a & b), the
// goal F (a & b) is false; an automaton would only learn that by trying every
// way to wait.
type pruner struct {
	pool   *nnf.Pool
	table  *bdd.Table // over the atoms
	truths map[*nnf.Term]bdd.Node
	pruned map[pruning]*nnf.Term
}

// pruning is a term in a place where every letter from now on is among given.
type pruning struct {
	term  *nnf.Term
	given bdd.Node
}

// Past these limits the formula is left as it is.
const (
	maxPrunings     = 1 << 16
	maxPruningNodes = 1 << 16
)

// temporal is the truth of a term that is not about the present letter alone.
const temporal bdd.Node = -1

func pruneByInvariants(pool *nnf.Pool, t *nnf.Term) *nnf.Term {
	p := &pruner{pool, bdd.New(maxPruningNodes), map[*nnf.Term]bdd.Node{}, map[pruning]*nnf.Term{}}
	if pruned := p.prune(t, bdd.True); !p.exhausted() {
		return pruned
	}
	return t
}

func (p *pruner) exhausted() bool {
	return p.table.Full() || len(p.pruned) > maxPrunings || p.pool.Exhausted()
}

// truth is the set of letters that satisfy t, or temporal.
func (p *pruner) truth(t *nnf.Term) bdd.Node {
	truth, ok := p.truths[t]
	if ok {
		return truth
	}
	switch truth = temporal; t.Kind {
	case nnf.True, nnf.False:
		truth = bdd.Constant(t.Kind == nnf.True)
	case nnf.Atom:
		truth = p.table.Var(bdd.Var(t.Atom))
	case nnf.NotAtom:
		truth = p.table.Not(p.table.Var(bdd.Var(t.Atom)))
	case nnf.And, nnf.Or:
		if _, later := nnf.Partition(t.Operands, p.isPresent); len(later) == 0 {
			truth = join(p.table, t.Kind, t.Operands, p.truth)
		}
	default:
	}
	p.truths[t] = truth
	return truth
}

func (p *pruner) isPresent(t *nnf.Term) bool { return p.truth(t) != temporal }

func (p *pruner) prune(t *nnf.Term, given bdd.Node) *nnf.Term {
	if p.exhausted() {
		return t
	}
	key := pruning{t, given}
	if p.pruned[key] == nil {
		p.pruned[key] = t // in case simplified negations lead back here
		p.pruned[key] = p.rebuild(t, given)
	}
	return p.pruned[key]
}

func (p *pruner) rebuild(t *nnf.Term, given bdd.Node) *nnf.Term {
	pool := p.pool
	switch {
	case p.isPresent(t):
		switch p.table.And(p.truth(t), given) {
		case bdd.False:
			return pool.False
		case given:
			return pool.True
		}
		return t
	case t.Kind == nnf.Next:
		return pool.Next(p.prune(t.Operands[0], given))
	case t.Kind == nnf.And || t.IsAlways():
		return p.conjunction(conjuncts(t), given)
	case t.Kind == nnf.WeakUntil:
		return pool.WeakUntil(p.prune(t.Operands[0], given), p.prune(t.Operands[1], given))
	}
	return pool.Not(p.prune(pool.Not(t), given))
}

func conjuncts(t *nnf.Term) []*nnf.Term {
	if t.Kind == nnf.And {
		return t.Operands
	}
	return []*nnf.Term{t}
}

// conjunction prunes each of the terms by the invariants among them all.
func (p *pruner) conjunction(terms []*nnf.Term, given bdd.Node) *nnf.Term {
	always, others := nnf.Partition(terms, (*nnf.Term).IsAlways)
	stronger := given
	for _, t := range always {
		invariants, _ := nnf.Partition(conjuncts(t.Operands[0]), p.isPresent)
		stronger = p.table.And(stronger, join(p.table, nnf.And, invariants, p.truth))
	}
	present, later := nnf.Partition(others, p.isPresent)
	parts := []*nnf.Term{p.prune(p.pool.And(present...), stronger)}
	for _, t := range later {
		parts = append(parts, p.prune(t, stronger))
	}
	for _, t := range always {
		invariants, rules := nnf.Partition(conjuncts(t.Operands[0]), p.isPresent)
		body := p.pool.And(p.prune(p.pool.And(invariants...), given), p.prune(p.pool.And(rules...), stronger))
		parts = append(parts, p.pool.Always(body))
	}
	return p.pool.And(parts...)
}
