package ltl

import "slices"

// Negates reports whether an atom occurs in f under a negation, as written or implied. If it
// does not, the atom's being true never makes f false.
func (f Formula) Negates(a Atom) bool {
	_, negated := f.occurrences(a)
	return negated
}

// occurrences tells whether an atom occurs under an even number of negations, and whether under an odd one.
func (f Formula) occurrences(a Atom) (plain, negated bool) {
	n := f.node()
	if n.op == opAtom {
		return n.atom.Name == a.Name && slices.Equal(n.atom.Args, a.Args), false
	}
	for i, operand := range n.operands {
		even, odd := operand.occurrences(a)
		if n.op == opNot || n.op == opImplies && i == 0 {
			even, odd = odd, even
		}
		plain, negated = plain || even, negated || odd
	}
	if n.op == opXor || n.op == opEquivalent {
		return plain || negated, plain || negated
	}
	return plain, negated
}
