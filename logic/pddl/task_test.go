package pddl

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/input"
)

const (
	depot = `(define (domain depot) ; a comment (
  (:requirements :strips)
  (:types room yard - place robot box)
  (:constants home - room)
  (:predicates (at ?x - (either robot box) ?p - place) (road ?a ?b - place) (lit ?p) (alarm))
  (:functions (total-cost))
  (:action go :parameters (?r - robot ?a ?b - place)
    :precondition (and (at ?r ?a) (road ?a ?b) (not (= ?a ?b)) (imply (alarm) (= ?b home)))
    :effect (and (not (at ?r ?a)) (at ?r ?b) (increase (total-cost) 1)
      (forall (?x - box) (when (at ?x ?a) (oneof (and (not (at ?x ?a)) (at ?x ?b)) (and))))))
  (:action light :parameters (?p - room)
    :precondition (exists (?r - robot) (at ?r ?p))
    :effect (and (lit ?p) (not (lit ?p)) (when (lit ?p) (alarm)) (oneof (and) (and)))))`
	errand = `(define (problem errand) (:domain depot)
  (:objects ru - robot a b - box lawn - yard)
  (:init (at ru home) (at a home) (at b home) (road home lawn) (road lawn home) (road home home) (road a home) (= (total-cost) 0))
  (:goal (forall (?x - box) (at ?x lawn))) (:metric minimize (total-cost)))`
)

func load(domain, problem string) (*Task, error) {
	d, err := ParseDomain("d", domain)
	if err != nil {
		return nil, err
	}
	p, err := ParseProblem("p", problem, d)
	if err != nil {
		return nil, err
	}
	return Ground(p)
}

func mustLoad(t *testing.T, domain, problem string) *Task {
	t.Helper()
	task, err := load(domain, problem)
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func same[T any](t *testing.T, got T, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestActionsAndTheirOutcomes(t *testing.T) {
	for _, save := range []func(string) string{
		strings.Clone, strings.ToUpper, strings.NewReplacer("- ", "-").Replace,
		func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", " \t\r\n") },
	} {
		task := mustLoad(t, save(depot), save(errand))
		same(t, task.Actions(), "[(go ru home lawn) (go ru lawn home) (light home)]")
		same(t, task.Applicable(task.Initial()), "[(go ru home lawn) (light home)]")
		var goals []bool
		for _, s := range task.Actions()[0].Outcomes(task.Initial()) {
			goals = append(goals, task.Goal(s))
		}
		same(t, goals, "[true false false false]")

		light := task.Actions()[2]
		once := light.Outcomes(task.Initial())
		same(t, len(once), "1")
		same(t, task.TrueFacts(once[0]), "[(at ru home) (at a home) (at b home) (lit home)]")
		same(t, task.Applicable(light.Outcomes(once[0])[0]), "[(light home)]") // the alarm keeps it home
	}
}

func TestTheLastChoiceVariesFastest(t *testing.T) {
	task := mustLoad(t, `(define (domain d) (:predicates (a) (b) (c) (d) (e) (f))
		(:action go :effect (and (oneof (a) (and (b) (oneof (c) (oneof (d))))) (when (not (a)) (oneof (e) (f))))))`,
		"(define (problem p) (:goal (a)))")
	var outcomes [][]Fact
	for _, s := range task.Actions()[0].Outcomes(task.Initial()) {
		outcomes = append(outcomes, task.TrueFacts(s))
	}
	same(t, outcomes, "[[(a) (e)] [(a) (f)] [(b) (c) (e)] [(b) (c) (f)] [(b) (d) (e)] [(b) (d) (f)]]")
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"(road ?a ?b) (not", "(raod ?a ?b) (not", `d:8:36: unknown predicate "raod"; did you mean "road"?`},
		{"(road ?a ?b) (not", "(road ?a) (not", `d:8:35: the number of arguments of "road" is 2, not 1`},
		{"(road ?a ?b) (not", "(road ?a ?z) (not", `d:8:44: unknown variable "?z"`},
		{"(road ?a ?b) (not", "(> (fuel) 1) (not", "d:8:35: numeric conditions (>) are not supported"},
		{"(= ?b home)", "(= ?b hone)", `d:8:85: unknown object "hone"; did you mean "home"?`},
		{"(oneof (and) (and))", "(probabilistic 1 (and))", "d:13:66: probabilistic effects"},
		{"(:functions", "(:derived", "d:6:3: derived predicates (:derived) are not supported"},
		{"(:action light :parameters (?p", "(:action go :parameters (?a ?b ?p", `d:11:3: the action "go" is defined twice with 3 parameters`},
		{"home - room", "home - rom", `d:4:22: unknown type "rom"`},
		{":strips)", ":strips", "d:1:1: this ( is never closed"},
		{"(at ru home)", "(at ra home)", `p:3:14: unknown object "ra"`},
		{"(:goal", "(:metric", "p:1:1: the problem has no goal"},
		{"(problem errand)", "(domain errand)", "p:1:9: expected (problem NAME)"},
	} {
		_, err := load(strings.Replace(depot, c.old, c.with, 1), strings.Replace(errand, c.old, c.with, 1))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.with, err, c.want)
		}
	}
}

func numbered(prefix string, n int) string {
	var words strings.Builder
	for i := range n {
		fmt.Fprint(&words, " ", prefix, i)
	}
	return words.String()
}

func TestLimits(t *testing.T) {
	problem := "(define (problem p) (:objects" + numbered("o", 70) + ") (:goal (and)))"
	for want, body := range map[string]string{
		"limit of 4 MiB":                         strings.Repeat(" ", MaxTextBytes),
		"steps for its outcomes":                 "(:action a :effect (and (forall (?x ?y) (p ?x ?y ?y))" + strings.Repeat("(oneof (and) (and))", 10) + "))",
		"limit of 100":                           strings.Repeat("(", maxNesting),
		"types pass the limit":                   "(:types" + numbered("t", maxTypes+1) + ")",
		"variables pass the":                     "(:action a :parameters (" + numbered("?v", maxVariables+1) + "))",
		"limit of 65536 facts":                   "(:action a :effect (forall (?x ?y ?z) (p ?x ?y ?z)))",
		"limit of 262144 actions":                "(:action a :parameters (?x ?y ?z))",
		"limit of 1024 outcomes":                 "(:action a :effect (forall (?x) (oneof (and) (p ?x ?x ?x))))",
		`"a" passes the limit of 16777216 steps`: "(:action a :precondition (exists (" + numbered("?v", 9) + ") (or)))",
	} {
		_, err := load("(define (domain d) (:predicates (p ?x ?y ?z)) "+body+")", problem)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestGroundingJoinsOnFactsThatNeverChange(t *testing.T) {
	task := mustLoad(t, `(define (domain d) (:predicates (next ?x ?y)) (:action a :parameters (?a ?b ?c ?d ?e)
		:precondition (and (next ?a ?b) (next ?d ?e) (next ?c ?c) (next ?b ?c) (next ?c ?d))))`,
		"(define (problem p) (:objects"+numbered("o", 500)+") (:init (next o1 o2) (next o2 o2) (next o3 o4)) (:goal (and)))")
	same(t, task.Actions(), "[(a o1 o2 o2 o2 o2) (a o2 o2 o2 o2 o2)]")

	task = mustLoad(t, `(define (domain d) (:predicates (next ?x ?y)) (:action a :parameters (?a ?b ?c ?d)
		:precondition (and (next ?a ?b) (next ?b ?c) (next ?b ?d))))`, "(define (problem nothing) (:goal (and)))")
	same(t, task.Actions(), "[]")
}

func FuzzLoad(f *testing.F) {
	f.Add(depot, errand)
	f.Fuzz(func(t *testing.T, domain, problem string) {
		task, err := load(domain, problem)
		if err != nil {
			if _, ok := errors.AsType[*input.Error](err); !ok && !errors.Is(err, ErrTooLarge) {
				t.Fatalf("%T: %[1]v", err)
			}
			return
		}
		for _, a := range task.Applicable(task.Initial()) {
			if n := len(a.Outcomes(task.Initial())); n < 1 || n > maxOutcomes {
				t.Fatalf("%s has %d outcomes", a, n)
			}
		}
	})
}
