package ltl

import (
	"math/rand/v2"
	"slices"
)

var abc = []Atom{{Name: "a"}, {Name: "b"}, {Name: "c"}}

// lasso is an endless word: after its last letter it goes back to loop.
type lasso struct {
	letters []Letter
	loop    int
}

func (w lasso) after(i int) int {
	if i+1 == len(w.letters) {
		return w.loop
	}
	return i + 1
}

// holds evaluates f at every position, straight from the operators' definitions.
func (w lasso) holds(f Formula, atoms []Atom) []bool {
	n := f.node()
	var x [][]bool
	for _, operand := range n.operands {
		x = append(x, w.holds(operand, atoms))
	}
	bit := slices.IndexFunc(atoms, func(a Atom) bool { return n.op == opAtom && a.String() == n.atom.String() })
	greatest := n.op == opAlways || n.op == opWeakUntil || n.op == opRelease
	values := slices.Repeat([]bool{greatest}, len(w.letters))
	for range 2 { // backwards twice round the loop reaches a fixed point
		for i := len(values) - 1; i >= 0; i-- {
			switch n.op {
			case opAtom:
				values[i] = w.letters[i]>>bit&1 == 1
			case opNext:
				values[i] = x[0][w.after(i)]
			default:
				values[i] = valueAt(n.op, x, i, values[w.after(i)])
			}
		}
	}
	return values
}

func valueAt(op operator, x [][]bool, i int, later bool) bool {
	count := 0
	for _, operand := range x {
		if operand[i] {
			count++
		}
	}
	switch op {
	case opTrue, opAnd:
		return count == len(x)
	case opFalse, opOr:
		return count > 0
	case opNot, opEquivalent:
		return count%2 == 0
	case opXor:
		return count%2 == 1
	case opImplies:
		return !x[0][i] || x[1][i]
	case opEventually:
		return x[0][i] || later
	case opAlways:
		return x[0][i] && later
	case opUntil, opWeakUntil:
		return x[1][i] || x[0][i] && later
	default:
		return x[1][i] && (x[0][i] || later)
	}
}

// run feeds w to a until the run repeats, and returns its states and whether it accepts.
func (w lasso) run(a *Automaton) (states []State, accepted bool, err error) {
	type place struct {
		state State
		at    int
	}
	var priorities []int
	seen := map[place]int{}
	for p := (place{a.Start(), 0}); ; {
		if first, ok := seen[p]; ok {
			return states, slices.Max(priorities[first:])%2 == 0, nil
		}
		seen[p], states = len(priorities), append(states, p.state)
		next, priority, err := a.Step(p.state, w.letters[p.at])
		if err != nil {
			return nil, false, err
		}
		p, priorities = place{next, w.after(p.at)}, append(priorities, priority)
	}
}

func randomLasso(r *rand.Rand, atoms int) lasso {
	w := lasso{letters: make([]Letter, 1+r.IntN(7))}
	for i := range w.letters {
		w.letters[i] = Letter(r.Uint64() & (1<<atoms - 1))
	}
	w.loop = r.IntN(len(w.letters))
	return w
}

var (
	everyOperator = []operator{
		opNot, opNext, opEventually, opEventually, opAlways, opAlways, opUntil, opWeakUntil,
		opRelease, opStrongRelease, opAnd, opAnd, opXor, opOr, opOr, opImplies, opEquivalent,
	}
	safetyOperators = []operator{opNext, opNext, opAlways, opWeakUntil, opRelease, opAnd, opAnd, opOr}
)

// randomFormula draws a formula over abc with about size nodes.
func randomFormula(r *rand.Rand, size int, operators []operator) Formula {
	if size <= 1 {
		atom := Prop(abc[r.IntN(len(abc))])
		switch n := r.IntN(24); {
		case n < 2:
			return apply(operator(n))
		case n < 10:
			return Not(atom)
		}
		return atom
	}
	op := operators[r.IntN(len(operators))]
	if op <= opAlways {
		return apply(op, randomFormula(r, size-1, operators))
	}
	left := r.IntN(size)
	return apply(op, randomFormula(r, left, operators), randomFormula(r, size-1-left, operators))
}
