package ltl

import (
	"slices"
	"strings"
)

// Formula is a formula of linear temporal logic. It is immutable, so copies
// may be shared between goroutines. The zero value is true.
type Formula struct{ root *syntax }

// Position is a place in a formula's text. Both numbers count from 1, and
// columns count characters.
type Position struct{ Line, Column int }

type operator uint8

const (
	opTrue operator = iota
	opFalse
	opAtom
	opNot
	opNext
	opEventually
	opAlways
	opUntil
	opWeakUntil
	opRelease
	opStrongRelease
	opAnd
	opXor
	opOr
	opImplies
	opEquivalent
)

var spelling = [...]string{
	opTrue: "true", opFalse: "false",
	opNot: "!", opNext: "X ", opEventually: "F ", opAlways: "G ",
	opUntil: " U ", opWeakUntil: " W ", opRelease: " R ", opStrongRelease: " M ",
	opAnd: " & ", opXor: " xor ", opOr: " | ", opImplies: " -> ", opEquivalent: " <-> ",
}

// syntax is a node of a formula as it was written.
type syntax struct {
	op       operator
	operands []Formula
	atom     Atom
	at       Position // of a parsed atom
}

var truth = &syntax{op: opTrue}

func (f Formula) node() *syntax {
	if f.root == nil {
		return truth
	}
	return f.root
}

func apply(op operator, operands ...Formula) Formula {
	return Formula{&syntax{op: op, operands: operands}}
}

// Prop holds when a is true at the first step.
func Prop(a Atom) Formula {
	return Formula{&syntax{op: opAtom, atom: Atom{a.Name, slices.Clone(a.Args)}}}
}

// Not holds when f does not.
func Not(f Formula) Formula { return apply(opNot, f) }

// And holds when all of fs do; And() is true.
func And(fs ...Formula) Formula { return junction(opAnd, opTrue, fs) }

// Or holds when one of fs does; Or() is false.
func Or(fs ...Formula) Formula { return junction(opOr, opFalse, fs) }

// Implies holds unless a does and b does not.
func Implies(a, b Formula) Formula { return apply(opImplies, a, b) }

// Always holds when f does from every step on.
func Always(f Formula) Formula { return apply(opAlways, f) }

// Eventually holds when f does from some step on.
func Eventually(f Formula) Formula { return apply(opEventually, f) }

// Next holds when f does from the second step on.
func Next(f Formula) Formula { return apply(opNext, f) }

// Until holds when b does from some step on, and a from each earlier one.
func Until(a, b Formula) Formula { return apply(opUntil, a, b) }

func junction(op, empty operator, fs []Formula) Formula {
	switch len(fs) {
	case 0:
		return apply(empty)
	case 1:
		return fs[0]
	}
	return apply(op, slices.Clone(fs)...)
}

// Atoms lists the formula's atoms, each once, in order of first appearance.
func (f Formula) Atoms() []Atom {
	var atoms []Atom
	seen := map[string]bool{}
	f.eachAtom(func(n *syntax) {
		if key := n.atom.String(); !seen[key] {
			seen[key] = true
			atoms = append(atoms, Atom{n.atom.Name, slices.Clone(n.atom.Args)})
		}
	})
	return atoms
}

// Position tells where a first appears in the text that was given to [Parse].
// It is zero if no parsed part of f holds a.
func (f Formula) Position(a Atom) Position {
	var first Position
	f.eachAtom(func(n *syntax) {
		if first == (Position{}) && n.atom.Name == a.Name && slices.Equal(n.atom.Args, a.Args) {
			first = n.at
		}
	})
	return first
}

func (f Formula) eachAtom(visit func(*syntax)) {
	n := f.node()
	if n.op == opAtom {
		visit(n)
	}
	for _, operand := range n.operands {
		operand.eachAtom(visit)
	}
}

// String spells the formula so that [Parse] reads it back. A binary operator
// inside another is always bracketed: few readers know the precedence.
func (f Formula) String() string {
	var text strings.Builder
	f.write(&text)
	return text.String()
}

func (f Formula) write(text *strings.Builder) {
	n := f.node()
	if n.op == opAtom {
		text.WriteString(n.atom.String())
	} else if len(n.operands) < 2 {
		text.WriteString(spelling[n.op])
	}
	for i, operand := range n.operands {
		if i > 0 {
			text.WriteString(spelling[n.op])
		}
		if len(operand.node().operands) < 2 {
			operand.write(text)
			continue
		}
		text.WriteByte('(')
		operand.write(text)
		text.WriteByte(')')
	}
}
