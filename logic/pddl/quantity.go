package pddl

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A quantity is a number, a function's value, or arithmetic on other quantities.
// Only durations read them, so functions that change need no place in a state.
type quantity struct {
	number   float64
	function *expression // an atom whose predicate is the function
	operator string
	operands []*quantity
	place    *sexpr
}

var numericEffects = []string{"increase", "decrease", "assign", "scale-up", "scale-down"}

// isNumericEffect tells (assign (load ?r) 0) from a fact of a predicate called assign.
func (r *reader) isNumericEffect(e *sexpr) bool {
	return slices.Contains(numericEffects, e.head()) && (r.predicates[e.head()] == nil || slices.ContainsFunc(e.items, (*sexpr).isList))
}

// noteChange records that a numeric effect changes its function.
func (r *reader) noteChange(e *sexpr) {
	if len(e.items) > 1 {
		if f := r.functions[e.items[1].head()+e.items[1].word]; f != nil {
			f.fluent = true
		}
	}
}

// declareFunctions passes over what is no declaration, such as "- number", and
// over the types of parameters: published files are careless with both.
func (r *reader) declareFunctions(e *sexpr) {
	for _, item := range e.items[1:] {
		if name := item.head(); name != "" {
			f := &predicate{name: name}
			for _, word := range item.items[1:] {
				if !word.isList() && word.word[0] == '?' {
					f.parameters = append(f.parameters, variable{types: []string{rootType}})
				}
			}
			r.functions[name] = f
		}
	}
}

func (r *reader) quantity(e *sexpr) *quantity {
	q := &quantity{place: e}
	if number, ok := numberIn(e); ok || r.err != nil {
		q.number = number
		return q
	}
	switch head := e.head(); head {
	case "+", "-", "*", "/":
		if len(e.items) < 3 && (head != "-" || len(e.items) < 2) {
			r.fail(e, "this "+head+" has too few parts", "write ("+head+" A B)")
		}
		for _, item := range e.items[1:] {
			q.operands = append(q.operands, r.quantity(item))
		}
		q.operator = head
	default:
		q.function = r.application(e)
	}
	return q
}

func numberIn(e *sexpr) (float64, bool) {
	number, err := strconv.ParseFloat(e.word, 64)
	return number, err == nil && number*0 == 0
}

// application reads a function with its arguments. One without any needs no parentheses.
func (r *reader) application(e *sexpr) *expression {
	name, args := e, []*sexpr(nil)
	if len(e.items) > 0 {
		name, args = e.items[0], e.items[1:]
	}
	f := lookUp(r, name, "function", r.functions)
	if r.err == nil && len(args) != len(f.parameters) {
		r.fail(e, fmt.Sprintf("the number of arguments of %q is %d, not %d", f.name, len(f.parameters), len(args)), "match its declaration in :functions")
	}
	if r.err != nil {
		return nil
	}
	if r.inDomain { // Problems share the domain's functions, and must not write to them.
		f.timing = true
	}
	return &expression{op: opAtom, predicate: f, terms: r.terms(args, f.parameters)}
}

// mustBeFixed refuses a duration that depends on the state.
func (r *reader) mustBeFixed(q *quantity) {
	if q.function != nil && q.function.predicate.fluent {
		r.fail(q.place, fmt.Sprintf("this duration reads %q, which an action changes", q.function.predicate.name), "give a number, or a function that stays as :init sets it")
	}
	for _, operand := range q.operands {
		r.mustBeFixed(operand)
	}
}

// initialValue reads (= (distance hall ward) 12), if a duration needs it.
func (r *reader) initialValue(e *sexpr) *quantity {
	if len(e.items) != 3 {
		return nil
	}
	if f := r.functions[e.items[1].head()+e.items[1].word]; f == nil || !f.timing {
		return nil
	}
	number, ok := numberIn(e.items[2])
	if !ok {
		r.expected(e.items[2], "a number")
	}
	return &quantity{number: number, function: r.application(e.items[1])}
}

// measure gives a quantity's value under the present binding, or NaN if it has none.
func (g *grounder) measure(q *quantity) float64 {
	if !g.spend(1) {
		return math.NaN()
	}
	if q.function != nil {
		if value, ok := g.values[g.fact(q.function).String()]; ok {
			return value
		}
		return math.NaN()
	}
	if q.operator == "" {
		return q.number
	}
	value := g.measure(q.operands[0])
	if len(q.operands) == 1 {
		return -value
	}
	for _, operand := range q.operands[1:] {
		switch other := g.measure(operand); q.operator {
		case "+":
			value += other
		case "-":
			value -= other
		case "*":
			value *= other
		default:
			value /= other
		}
	}
	return value
}
