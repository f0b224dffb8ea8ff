package pddl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomTask is a walk from s0 to s5 by actions with one to three outcomes.
func randomTask(t *testing.T, r *rand.Rand) *Task {
	domain := "(define (domain d) (:constants" + numbered("s", 6) + ") (:predicates (at ?s))"
	for i := range 4 + r.IntN(7) {
		outcomes := ""
		for range 1 + r.IntN(3) {
			outcomes += fmt.Sprintf("(at s%d)", r.IntN(6))
		}
		domain += fmt.Sprintf("(:action a%d :precondition (at s%d) :effect (and (not (at s%[2]d)) (oneof %s)))", i, r.IntN(5), outcomes)
	}
	return mustLoad(t, domain+")", "(define (problem p) (:init (at s0)) (:goal (at s5)))")
}

// reachable lists the states that one step or more of a policy lead to.
func reachable(policy map[State]*Action, from State) (states []State) {
	for queue := []State{from}; len(queue) > 0; queue = queue[1:] {
		if a := policy[queue[0]]; a != nil {
			for _, next := range a.Outcomes(queue[0]) {
				if !slices.Contains(states, next) {
					states, queue = append(states, next), append(queue, next)
				}
			}
		}
	}
	return states
}

// works is the definition of a plan: the goal stays within reach, and a strong plan has no cycle.
func works(task *Task, policy map[State]*Action, outcomes Outcomes) bool {
	return !slices.ContainsFunc(append(reachable(policy, task.Initial()), task.Initial()), func(s State) bool {
		later := reachable(policy, s)
		return !task.Goal(s) && (!slices.ContainsFunc(later, task.Goal) || outcomes == Adversarial && slices.Contains(later, s))
	})
}

// somePolicyWorks tries every way to complete a policy.
func somePolicyWorks(task *Task, policy map[State]*Action, outcomes Outcomes) bool {
	for _, s := range append(reachable(policy, task.Initial()), task.Initial()) {
		if policy[s] == nil && !task.Goal(s) {
			defer delete(policy, s)
			return slices.ContainsFunc(task.Applicable(s), func(a *Action) bool {
				policy[s] = a
				return somePolicyWorks(task, policy, outcomes)
			})
		}
	}
	return works(task, policy, outcomes)
}

func TestPlansAgreeWithTryingEveryPolicy(t *testing.T) {
	r, count := rand.New(rand.NewPCG(5, 6)), map[Outcomes]int{}
	for i := range 1500 {
		task := randomTask(t, r)
		for _, outcomes := range []Outcomes{Adversarial, Fair} {
			rules, found, err := Plan(t.Context(), task, outcomes)
			if want := somePolicyWorks(task, map[State]*Action{}, outcomes); found != want || err != nil {
				t.Fatalf("task %d, outcomes %d: got %t, %v", i, outcomes, found, err)
			}
			policy := map[State]*Action{}
			for _, rule := range rules {
				if slices.Contains(task.Applicable(rule.State), rule.Action) {
					policy[rule.State] = rule.Action
				}
			}
			if found {
				count[outcomes]++
			}
			if found != works(task, policy, outcomes) {
				t.Fatalf("task %d, outcomes %d: the policy %v fails", i, outcomes, rules)
			}
		}
	}
	if count[Adversarial] < 50 || count[Fair] < count[Adversarial]+50 {
		t.Errorf("the sample is lopsided: %v", count)
	}
}

func TestANearGoalIsFoundInAHugeSpace(t *testing.T) {
	task := mustLoad(t, "(define (domain d) (:predicates (on ?x)) (:action set :parameters (?x) :effect (on ?x)))",
		"(define (problem p) (:objects"+numbered("o", 40)+") (:goal (and (on o7) (on o9))))")
	if policy, found, err := Plan(t.Context(), task, Adversarial); len(policy) != 2 || !found || err != nil {
		t.Errorf("got %v, %t, %v", policy, found, err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Plan(ended, task, Fair); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context: %v", err)
	}
}

func TestAnOversizedSearchIsRefusedAndNamesItsAction(t *testing.T) {
	task := mustLoad(t, `(define (domain d) (:predicates (on ?x) (rung) (done))
		(:action ring :effect (rung)) (:action set :parameters (?x) :effect (on ?x)))`,
		"(define (problem p) (:objects"+numbered("o", 40)+") (:goal (done)))")
	for want, tighten := range map[string]func(*search){
		"limit of 1 MiB":        func(s *search) { s.mostBytes = 1 << 20 },
		"limit of 100000 steps": func(s *search) { s.mostSteps = 100_000 },
	} {
		s := newSearch(task)
		tighten(s)
		_, _, err := s.run(t.Context(), Fair)
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `the action "set"`) {
			t.Errorf("got %v, want %s", err, want)
		}
		if s.steps > s.mostSteps+100 || s.bytesHeld() > 2*s.mostBytes {
			t.Errorf("%s: took %d steps and %d bytes", want, s.steps, s.bytesHeld())
		}
	}
}

func TestASearchShortOfStepsIsRefusedAndNeverMisjudged(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for i := range 200 {
		task := randomTask(t, r)
		for _, outcomes := range []Outcomes{Adversarial, Fair} {
			want := somePolicyWorks(task, map[State]*Action{}, outcomes)
			for steps, err := 0, ErrTooLarge; errors.Is(err, ErrTooLarge); steps += 10 {
				s, found := newSearch(task), false
				s.mostSteps = steps
				if _, found, err = s.run(t.Context(), outcomes); err == nil && found != want {
					t.Fatalf("task %d, outcomes %d, %d steps: got %t", i, outcomes, steps, found)
				}
			}
		}
	}
}

// Each state tries 8,000 actions that do not apply.
func TestWorkThatFindsNoStatesCountsToo(t *testing.T) {
	task := mustLoad(t, `(define (domain d) (:predicates (on ?x) (never))
		(:action fail :parameters (?x ?y ?z) :precondition (or (never) (never)) :effect (never))
		(:action set :parameters (?x) :effect (on ?x)))`,
		"(define (problem p) (:objects"+numbered("o", 20)+") (:goal (never)))")
	s := newSearch(task)
	s.mostSteps = 1_000_000
	if _, _, err := s.run(t.Context(), Fair); !errors.Is(err, ErrTooLarge) || s.expanded > s.mostSteps/(20*20*20) {
		t.Errorf("expanded %d states: %v", s.expanded, err)
	}
}
