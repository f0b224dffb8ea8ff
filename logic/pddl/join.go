package pddl

import (
	"slices"
	"strings"
)

// objectRange is the objects that a variable may stand for.
type objectRange struct{ ids []int32 } // ascending

func (g *grounder) rangeOf(v variable) *objectRange {
	key := strings.Join(v.types, " ")
	if r := g.ranges[key]; r != nil {
		return r
	}
	r, types := &objectRange{}, g.subtypes(v.types)
	for id, o := range g.objects {
		if g.spend(len(o.types)) && (types[rootType] || slices.ContainsFunc(o.types, func(t string) bool { return types[t] })) {
			r.ids = append(r.ids, int32(id))
		}
	}
	g.ranges[key] = r
	return r
}

// subtypes is the set of the given types and all below them.
func (g *grounder) subtypes(types []string) map[string]bool {
	children := map[string][]string{}
	for child, parents := range g.supertypes {
		g.spend(len(parents))
		for _, parent := range parents {
			children[parent] = append(children[parent], child)
		}
	}
	set := map[string]bool{}
	for queue := slices.Clone(types); len(queue) > 0; queue = queue[1:] {
		if t := queue[0]; !set[t] {
			set[t], queue = true, append(queue, children[t]...)
		}
	}
	return set
}

// enumerate binds the variables in every way, until visit returns false.
func (g *grounder) enumerate(variables []variable, visit func() bool) bool {
	if len(variables) == 0 {
		return visit()
	}
	for _, id := range g.rangeOf(variables[0]).ids {
		g.binding[variables[0].slot] = id
		if !g.spend(1) || !g.enumerate(variables[1:], visit) {
			return false
		}
	}
	return true
}

// relation is the facts of a predicate that never changes.
type relation struct {
	rows   [][]term
	having map[cell][][]term
}

type cell struct{ column, object int32 }

func (g *grounder) relation(p *predicate) *relation {
	if g.relations[p] == nil {
		g.relations[p] = &relation{having: map[cell][][]term{}}
	}
	return g.relations[p]
}

func (r *relation) add(row []term) {
	r.rows = append(r.rows, row)
	for column, object := range row {
		c := cell{int32(column), int32(object)}
		r.having[c] = append(r.having[c], row)
	}
}

// joinStep binds parameters from the rows that match one atom of a precondition.
type joinStep struct {
	atom  *expression
	known []bool         // by column: whether earlier steps have fixed it
	binds []*objectRange // by column: the range of the parameter that it binds, if any
}

// neededAtoms adds the unchanging atoms without which x cannot hold.
func neededAtoms(atoms []*expression, x *expression) []*expression {
	if x.op == opAtom && !x.predicate.fluent {
		return append(atoms, x)
	}
	if x.op == opAnd {
		for _, part := range x.parts {
			atoms = neededAtoms(atoms, part)
		}
	}
	return atoms
}

func (s schema) neededAtoms() []*expression {
	atoms := neededAtoms(nil, s.precondition)
	if s.durative != nil {
		atoms = neededAtoms(atoms, s.condition)
	}
	return atoms
}

// joinOrder takes the needed atoms so that each is likely to match few rows.
func (g *grounder) joinOrder(s schema) (steps []joinStep) {
	var bound [maxVariables]bool
	isKnown := func(t term) bool {
		slot, isVariable := t.slot()
		return !isVariable || bound[slot]
	}
	matches := func(atom *expression) int {
		rows := len(g.relation(atom.predicate).rows)
		switch {
		case !slices.ContainsFunc(atom.terms, func(t term) bool { return !isKnown(t) }):
			return 0
		case slices.ContainsFunc(atom.terms, isKnown):
			return 1 + rows/max(1, len(g.objects))
		}
		return 1 + rows
	}
	for atoms := s.neededAtoms(); len(atoms) > 0 && g.spend(partCost*len(atoms)); {
		atom := slices.MinFunc(atoms, func(a, b *expression) int { return matches(a) - matches(b) })
		atoms = slices.DeleteFunc(atoms, func(a *expression) bool { return a == atom })
		step := joinStep{atom: atom, binds: make([]*objectRange, len(atom.terms))}
		for _, t := range atom.terms {
			step.known = append(step.known, isKnown(t))
		}
		for column, t := range atom.terms {
			if slot, _ := t.slot(); !isKnown(t) {
				bound[slot], step.binds[column] = true, g.rangeOf(s.parameters[slot])
			}
		}
		steps = append(steps, step)
	}
	return steps
}

// join visits each binding of the parameters that matches every step.
func (g *grounder) join(steps []joinStep, parameters []variable, visit func()) {
	free := slices.DeleteFunc(slices.Clone(parameters), func(v variable) bool {
		return slices.ContainsFunc(steps, func(s joinStep) bool { return slices.Contains(s.atom.terms, ^term(v.slot)) })
	})
	var descend func(steps []joinStep)
	descend = func(steps []joinStep) {
		if len(steps) == 0 {
			g.enumerate(free, func() bool { visit(); return true })
			return
		}
		for _, row := range g.candidates(steps[0]) {
			if !g.spend(1) {
				return
			}
			if g.match(steps[0], row) {
				descend(steps[1:])
			}
		}
	}
	descend(steps)
}

func (g *grounder) candidates(step joinStep) [][]term {
	r := g.relation(step.atom.predicate)
	rows := r.rows
	for column, t := range step.atom.terms {
		if !step.known[column] {
			continue
		}
		if having := r.having[cell{int32(column), g.object(t)}]; len(having) < len(rows) {
			rows = having
		}
	}
	return rows
}

func (g *grounder) match(step joinStep, row []term) bool {
	for column, t := range step.atom.terms {
		object := int32(row[column])
		if r := step.binds[column]; r != nil {
			if _, ok := slices.BinarySearch(r.ids, object); !ok {
				return false
			}
			slot, _ := t.slot()
			g.binding[slot] = object
		} else if g.object(t) != object {
			return false
		}
	}
	return true
}
