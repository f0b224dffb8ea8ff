package pddl

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Ground fills the parameters of p's actions with objects in every way that the
// unchanging facts allow. The only error wraps [ErrTooLarge].
func Ground(p *Problem) (*Task, error) {
	g := &grounder{
		Task: &Task{predicates: slices.Sorted(maps.Keys(p.predicates))}, vocabulary: p.vocabulary,
		indexes: map[string]int{}, static: map[string]bool{}, values: map[string]float64{},
		budget: maxGroundingWork, place: "the initial state",
		relations: map[*predicate]*relation{}, ranges: map[string]*objectRange{},
	}
	g.setInitial(p.initial)
	for _, v := range p.values {
		g.values[g.fact(v.function).String()] = v.number
	}
	for _, s := range p.schemas {
		g.place = fmt.Sprintf("the action %q", s.name)
		g.join(g.joinOrder(s), s.parameters, func() { g.addAction(s) })
	}
	g.place = "the goal"
	if g.goal = g.test(p.goal, true); g.err != nil {
		return nil, g.err
	}
	g.fileActions()
	return g.Task, nil
}

type grounder struct {
	*Task
	vocabulary
	indexes   map[string]int           // of the changing facts, by spelling
	static    map[string]bool          // the spellings of the facts that hold for ever
	values    map[string]float64       // of the functions that durations read, by spelling
	relations map[*predicate]*relation // of the predicates that never change
	ranges    map[string]*objectRange
	binding   [maxVariables]int32 // an object for each slot

	budget int
	place  string // what is being ground, for messages
	err    error
}

// These weigh memory against trying one binding.
const (
	partCost   = 4  // a ground literal or part
	effectCost = 16 // more for an effect of its own: one under a when, or an option of a oneof
)

func (g *grounder) overflow(what string, limit int) {
	if g.err == nil {
		g.err = fmt.Errorf("%w: %s passes the limit of %d %s; use fewer objects or parameters", ErrTooLarge, g.place, limit, what)
	}
}

// spend reports whether the work may go on.
func (g *grounder) spend(work int) bool {
	if g.budget -= work; g.budget < 0 {
		g.overflow("steps of grounding", maxGroundingWork)
	}
	return g.err == nil
}

func (g *grounder) setInitial(atoms []*expression) {
	var start change
	for _, atom := range atoms {
		if atom.predicate.fluent {
			start.adds = append(start.adds, g.number(atom))
		} else if key := g.fact(atom).String(); !g.static[key] {
			g.static[key] = true
			g.relation(atom.predicate).add(atom.terms)
		}
	}
	g.initial = State{string(State{}.after(start, nil))}
}

func (g *grounder) object(t term) int32 {
	if slot, isVariable := t.slot(); isVariable {
		return g.binding[slot]
	}
	return int32(t)
}

func (g *grounder) fact(atom *expression) Fact {
	f := Fact{Predicate: atom.predicate.name}
	size := len(f.Predicate)
	for _, t := range atom.terms {
		name := g.objects[g.object(t)].name
		f.Args, size = append(f.Args, name), size+len(name)+16
	}
	g.spend(size / 32)
	return f
}

// number gives a changing fact its index.
func (g *grounder) number(atom *expression) int {
	f := g.fact(atom)
	key := f.String()
	i, ok := g.indexes[key]
	if !ok && g.err == nil {
		i = len(g.facts)
		g.indexes[key], g.facts = i, append(g.facts, f)
		if len(g.facts) > maxFacts {
			g.overflow("facts", maxFacts)
		}
	}
	return i
}

func (g *grounder) addAction(s schema) {
	precondition := g.test(s.precondition, true)
	if precondition.is(false) || !g.spend(len(s.parameters)) {
		return
	}
	a := &Action{Name: s.name, index: len(g.actions), precondition: precondition}
	for _, v := range s.parameters {
		a.Args = append(a.Args, g.objects[g.binding[v.slot]].name)
	}
	before := g.budget
	if s.durative != nil && !g.addOpening(a, s.durative) {
		return
	}
	g.addEffect(&a.effect, s.effect)
	if outcomes := a.effect.mostOutcomes(); outcomes > maxOutcomes {
		g.overflow("outcomes", maxOutcomes)
	} else if before-g.budget > maxGroundingWork/outcomes { // each outcome may repeat the whole effect
		g.overflow("steps for its outcomes", maxGroundingWork)
	}
	if g.actions = append(g.actions, a); len(g.actions) > maxActions {
		g.overflow("actions", maxActions)
	}
}

// addOpening reports false if the action can never be done. As PDDL has it, that
// includes one whose duration reads a value that the problem does not give.
func (g *grounder) addOpening(a *Action, d *durative) bool {
	if a.Duration = g.measure(d.duration); math.IsNaN(a.Duration) || math.IsInf(a.Duration, 0) || a.Duration < 0 {
		return false
	}
	if a.opening = (&opening{condition: g.test(d.condition, true)}); a.opening.condition.is(false) {
		return false
	}
	g.addEffect(&a.opening.effect, d.opening)
	return true
}

// test grounds the condition that x has the given value.
func (g *grounder) test(x *expression, value bool) test {
	if !g.spend(partCost) {
		return constant(false)
	}
	switch x.op {
	case opNot:
		return g.test(x.parts[0], !value)
	case opEqual:
		return constant((g.object(x.terms[0]) == g.object(x.terms[1])) == value)
	case opAtom:
		return g.literal(x, value)
	default:
		t := test{any: (x.op == opOr || x.op == opExists) == value}
		g.enumerate(x.variables, func() bool {
			return !slices.ContainsFunc(x.parts, func(part *expression) bool { return t.add(g.test(part, value)) })
		})
		return t
	}
}

func (g *grounder) literal(atom *expression, value bool) test {
	switch {
	case !atom.predicate.fluent:
		return constant(g.static[g.fact(atom).String()] == value)
	case value:
		return test{holds: []int{g.number(atom)}}
	}
	return test{fails: []int{g.number(atom)}}
}

// addEffect grounds x into e.
func (g *grounder) addEffect(e *effect, x *expression) {
	if !g.spend(partCost) {
		return
	}
	switch x.op {
	case opAtom:
		e.adds = append(e.adds, g.number(x))
	case opNot:
		e.deletes = append(e.deletes, g.number(x.parts[0]))
	case opWhen, opWhenBegun:
		if part := (effect{when: g.test(x.parts[0], true), begun: x.op == opWhenBegun}); !part.when.is(false) && g.spend(effectCost) {
			g.addEffect(&part, x.parts[1])
			e.parts = append(e.parts, part)
		}
	case opOneOf:
		g.spend(effectCost * len(x.parts))
		choice := make([]effect, len(x.parts))
		for i, part := range x.parts {
			g.addEffect(&choice[i], part)
		}
		e.choices = append(e.choices, choice)
	default:
		g.enumerate(x.variables, func() bool {
			for _, part := range x.parts {
				g.addEffect(e, part)
			}
			return true
		})
	}
}
