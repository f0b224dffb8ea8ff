package nnf

// Assign puts a constant in t for each atom whose bit is set in atoms: true if it
// is set in values too.
func (p *Pool) Assign(t *Term, atoms, values uint64) *Term {
	return p.substitute(t, func(s *Term) *Term {
		switch {
		case !s.Mentions(atoms):
			return s
		case len(s.Operands) > 0:
			return nil
		case s.Mentions(values) == (s.Kind == Atom):
			return p.True
		}
		return p.False
	})
}

// replace puts with for every old in t.
func (p *Pool) replace(t, old, with *Term) *Term {
	return p.substitute(t, func(s *Term) *Term {
		switch {
		case s == old:
			return with
		case s.ID < old.ID || len(s.Operands) == 0:
			return s
		}
		return nil
	})
}

// substitute puts image(s) for each subterm s of t, and looks inside s where that is nil.
func (p *Pool) substitute(t *Term, image func(*Term) *Term) *Term {
	done := map[*Term]*Term{}
	var visit func(*Term) *Term
	visit = func(s *Term) *Term {
		if result := image(s); result != nil {
			return result
		}
		if done[s] == nil {
			done[s] = p.rebuild(s.Kind, mapTerms(s.Operands, visit))
		}
		return done[s]
	}
	return visit(t)
}

func (p *Pool) rebuild(kind Kind, operands []*Term) *Term {
	switch kind {
	case Next:
		return p.Next(operands[0])
	case Until:
		return p.Until(operands[0], operands[1])
	case WeakUntil:
		return p.WeakUntil(operands[0], operands[1])
	default:
		return p.Junction(kind, operands)
	}
}
