package pddl

import (
	"fmt"
	"slices"
	"strings"
)

type operator uint8

const (
	opAnd operator = iota
	opOr
	opNot
	opAtom
	opEqual
	opForall
	opExists
	opWhen
	opWhenBegun // a when that reads the state before a durative action
	opOneOf
)

// expression is a condition or an effect with variables. The zero value is the
// condition that always holds, and the effect that does nothing.
type expression struct {
	op        operator
	predicate *predicate
	terms     []term
	variables []variable
	parts     []*expression
}

// term is the id of an object, or the complement of a variable's slot.
type term int32

func (t term) slot() (slot int, isVariable bool) { return int(^t), t < 0 }

type variable struct {
	slot  int
	types []string // it ranges over the objects of any of them
}

func (x *expression) has(op operator) bool {
	return x.op == op || slices.ContainsFunc(x.parts, func(part *expression) bool { return part.has(op) })
}

func compound(op operator, parts ...*expression) *expression {
	return &expression{op: op, parts: parts}
}

func each(op operator, items []*sexpr, read func(*sexpr) *expression) *expression {
	x := compound(op)
	for _, item := range items {
		x.parts = append(x.parts, read(item))
	}
	return x
}

func (r *reader) condition(e *sexpr) *expression {
	if len(r.list(e, "a condition")) == 0 || r.err != nil {
		return &expression{}
	}
	switch head, args := e.head(), e.items[1:]; head {
	case "and":
		return each(opAnd, args, r.condition)
	case "or":
		return each(opOr, args, r.condition)
	case "not":
		if r.shaped(e, 1, "(not CONDITION)") {
			return compound(opNot, r.condition(args[0]))
		}
	case "imply":
		if r.shaped(e, 2, "(imply CONDITION CONDITION)") {
			return compound(opOr, compound(opNot, r.condition(args[0])), r.condition(args[1]))
		}
	case "forall":
		return r.quantified(opForall, e, r.condition)
	case "exists":
		return r.quantified(opExists, e, r.condition)
	case "=", "<", "<=", ">", ">=":
		if head != "=" || slices.ContainsFunc(args, (*sexpr).isList) {
			r.unsupported(e, "numeric conditions ("+head+")", "model the amounts as objects")
		} else if r.shaped(e, 2, "(= A B)") {
			return &expression{op: opEqual, terms: r.terms(args, nil)}
		}
	default:
		return r.atom(e)
	}
	return &expression{}
}

func (r *reader) effect(e *sexpr) *expression {
	if len(r.list(e, "an effect")) == 0 || r.err != nil {
		return &expression{}
	}
	switch args := e.items[1:]; e.head() {
	case "and":
		return each(opAnd, args, r.effect)
	case "oneof":
		if len(args) == 0 {
			r.fail(e, "this oneof has no outcome", "list at least one; (and) changes nothing")
		}
		if len(args) == 1 { // no choice; this way the limit on outcomes also bounds the choices
			return r.effect(args[0])
		}
		return each(opOneOf, args, r.effect)
	case "not":
		if r.shaped(e, 1, "(not (PREDICATE ...))") {
			return compound(opNot, r.changed(args[0]))
		}
	case "when":
		if r.shaped(e, 2, "(when CONDITION EFFECT)") {
			return compound(opWhen, r.condition(args[0]), r.effect(args[1]))
		}
	case "forall":
		return r.quantified(opForall, e, r.effect)
	default:
		if !r.isNumericEffect(e) {
			return r.changed(e)
		}
		r.noteChange(e) // it does nothing else, since no condition can read it
	}
	return &expression{}
}

func (r *reader) quantified(op operator, e *sexpr, read func(*sexpr) *expression) *expression {
	if !r.shaped(e, 2, "("+e.head()+" (?x - TYPE) BODY)") {
		return &expression{}
	}
	outer := r.scope
	x := &expression{op: op, variables: r.bind(r.list(e.items[1], "variables"))}
	x.parts = []*expression{read(e.items[2])}
	r.scope = outer
	return x
}

// changed reads an atom that an effect adds or deletes.
func (r *reader) changed(e *sexpr) *expression {
	x := r.atom(e)
	if r.err == nil {
		x.predicate.fluent = true
	}
	return x
}

var (
	unsupportedForms = map[string]struct{ feature, mend string }{
		"probabilistic": {"probabilistic effects", "list the outcomes with oneof"},
		"preference":    {"preferences", "make it a plain condition or remove it"},
		"unknown":       {"unknown initial facts", "say whether the fact holds"},
	}
	connectives = []string{"and", "or", "not", "imply", "forall", "exists", "when", "oneof", "="}
)

func (r *reader) atom(e *sexpr) *expression {
	head := e.head()
	p := r.predicates[head]
	switch form, refused := unsupportedForms[head]; {
	case r.err != nil:
	case head == "":
		r.expected(e, "a fact such as (at a b)")
	case p == nil && refused:
		r.unsupported(e, form.feature+" ("+head+")", form.mend)
	case p == nil && slices.Contains(connectives, head):
		r.fail(e, head+" cannot stand here", "write a fact such as (at a b)")
	case p == nil:
		lookUp(r, e.items[0], "predicate", r.predicates)
	case len(e.items)-1 != len(p.parameters):
		r.fail(e, fmt.Sprintf("the number of arguments of %q is %d, not %d", p.name, len(p.parameters), len(e.items)-1), "match its declaration in :predicates")
	default:
		return &expression{op: opAtom, predicate: p, terms: r.terms(e.items[1:], p.parameters)}
	}
	return &expression{}
}

// terms reads arguments, for the given parameters if there are any.
func (r *reader) terms(items []*sexpr, parameters []variable) []term {
	terms := make([]term, len(items))
	for i, e := range items {
		if !strings.HasPrefix(e.word, "?") {
			types := []string{rootType}
			if parameters != nil {
				types = parameters[i].types
			}
			terms[i] = term(r.object(e, types))
			continue
		}
		slot := len(r.scope) - 1 // the innermost of a name hides the others
		for slot >= 0 && r.scope[slot] != e.word {
			slot--
		}
		if slot < 0 {
			r.unknown(e, "variable", r.scope)
		}
		terms[i] = ^term(slot)
	}
	return terms
}
