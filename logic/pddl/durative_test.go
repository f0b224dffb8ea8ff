package pddl

import (
	"fmt"
	"strings"
	"testing"
)

const (
	rounds = `(define (domain rounds)
  (:types ward)
  (:predicates (in ?w - ward) (swept ?w - ward) (busy) (lamp) (dusty ?w - ward))
  (:functions (metres ?a ?b - ward) (pace) (wear) - number)
  (:durative-action roll :parameters (?a ?b - ward)
    :duration (= ?duration (+ 2 (/ (metres ?a ?b) pace)))
    :condition (and (at start (in ?a)) (at start (not (busy))) (over all (busy)))
    :effect (and (at start (and (not (in ?a)) (busy))) (at end (in ?b)) (at end (not (busy)))
      (decrease (wear) (* #t 2))))
  (:durative-action sweep :parameters (?w - ward)
    :duration (and (<= ?duration 90) (>= ?duration 30))
    :condition (over all (in ?w))
    :effect (and (at start (not (dusty ?w))) (when (at start (dusty ?w)) (at end (oneof (swept ?w) (dusty ?w))))
      (when (at end (dusty ?w)) (at end (lamp)))))
  (:durative-action vanish :parameters (?w - ward) :duration (= ?duration 1)
    :condition (at end (in ?w)) :effect (at start (not (in ?w)))))`
	night = `(define (problem night) (:objects east west - ward)
  (:init (in east) (dusty west) (= (metres east west) 12) (= (pace) 0.5)) (:goal (swept west)))`
)

func TestADurativeActionIsOneStep(t *testing.T) {
	task := mustLoad(t, rounds, night)
	var story []string
	state := task.Initial()
	for range 2 {
		actions := task.Applicable(state)
		story = append(story, fmt.Sprint(actions, actions[0].Duration))
		outcomes := actions[0].Outcomes(state)
		for _, state = range outcomes {
			story = append(story, fmt.Sprint(task.TrueFacts(state)))
		}
	}
	same(t, strings.Join(story, " "), "[(roll east west) (sweep east)] 26 [(dusty west) (in west)] "+
		"[(sweep west)] 30 [(in west) (swept west)] [(dusty west) (in west)]")
	for outcomes, want := range map[Outcomes]bool{Adversarial: false, Fair: true} {
		if _, found, err := Plan(t.Context(), task, outcomes); found != want || err != nil {
			t.Errorf("%v: found %v, %v", outcomes, found, err)
		}
	}
}

func TestFaultsOfDurativeActions(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"(over all (in ?w))", "(in ?w)", "d:12:16: this part of a durative action has no time"},
		{"(at end (in ?b))", "(over all (in ?b))", "d:8:56: an effect cannot last over all"},
		{":duration (= ?duration 1)", "", "d:15:3: the durative action has no duration"},
		{"(decrease (wear)", "(decrease (pace)", `d:6:51: this duration reads "pace", which an action changes`},
		{"(metres ?a ?b) pace", "(meters ?a ?b) pace", `d:6:37: unknown function "meters"; did you mean "metres"?`},
		{"(at end (oneof", "(at start (oneof", "d:13:13: an action's outcome cannot be open at its start"},
		{"(at end (lamp))", "(at start (lamp))", "d:14:13: an effect at the start cannot depend"},
		{"0.5", "slow", `p:2:69: expected a number, found "slow"`},
	} {
		_, err := load(strings.Replace(rounds, c.old, c.with, 1), strings.Replace(night, c.old, c.with, 1))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.with, err, c.want)
		}
	}
}

// Each word is left out in turn: whatever remains is read or refused, without a panic.
func TestDamagedDurativeActions(t *testing.T) {
	refused := 0
	words := strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(rounds + night))
	for i := range words {
		for _, with := range []string{"", "()", "7"} {
			text := strings.Join(words[:i], " ") + " " + with + " " + strings.Join(words[i+1:], " ")
			if _, err := load(text, text); err != nil {
				refused++
			}
		}
	}
	if refused < len(words) || refused == 3*len(words) {
		t.Errorf("%d of %d texts were refused", refused, 3*len(words))
	}
}

func TestLooseHabitsOfPublishedDomains(t *testing.T) {
	const text = `(define (domain kitchen) (:types pot heat)
	  (:predicates (set ?p - pot ?h - heat) (tried ?h - heat))
	  (:action turn :parameters (?p - pot) :precondition (set ?p cold) :effect (set ?p hot))
	  (:action turn :parameters (?p - pot ?h - heat) :precondition (set ?p ?h) :effect (tried ?h)))
	(define (problem soup) (:objects pan - pot cold - heat) (:init (set pan cold)) (:goal (tried hot)))`
	d, err := ParseDomain("d", text)
	if err != nil {
		t.Fatal(err)
	}
	p, err := ParseProblem("p", text, d)
	if err != nil {
		t.Fatal(err)
	}
	same(t, p.Warnings(), `[d:3:85: neither the domain nor the problem declares the object "hot"; add it to :constants]`)
	same(t, mustLoad(t, text, text).Actions(), "[(turn pan) (turn pan cold) (turn pan hot)]")
}
