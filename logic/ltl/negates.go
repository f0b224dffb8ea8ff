package ltl

import "slices"

// Negates reports whether an atom occurs in f under a negation, as written or implied. If it
// does not, the atom's being true never makes f false.
func (f Formula) Negates(a Atom) bool { return f.occurs(a, true) }

func (f Formula) occurs(a Atom, negated bool) bool {
	n := f.node()
	switch n.op {
	case opAtom:
		return !negated && n.atom.Name == a.Name && slices.Equal(n.atom.Args, a.Args)
	case opNot:
		return n.operands[0].occurs(a, !negated)
	case opImplies:
		return n.operands[0].occurs(a, !negated) || n.operands[1].occurs(a, negated)
	}
	both := n.op == opXor || n.op == opEquivalent
	return slices.ContainsFunc(n.operands, func(g Formula) bool { return g.occurs(a, negated) || both && g.occurs(a, !negated) })
}
