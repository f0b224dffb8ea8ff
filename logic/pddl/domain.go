package pddl

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
)

// Domain is the types, constants, predicates and actions that problems share.
type Domain struct {
	name string
	vocabulary
	schemas []schema
}

// Name is the name that the domain's text gives it.
func (d *Domain) Name() string { return d.name }

// vocabulary holds the names that conditions and effects may use.
type vocabulary struct {
	supertypes map[string][]string
	predicates map[string]*predicate
	objects    []object
	objectIDs  map[string]int32
}

// rootType is the type of everything.
const rootType = "object"

type object struct {
	name  string
	types []string
}

type predicate struct {
	name   string
	arity  int
	fluent bool // some effect mentions it
}

// schema is an action whose parameters are not yet filled in.
type schema struct {
	name         string
	parameters   []variable
	precondition *expression
	effect       *expression
}

// reader turns lists into a vocabulary and expressions over it.
type reader struct {
	source
	*vocabulary
	scope []string // variables, by slot
}

// ParseDomain reads a domain. Messages call the text name.
func ParseDomain(name, text string) (*Domain, error) {
	d := &Domain{vocabulary: vocabulary{
		supertypes: map[string][]string{rootType: nil}, predicates: map[string]*predicate{}, objectIDs: map[string]int32{},
	}}
	r := &reader{source: source{name: name}, vocabulary: &d.vocabulary}
	var sections []*sexpr
	d.name, sections = r.definition(text, "domain")
	actions := map[string]bool{}
	r.sections(sections, []section{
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

// section says how to read one part of a definition; nil ignores it.
type section struct {
	keyword string
	read    func(*sexpr)
}

var unsupportedSections = map[string]string{
	":derived": "derived predicates", ":axiom": "axioms", ":durative-action": "durative actions",
	":constraints": "trajectory constraints", ":process": "processes", ":event": "events",
}

// sections reads the parts in the order of known, however they were written.
func (r *reader) sections(parts []*sexpr, known []section) {
	var keywords []string
	for _, s := range known {
		keywords = append(keywords, s.keyword)
	}
	for _, part := range parts {
		switch feature := unsupportedSections[part.head()]; {
		case r.err != nil:
			return
		case feature != "":
			r.unsupported(part, feature+" ("+part.head()+")", "use plain predicates and actions")
		case part.head() == "":
			r.expected(part, "a section such as ("+keywords[len(keywords)-1]+" ...)")
		case !slices.Contains(keywords, part.head()):
			r.unknown(part.items[0], "section", keywords)
		}
	}
	for _, s := range known {
		for _, part := range parts {
			if part.head() == s.keyword && s.read != nil && r.err == nil {
				s.read(part)
			}
		}
	}
}

func (r *reader) unknown(e *sexpr, kind string, known []string) {
	if r.err == nil {
		r.fail(e, "unknown "+kind+" "+e.describe(), input.Suggest(e.word, known))
	}
}

// lookUp finds what the word e names.
func lookUp[V any](r *reader, e *sexpr, kind string, known map[string]V) V {
	value, ok := known[e.word]
	if !ok && r.err == nil {
		r.unknown(e, kind, slices.Collect(maps.Keys(known)))
	}
	return value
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
	if len(e.items) > MaxVariables+1 {
		r.fail(e, fmt.Sprintf("this either passes the limit of %d types", MaxVariables), "give them a common supertype")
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
		if len(r.supertypes) > MaxTypes+1 && r.err == nil {
			r.fail(e, fmt.Sprintf("the types pass the limit of %d", MaxTypes), "use fewer")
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
		r.predicates[name] = &predicate{name: name, arity: len(r.bind(item.items[1:]))}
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
		case len(r.scope) == MaxVariables:
			r.fail(e, fmt.Sprintf("the variables pass the limit of %d", MaxVariables), "use fewer")
		default:
			variables, r.scope = append(variables, variable{len(r.scope), types}), append(r.scope, e.word)
		}
	})
	return variables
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
