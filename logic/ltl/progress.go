package ltl

import (
	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// vocabulary names the variables of obligations. An obligation is what the rest
// of a word must satisfy: a Boolean function of atoms and temporal terms.
//
// Variables are numbered once, in the order the leaves mention them, so an
// obligation has the same diagram however it was reached.
type vocabulary struct {
	terms  []*nnf.Term // by variable; nil at the one before each atom's, which stands for the letter being read
	ofTerm []bdd.Var   // by ID; a negated atom has its atom's variable
}

func newVocabulary(pool *nnf.Pool, leaves []*nnf.Term) *vocabulary {
	v := &vocabulary{ofTerm: make([]bdd.Var, pool.Len())}
	seen := make([]bool, pool.Len())
	var ofAtom [MaxAtoms]bdd.Var
	var visit func(*nnf.Term)
	visit = func(t *nnf.Term) {
		if seen[t.ID] {
			return
		}
		seen[t.ID] = true
		switch t.Kind {
		case nnf.Atom, nnf.NotAtom:
			if ofAtom[t.Atom] == 0 {
				v.terms = append(v.terms, nil, t)
				ofAtom[t.Atom] = bdd.Var(len(v.terms) - 1)
			}
			v.ofTerm[t.ID] = ofAtom[t.Atom]
		case nnf.Next, nnf.Until, nnf.WeakUntil:
			v.ofTerm[t.ID], v.terms = bdd.Var(len(v.terms)), append(v.terms, t)
		default:
		}
		for _, operand := range t.Operands {
			visit(operand)
		}
	}
	for _, leaf := range leaves {
		visit(leaf)
	}
	return v
}

func (v *vocabulary) readsLetter(x bdd.Var) bool { return v.terms[x] == nil }

// progression works out what is left of an obligation after one letter.
type progression struct {
	*vocabulary
	table *bdd.Table

	// read gives the value that the letter has for a literal's atom: a
	// constant to follow one letter, a variable to follow all letters at once.
	read func(literal *nnf.Term) bdd.Node

	obligations map[*nnf.Term]bdd.Node
	remainders  map[*nnf.Term]bdd.Node // for the present read
}

func newProgression(v *vocabulary, table *bdd.Table) *progression {
	return &progression{vocabulary: v, table: table, obligations: map[*nnf.Term]bdd.Node{}, remainders: map[*nnf.Term]bdd.Node{}}
}

// setLetter chooses what the next calls of after read.
func (p *progression) setLetter(read func(literal *nnf.Term) bdd.Node) {
	p.read = read
	clear(p.remainders)
}

// obligation is the obligation to satisfy t.
func (p *progression) obligation(t *nnf.Term) bdd.Node {
	o, ok := p.obligations[t]
	if ok {
		return o
	}
	switch t.Kind {
	case nnf.True, nnf.False:
		o = bdd.Constant(t.Kind == nnf.True)
	case nnf.And, nnf.Or:
		o = join(p.table, t.Kind, t.Operands, p.obligation)
	case nnf.NotAtom:
		o = p.table.Not(p.table.Var(p.ofTerm[t.ID]))
	default:
		o = p.table.Var(p.ofTerm[t.ID])
	}
	p.obligations[t] = o
	return o
}

// after is what is left of o once the letter has been read.
func (p *progression) after(o bdd.Node) bdd.Node { return p.table.Compose(o, p.afterVar) }

func (p *progression) afterVar(x bdd.Var) bdd.Node {
	t := p.terms[x]
	if t.Kind == nnf.Atom || t.Kind == nnf.NotAtom {
		return p.read(t)
	}
	return p.remainder(t)
}

// remainder is what is left of t once the letter has been read.
func (p *progression) remainder(t *nnf.Term) bdd.Node {
	switch t.Kind {
	case nnf.True, nnf.False:
		return bdd.Constant(t.Kind == nnf.True)
	case nnf.Atom:
		return p.read(t)
	case nnf.NotAtom:
		return p.table.Not(p.read(t))
	case nnf.Next:
		return p.obligation(t.Operands[0])
	default:
	}
	r, ok := p.remainders[t]
	if ok {
		return r
	}
	if t.IsJunction() {
		r = join(p.table, t.Kind, t.Operands, p.remainder)
	} else { // U and W differ only in whether they may stay for ever
		r = p.table.Or(p.remainder(t.Operands[1]), p.table.And(p.remainder(t.Operands[0]), p.obligation(t)))
	}
	p.remainders[t] = r
	return r
}

// safePart is the safety obligation that meets o with no U left to fulfil.
func (p *progression) safePart(o bdd.Node) bdd.Node {
	return p.table.Compose(o, func(x bdd.Var) bdd.Node {
		if p.terms[x].IsSafety() {
			return p.table.Var(x)
		}
		return bdd.False
	})
}
