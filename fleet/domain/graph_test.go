package domain_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/logic/pddl"
)

func lamps(count int) (*domain.Graph, error) {
	objects := ""
	for i := range count {
		objects += fmt.Sprint(" l", i)
	}
	return domain.Explore(
		domain.Source{Text: `(define (domain lamps) (:predicates (lit ?l))
			(:action Flick :parameters (?l) :precondition (not (lit ?l)) :effect (oneof (lit ?l) (and))))`},
		domain.Source{Text: `(define (problem p) (:domain lamps) (:objects` + objects + `) (:init) (:goal (forall (?l) (lit ?l))))`},
	)
}

func TestOutcomesAreToldApartByFacts(t *testing.T) {
	g, err := lamps(2)
	if err != nil || len(g.States) != 4 {
		t.Fatal(g, err)
	}
	state := 0
	for _, step := range []struct{ action, with, want string }{
		{"flick(l0)", "!lit(l0)", "[]"},
		{"flick(l0)", "!lit(l1)", "say which outcome flick(l0) had: with lit(l0), or with !lit(l0)"},
		{"flick(l0)", "Lit( L0 )", "[lit(l0)]"},
		{"flick(l0)", "lit(l0)", "flick(l0) is not possible now: its precondition does not hold"},
		{"flick(l1)", "goal", "[goal lit(l1)]"},
	} {
		action, _ := g.Action(step.action)
		next, err := g.Outcome(state, action, []string{step.with})
		got := fmt.Sprint(err)
		if err == nil {
			got, state = fmt.Sprint(g.Changes(state, next)), next
		}
		if got != step.want {
			t.Errorf("%s with %s: got %s, want %s", step.action, step.with, got, step.want)
		}
	}
}

func TestTooManyStatesAreRefused(t *testing.T) {
	if _, err := lamps(40); !errors.Is(err, pddl.ErrTooLarge) {
		t.Fatal(err)
	}
}

// Nine dials make 512 states, and 200 ways to turn each make far more steps.
func TestTooManyStepsAreRefused(t *testing.T) {
	objects := "d1 d2 d3 d4 d5 d6 d7 d8 d9 - dial"
	for i := range 200 {
		objects += fmt.Sprint(" w", i)
	}
	_, err := domain.Explore(
		domain.Source{Text: `(define (domain dials) (:types dial way) (:predicates (on ?d - dial))
			(:action turn :parameters (?d - dial ?w - way) :effect (on ?d)))`},
		domain.Source{Text: `(define (problem p) (:domain dials) (:objects ` + objects + ` - way) (:goal (on d1)))`},
	)
	if !errors.Is(err, pddl.ErrTooLarge) {
		t.Fatal(err)
	}
}
