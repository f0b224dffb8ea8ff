package pddl

import (
	"fmt"
	"slices"
	"strings"
)

// vocabulary holds the names that conditions and effects may use.
type vocabulary struct {
	supertypes map[string][]string
	predicates map[string]*predicate
	functions  map[string]*predicate
	objects    []object
	objectIDs  map[string]int32
	forwards   []forward
}

// rootType is the type of everything.
const rootType = "object"

type object struct {
	name  string
	types []string // nil until it is declared
	used  bool     // by the problem
}

// predicate is a predicate or a function.
type predicate struct {
	name       string
	parameters []variable
	fluent     bool // some effect mentions it
	timing     bool // some duration reads it
}

// typed calls visit for each name of a list such as "a b - t c", with its
// types: one, or the several of an either.
func (r *reader) typed(items []*sexpr, typeName func(*sexpr) string, visit func(name *sexpr, types []string)) {
	for len(items) > 0 && r.err == nil {
		names, types := items, []string{rootType}
		switch dash := slices.IndexFunc(items, func(e *sexpr) bool { return e.word == "-" }); dash {
		case -1:
			items = nil
		case len(items) - 1:
			r.fail(items[dash], "expected a type after -", "")
			return
		default:
			names, types, items = items[:dash], r.either(items[dash+1], typeName), items[dash+2:]
		}
		for _, name := range names {
			visit(name, types)
		}
	}
}

func (r *reader) either(e *sexpr, typeName func(*sexpr) string) (types []string) {
	if e.head() != "either" {
		return []string{typeName(e)}
	}
	if len(e.items) > maxVariables+1 {
		r.fail(e, fmt.Sprintf("this either passes the limit of %d types", maxVariables), "give them a common supertype")
		return nil
	}
	for _, item := range e.items[1:] {
		types = append(types, typeName(item))
	}
	return slices.Clip(types)
}

func (r *reader) knownType(e *sexpr) string {
	name := r.identifier(e, "a type")
	lookUp(r, e, "type", r.supertypes)
	return name
}

func (r *reader) declareTypes(e *sexpr) {
	declare := func(e *sexpr) string {
		name := r.identifier(e, "a type")
		if _, ok := r.supertypes[name]; !ok {
			r.supertypes[name] = nil
		}
		if len(r.supertypes) > maxTypes+1 && r.err == nil {
			r.fail(e, fmt.Sprintf("the types pass the limit of %d", maxTypes), "use fewer")
		}
		return name
	}
	r.typed(e.items[1:], declare, func(e *sexpr, types []string) {
		name := declare(e)
		r.supertypes[name] = union(r.supertypes[name], types)
	})
}

// union adds to set, which may be shared, the names that it lacks.
func union(set, names []string) []string {
	if len(set) == 0 {
		return names
	}
	for _, name := range names {
		if !slices.Contains(set, name) {
			set = append(slices.Clip(set), name)
		}
	}
	return set
}

// declareObjects allows a name twice: problems often repeat their domain's constants.
func (r *reader) declareObjects(e *sexpr) {
	r.typed(e.items[1:], r.knownType, func(e *sexpr, types []string) {
		name := r.identifier(e, "an object")
		id, ok := r.objectIDs[name]
		if !ok {
			id = int32(len(r.objects))
			r.objectIDs[name], r.objects = id, append(r.objects, object{name: name})
		}
		r.objects[id].types = union(r.objects[id].types, types)
	})
}

func (r *reader) declarePredicates(e *sexpr) {
	for _, item := range e.items[1:] {
		if len(item.items) == 0 {
			r.expected(item, "a predicate such as (at ?x)")
			return
		}
		name := r.identifier(item.items[0], "a predicate's name")
		if r.predicates[name] != nil {
			r.fail(item, fmt.Sprintf("the predicate %q is declared twice", name), "remove or rename one")
		}
		r.predicates[name] = &predicate{name: name, parameters: r.bind(item.items[1:])}
		r.scope = nil
	}
}

// bind brings a typed list of variables into scope.
func (r *reader) bind(items []*sexpr) (variables []variable) {
	r.typed(items, r.knownType, func(e *sexpr, types []string) {
		switch {
		case r.err != nil:
		case !strings.HasPrefix(e.word, "?"):
			r.expected(e, "a variable such as ?x")
		case len(r.scope) == maxVariables:
			r.fail(e, fmt.Sprintf("the variables pass the limit of %d", maxVariables), "use fewer")
		default:
			variables, r.scope = append(variables, variable{len(r.scope), types}), append(r.scope, e.word)
		}
	})
	return variables
}
