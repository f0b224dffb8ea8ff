package ltl

import (
	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// translator splits a formula into leaves and a Boolean condition on them.
type translator struct {
	pool       *nnf.Pool
	table      *bdd.Table
	numbers    map[string]int // of the formula's atoms
	terms      map[*syntax]*nnf.Term
	conditions map[*nnf.Term]bdd.Node
	leaves     []*nnf.Term
}

func newTranslator(atoms []Atom, rewriting, nodes int) *translator {
	t := &translator{
		pool: nnf.NewPool(rewriting), table: bdd.New(nodes),
		numbers: map[string]int{}, terms: map[*syntax]*nnf.Term{}, conditions: map[*nnf.Term]bdd.Node{},
	}
	for i, atom := range atoms {
		t.numbers[atom.String()] = i
	}
	return t
}

// fault reports the limit that makes the translation worthless, if one is passed.
func (t *translator) fault() error {
	switch {
	case len(t.leaves) > maxLeaves:
		return errTooManyLeaves
	case t.pool.Exhausted():
		return errRewriting
	case t.table.Full():
		return errCondition
	}
	return nil
}

// split is [translator.condition] for a whole formula, within the limits.
func (t *translator) split(f *nnf.Term) (bdd.Node, error) {
	condition := t.condition(f)
	return condition, t.fault()
}

// term puts f in negation normal form.
func (t *translator) term(f Formula) *nnf.Term {
	n := f.node()
	if t.terms[n] == nil {
		operands := make([]*nnf.Term, len(n.operands))
		for i, operand := range n.operands {
			operands[i] = t.term(operand)
		}
		t.terms[n] = t.combine(n, operands)
	}
	return t.terms[n]
}

func (t *translator) combine(n *syntax, x []*nnf.Term) *nnf.Term {
	p := t.pool
	switch n.op {
	case opTrue:
		return p.True
	case opFalse:
		return p.False
	case opAtom:
		return p.Atom(t.numbers[n.atom.String()])
	case opNot:
		return p.Not(x[0])
	case opNext:
		return p.Next(x[0])
	case opEventually:
		return p.Eventually(x[0])
	case opAlways:
		return p.Always(x[0])
	case opUntil:
		return p.Until(x[0], x[1])
	case opWeakUntil:
		return p.WeakUntil(x[0], x[1])
	case opRelease:
		return p.Not(p.Until(p.Not(x[0]), p.Not(x[1])))
	case opStrongRelease:
		return p.Not(p.WeakUntil(p.Not(x[0]), p.Not(x[1])))
	case opAnd:
		return p.And(x...)
	case opOr:
		return p.Or(x...)
	case opImplies:
		return p.Or(p.Not(x[0]), x[1])
	case opEquivalent:
		return t.xor(p.Not(x[0]), x[1])
	default:
		odd := x[0]
		for _, operand := range x[1:] {
			odd = t.xor(odd, operand)
		}
		return odd
	}
}

func (t *translator) xor(a, b *nnf.Term) *nnf.Term {
	p := t.pool
	return p.Or(p.And(a, p.Not(b)), p.And(p.Not(a), b))
}

// condition expresses f as a function in which variable i says that leaf i
// fails. A formula and its negation share a leaf.
func (t *translator) condition(f *nnf.Term) bdd.Node {
	c, ok := t.conditions[f]
	if ok || t.fault() != nil {
		return c
	}
	switch {
	case f.Kind == nnf.True || f.Kind == nnf.False:
		c = bdd.Constant(f.Kind == nnf.True)
	case f.IsSafety():
		c = t.addLeaf(f)
	case f.IsCosafety():
		c = t.table.Not(t.condition(t.pool.Not(f)))
	case f.IsJunction():
		c = t.junction(f)
	case f.IsPersistence():
		c = t.addLeaf(f)
	case f.IsRecurrence() || t.pool.EasierNegated(f):
		c = t.table.Not(t.condition(t.pool.Not(f)))
	default:
		c = t.condition(t.pool.Rewrite(f))
	}
	t.conditions[f] = c
	return c
}

func (t *translator) addLeaf(f *nnf.Term) bdd.Node {
	t.leaves = append(t.leaves, f)
	return t.table.Not(t.table.Var(bdd.Var(len(t.leaves) - 1)))
}

// junction makes one leaf of all the safety operands and one of the co-safety
// ones: within a leaf, obligations that amount to the same are the same state.
func (t *translator) junction(f *nnf.Term) bdd.Node {
	safety, rest := nnf.Partition(f.Operands, (*nnf.Term).IsSafety)
	cosafety, rest := nnf.Partition(rest, (*nnf.Term).IsCosafety)
	parts := append([]*nnf.Term{t.pool.Junction(f.Kind, safety), t.pool.Junction(f.Kind, cosafety)}, rest...)
	for _, part := range parts {
		t.condition(part) // numbers the leaves in the order they were written
	}
	return join(t.table, f.Kind, parts, t.condition)
}

// join is the conjunction or disjunction of the terms' values. It starts from
// the last, whose variables tend to be lowest, so that each step is short.
func join(table *bdd.Table, kind nnf.Kind, terms []*nnf.Term, value func(*nnf.Term) bdd.Node) bdd.Node {
	result, decisive, add := bdd.True, bdd.False, table.And
	if kind == nnf.Or {
		result, decisive, add = bdd.False, bdd.True, table.Or
	}
	for i := len(terms) - 1; i >= 0 && result != decisive; i-- {
		result = add(value(terms[i]), result)
	}
	return result
}
