package pddl

import (
	"fmt"
	"slices"
	"strings"
)

// Domain is the types, constants, predicates and actions that problems share.
type Domain struct {
	vocabulary
	schemas []schema
}

// schema is an action whose parameters are not yet filled in.
type schema struct {
	name         string
	parameters   []variable
	precondition *expression
	effect       *expression
	*durative    // nil for a plain action
}

// ParseDomain reads a domain. Messages call the text name.
func ParseDomain(name, text string) (*Domain, error) {
	d := &Domain{vocabulary: vocabulary{
		supertypes: map[string][]string{rootType: nil}, objectIDs: map[string]int32{},
		predicates: map[string]*predicate{}, functions: map[string]*predicate{},
	}}
	r := &reader{source: source{name: name}, vocabulary: &d.vocabulary, inDomain: true}
	// Actions of one name are told apart by the number of their arguments.
	type signature struct {
		name  string
		arity int
	}
	defined := map[signature]bool{}
	add := func(e *sexpr, s schema) {
		key := signature{s.name, len(s.parameters)}
		if defined[key] {
			r.fail(e, fmt.Sprintf("the action %q is defined twice with %d parameters", s.name, key.arity), "rename one")
		}
		defined[key], d.schemas = true, append(d.schemas, s)
	}
	r.sections(r.definition(text, "domain"), []section{
		{":requirements", nil},
		{":types", r.declareTypes}, {":constants", r.declareObjects},
		{":predicates", r.declarePredicates}, {":functions", r.declareFunctions},
		{":durative-action", func(e *sexpr) { add(e, r.durativeSchema(e)) }},
		{":action", func(e *sexpr) { add(e, r.schema(e)) }},
	})
	for _, s := range d.schemas {
		if s.durative != nil && r.err == nil {
			r.mustBeFixed(s.duration)
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return d, nil
}

func (r *reader) schema(e *sexpr) schema {
	s, fields := r.heading(e, ":precondition", ":effect")
	s.precondition, s.effect = r.condition(fields[":precondition"]), r.effect(fields[":effect"])
	r.scope = nil
	return s
}

// heading reads an action's name, brings its parameters into scope, and finds its other fields.
func (r *reader) heading(e *sexpr, keywords ...string) (schema, map[string]*sexpr) {
	if len(e.items) < 2 || strings.HasPrefix(e.items[1].word, ":") {
		r.fail(e, "the action has no name", "write ("+e.head()+" NAME :parameters (...) ...)")
	}
	fields := r.actionFields(e.items[min(2, len(e.items)):], append([]string{":parameters"}, keywords...))
	if r.err != nil {
		return schema{}, fields
	}
	s, parameters := schema{name: r.identifier(e.items[1], "the action's name")}, fields[":parameters"]
	s.parameters = r.bind(r.list(parameters, "parameters"))
	for i, name := range r.scope {
		if slices.Index(r.scope, name) < i {
			r.fail(parameters, "the parameter "+name+" is listed twice", "rename one")
		}
	}
	return s, fields
}

// actionFields pairs keywords with their values; one left out is an empty list.
func (r *reader) actionFields(items []*sexpr, keywords []string) map[string]*sexpr {
	absent := &sexpr{}
	fields := map[string]*sexpr{}
	for _, keyword := range keywords {
		fields[keyword] = absent
	}
	for pair := range slices.Chunk(items, 2) {
		switch key := pair[0]; {
		case key.isList():
			r.expected(key, "one of "+strings.Join(keywords, ", "))
		case lookUp(r, key, "part of an action", fields) != absent:
			r.fail(key, key.word+" is given twice", "join the two with (and ...)")
		case len(pair) == 1:
			r.fail(key, "nothing follows "+key.word, "")
		default:
			fields[key.word] = pair[1]
		}
	}
	return fields
}
