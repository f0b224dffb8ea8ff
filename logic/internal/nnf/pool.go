package nnf

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Pool makes terms. It is not safe for concurrent use.
type Pool struct {
	True, False *Term

	terms  map[string]*Term
	key    []byte
	budget int
}

// NewPool returns a pool that may spend one unit of budget on each term it is
// asked for and on each of its operands.
func NewPool(budget int) *Pool {
	p := &Pool{terms: map[string]*Term{}, budget: budget}
	p.True, p.False = p.intern(True, 0), p.intern(False, 0)
	p.True.negation, p.False.negation = p.False, p.True
	return p
}

// Exhausted reports whether the budget has run out. From then on the pool's
// results mean nothing.
func (p *Pool) Exhausted() bool { return p.budget < 0 }

// Len is the number of terms, which is above every ID.
func (p *Pool) Len() int { return len(p.terms) }

func (p *Pool) intern(kind Kind, atom int, operands ...*Term) *Term {
	if p.budget -= 1 + len(operands); p.Exhausted() {
		return p.False
	}
	p.key = binary.AppendUvarint(append(p.key[:0], byte(kind)), uint64(atom))
	for _, operand := range operands {
		p.key = binary.AppendUvarint(p.key, uint64(operand.ID))
	}
	t, ok := p.terms[string(p.key)]
	if !ok {
		t = &Term{ID: len(p.terms), Kind: kind, Atom: atom, Operands: slices.Clone(operands)}
		t.classify()
		p.terms[string(p.key)] = t
	}
	return t
}

// Atom is the proposition with the given number.
func (p *Pool) Atom(number int) *Term { return p.intern(Atom, number) }

// Not is the negation of t, in which U and W have changed places.
func (p *Pool) Not(t *Term) *Term {
	if t.negation == nil {
		n := p.negate(t)
		t.negation = n
		// If n came out simpler than t, then t is a needlessly hard negation of it.
		if n.negation == nil && n.shape == t.shape.dual() {
			n.negation = t
		}
	}
	return t.negation
}

func (p *Pool) negate(t *Term) *Term {
	negated := mapTerms(t.Operands, p.Not)
	switch t.Kind {
	case Atom:
		return p.intern(NotAtom, t.Atom)
	case NotAtom:
		return p.Atom(t.Atom)
	case And:
		return p.Or(negated...)
	case Or:
		return p.And(negated...)
	case Next:
		return p.Next(negated[0])
	case Until:
		return p.WeakUntil(negated[1], p.And(negated...))
	default:
		return p.Until(negated[1], p.And(negated...))
	}
}

// And is the conjunction of terms.
func (p *Pool) And(terms ...*Term) *Term { return p.Junction(And, terms) }

// Or is the disjunction of terms.
func (p *Pool) Or(terms ...*Term) *Term { return p.Junction(Or, terms) }

// Junction joins terms by kind, which is And or Or.
func (p *Pool) Junction(kind Kind, terms []*Term) *Term {
	neutral, decisive := p.True, p.False
	if kind == Or {
		neutral, decisive = decisive, neutral
	}
	flat := make([]*Term, 0, len(terms))
	for _, t := range terms {
		if t.Kind == kind {
			flat = append(flat, t.Operands...)
		} else if t != neutral {
			flat = append(flat, t)
		}
	}
	slices.SortFunc(flat, byID)
	flat = slices.Compact(flat)
	for _, t := range flat {
		if t == decisive || holdsNegation(flat, t) {
			return decisive
		}
	}
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	return p.intern(kind, 0, flat...)
}

func holdsNegation(sorted []*Term, t *Term) bool {
	if t.negation == nil {
		return false
	}
	_, found := slices.BinarySearchFunc(sorted, t.negation, byID)
	return found
}

func byID(a, b *Term) int { return cmp.Compare(a.ID, b.ID) }

func mapTerms(terms []*Term, f func(*Term) *Term) []*Term {
	mapped := make([]*Term, len(terms))
	for i, t := range terms {
		mapped[i] = f(t)
	}
	return mapped
}
