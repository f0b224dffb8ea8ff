package pddl

import (
	"maps"
	"slices"
)

// Problem is the objects, initial facts and goal of one task in a [Domain].
type Problem struct {
	vocabulary
	schemas  []schema
	initial  []*expression // atoms
	values   []*quantity   // of the functions that durations read
	goal     *expression
	warnings []error
}

// Warnings lists what was read though it is not quite right, each with its place.
func (p *Problem) Warnings() []error { return p.warnings }

// ParseProblem reads a problem of the domain d. Messages call the text name.
// The problem need not spell d's name rightly: published ones often do not.
func ParseProblem(name, text string, d *Domain) (*Problem, error) {
	p := &Problem{vocabulary: d.vocabulary, schemas: d.schemas}
	p.objects, p.objectIDs = slices.Clone(d.objects), maps.Clone(d.objectIDs)
	r := &reader{source: source{name: name}, vocabulary: &p.vocabulary}
	r.sections(r.definition(text, "problem"), []section{
		{":domain", nil}, {":requirements", nil}, {":metric", nil},
		{":objects", r.declareObjects},
		{":init", func(e *sexpr) { r.initialState(p, e.items[1:]) }},
		{":goal", func(e *sexpr) {
			if p.goal != nil {
				r.fail(e, "the goal is given twice", "join the two with (and ...)")
			} else if r.shaped(e, 1, "(:goal (and ...))") {
				p.goal = r.condition(e.items[1])
			}
		}},
	})
	if p.goal == nil {
		r.fail(&sexpr{line: 1, column: 1}, "the problem has no goal", "add (:goal CONDITION); (:goal (and)) always holds")
	}
	if p.warnings = r.settleForwards(); r.err != nil {
		return nil, r.err
	}
	return p, nil
}

func (r *reader) initialState(p *Problem, items []*sexpr) {
	for _, e := range items {
		switch head := e.head(); {
		case head == "and":
			r.initialState(p, e.items[1:])
		case head == "=":
			if value := r.initialValue(e); value != nil {
				p.values = append(p.values, value)
			}
		case head == "not": // whatever is not listed is false anyway
			r.condition(e)
		case head == "oneof" || head == "or":
			r.unsupported(e, "uncertain initial states ("+head+")", "let a first action choose with oneof")
		case head == "at" && len(e.items) == 3 && e.items[2].isList():
			r.unsupported(e, "timed initial literals", "let an action make the change")
		default:
			p.initial = append(p.initial, r.atom(e))
		}
	}
}
