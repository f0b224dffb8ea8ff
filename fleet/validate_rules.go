package fleet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/logic/ltl"
)

func (v *validator) rules(k key, robot string, rules []Rule) error {
	if err := k.atMost(len(rules), maxRules, "rules"); err != nil {
		return err
	}
	return each(k, rules, func(k key, r Rule) error { return v.rule(k, robot, r) })
}

func (v *validator) rule(k key, robot string, r Rule) error {
	formula, err := r.Formula()
	if syntax, ok := errors.AsType[*input.Error](err); ok {
		return r.pointAt(k.error(syntax.Problem, syntax.Mend), r.offset(ltl.Position{Line: syntax.Line, Column: syntax.Column}))
	}
	if err != nil {
		return k.error(err.Error(), "correct the formula")
	}
	for _, atom := range formula.Atoms() {
		args, err := v.atom(k, robot, atom)
		if fault, ok := errors.AsType[*Error](err); ok {
			return r.pointAt(fault, r.lastArgument(r.offset(formula.Position(atom)), args))
		}
	}
	return nil
}

// atom returns an atom's fault, if any, with its arguments up to the one at fault.
func (v *validator) atom(k key, robot string, a ltl.Atom) ([]string, error) {
	if _, lane, ok := v.OfLane(a); ok {
		return a.Args, k.declared("lane", lane, v.regions)
	}
	_, _, placed := v.At(a, robot)
	if ofDomain, err := v.domainAtom(k, robot, a.String()); ofDomain && !placed {
		return nil, err
	}
	switch {
	case a.Name == "at" && len(a.Args) == 2:
		if err := k.declared("robot or visitor", a.Args[0], v.agents); err != nil {
			return a.Args[:1], err
		}
		return a.Args, v.region(k, a.Args[1])
	case v.PDDL != nil && (len(a.Args) > 0 || !slices.Contains(v.regions, a.Name) && !slices.Contains(v.signals, a.Name)):
		return nil, k.error(fmt.Sprintf("%.80s is no signal, action, or fact that actions change", a),
			input.Suggest(a.String(), slices.Concat(v.signals, v.graph.Facts, v.graph.ActionNames())))
	case len(a.Args) > 0 && v.Site.Road != nil:
		return nil, k.error(fmt.Sprintf("%.80s is not something that a car can observe", a),
			"write at(agent, lane), a signal's name, or one of "+strings.Join(relations, "(lane), ")+"(lane)")
	case len(a.Args) > 0:
		return nil, k.error(fmt.Sprintf("%.80s is not something that hedge can observe", a), "write at(agent, region), or a signal's name")
	}
	if _, ok := v.Signal(a.Name); !ok && slices.Contains(v.regions, a.Name) {
		return nil, k.error(fmt.Sprintf("%q is a region, not a signal", a.Name),
			"write "+ltl.Atom{Name: "at", Args: []string{Self, a.Name}}.String())
	}
	return nil, k.declared("signal", a.Name, v.signals)
}

// offset converts a position in the rule's text to bytes from its start.
func (r Rule) offset(want ltl.Position) int {
	at := ltl.Position{Line: 1, Column: 1}
	for i, c := range r.Text {
		if at.Line > want.Line || at.Line == want.Line && at.Column >= want.Column {
			return i
		}
		if at.Column++; c == '\n' {
			at = ltl.Position{Line: at.Line + 1, Column: 1}
		}
	}
	return len(r.Text)
}

// lastArgument returns the offset of the last of args, with which the atom at
// an offset begins. The agent's name, which comes first, holds no comma.
func (r Rule) lastArgument(atom int, args []string) int {
	if len(args) == 0 {
		return atom
	}
	_, rest, _ := strings.Cut(r.Text[atom:], "(")
	if len(args) == 2 {
		_, rest, _ = strings.Cut(rest, ",")
	}
	return len(r.Text) - len(strings.TrimLeft(rest, " \t\n"))
}

func (r Rule) pointAt(fault *Error, offset int) error {
	fault.Character = 1 + utf8.RuneCountInString(r.Text[:offset])
	return fault
}
