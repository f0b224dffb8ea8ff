package pddl

import (
	"fmt"
	"slices"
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
}

// ParseDomain reads a domain. Messages call the text name.
func ParseDomain(name, text string) (*Domain, error) {
	d := &Domain{vocabulary: vocabulary{
		supertypes: map[string][]string{rootType: nil}, predicates: map[string]*predicate{}, objectIDs: map[string]int32{},
	}}
	r := &reader{source: source{name: name}, vocabulary: &d.vocabulary}
	actions := map[string]bool{}
	r.sections(r.definition(text, "domain"), []section{
		{":requirements", nil}, {":functions", nil},
		{":types", r.declareTypes}, {":constants", r.declareObjects}, {":predicates", r.declarePredicates},
		{":action", func(e *sexpr) {
			s := r.schema(e)
			if actions[s.name] {
				r.fail(e, fmt.Sprintf("the action %q is defined twice", s.name), "rename one")
			}
			actions[s.name], d.schemas = true, append(d.schemas, s)
		}},
	})
	if r.err != nil {
		return nil, r.err
	}
	return d, nil
}

func (r *reader) schema(e *sexpr) schema {
	if len(e.items) < 2 {
		r.fail(e, "the action has no name", "write (:action NAME :parameters (...) :precondition ... :effect ...)")
		return schema{}
	}
	s, fields := schema{name: r.identifier(e.items[1], "the action's name")}, r.actionFields(e.items[2:])
	parameters := fields[":parameters"]
	s.parameters = r.bind(r.list(parameters, "parameters"))
	for i, name := range r.scope {
		if slices.Index(r.scope, name) < i {
			r.fail(parameters, "the parameter "+name+" is listed twice", "rename one")
		}
	}
	s.precondition, s.effect = r.condition(fields[":precondition"]), r.effect(fields[":effect"])
	r.scope = nil
	return s
}

// actionFields pairs keywords with their values; one left out is an empty list.
func (r *reader) actionFields(items []*sexpr) map[string]*sexpr {
	absent := &sexpr{}
	fields := map[string]*sexpr{":parameters": absent, ":precondition": absent, ":effect": absent}
	for pair := range slices.Chunk(items, 2) {
		switch key := pair[0]; {
		case key.isList():
			r.expected(key, ":parameters, :precondition or :effect")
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
