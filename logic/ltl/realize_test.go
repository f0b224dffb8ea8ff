package ltl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/logic/parity"
)

func named(names string) (atoms []Atom) {
	for name := range strings.FieldsSeq(names) {
		atoms = append(atoms, Atom{Name: name})
	}
	return atoms
}

func mustDecide(t testing.TB, spec Specification) bool {
	t.Helper()
	realizable, err := Realizable(t.Context(), spec)
	if err != nil {
		t.Fatalf("%s: %v", spec.Formula, err)
	}
	return realizable
}

// realizableByLetters solves the whole game of the automaton over every letter.
func realizableByLetters(t *testing.T, spec Specification) bool {
	first, second, leader, follower := spec.Inputs, spec.Outputs, parity.Env, parity.Ego
	if spec.Moore {
		first, second, leader, follower = second, first, follower, leader
	}
	a := mustTranslate(t, spec.Formula, append(append([]Atom{}, first...), second...))
	g := &parity.Game{}
	for range explore(t, a, len(first)+len(second)) {
		g.AddVertex(leader, 0)
	}
	for s := range a.Len() {
		for lead := range Letter(1) << len(first) {
			reply := g.AddVertex(follower, 0)
			g.AddEdge(s, reply)
			for follow := range Letter(1) << len(second) {
				next, priority := mustStep(t, a, State(s), lead|follow<<len(first))
				step := g.AddVertex(leader, priority)
				g.AddEdge(reply, step)
				g.AddEdge(step, int(next))
			}
		}
	}
	template, err := parity.Solve(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return template.Winning(int(a.Start()))
}

// randomRule is a formula over a, b and c that is rich in invariants and limits.
func randomRule(r *rand.Rand, size int) string {
	if size <= 1 {
		return []string{"a", "b", "c", "!a", "!b", "!c"}[r.IntN(6)]
	}
	if r.IntN(5) < 2 {
		return []string{"!", "X", "F", "G", "G", "G F", "F G"}[r.IntN(7)] + "(" + randomRule(r, size-1) + ")"
	}
	left, op := 1+r.IntN(size-1), []string{"&", "&", "|", "->", "<->", "U", "W", "R"}[r.IntN(8)]
	return "(" + randomRule(r, left) + ") " + op + " (" + randomRule(r, size-left) + ")"
}

func TestRealizabilityAgreesWithTheGameOverAllLetters(t *testing.T) {
	r, atoms, count := rand.New(rand.NewPCG(1, 2)), named("a b c"), map[bool]int{}
	for range 3000 {
		text := randomRule(r, 2+r.IntN(7))
		if r.IntN(2) == 0 {
			text = fmt.Sprintf("G (%s) %s (%s)", randomRule(r, 3), []string{"&", "->"}[r.IntN(2)], text)
		}
		split := r.IntN(4)
		spec := Specification{mustParse(t, text), atoms[:split], atoms[split:], r.IntN(2) == 0}
		want := realizableByLetters(t, spec)
		if mustDecide(t, spec) != want {
			t.Fatalf("%+v: want %t", spec, want)
		}
		if mustDecide(t, Specification{Not(spec.Formula), spec.Outputs, spec.Inputs, !spec.Moore}) == want {
			t.Fatalf("%+v: the other side has the same verdict", spec)
		}
		count[want]++
	}
	if min(count[true], count[false]) < 500 {
		t.Errorf("the sample is lopsided: %v", count)
	}
}

func TestKnownVerdicts(t *testing.T) {
	for _, c := range []struct {
		text         string
		mealy, moore bool
	}{
		{"G (i <-> o)", true, false},
		{"G (i <-> X o)", true, true},
		{"G (X i <-> o)", false, false},
		{"G F i <-> G F o", true, true},
		{"F G i <-> G F o", false, false},
		{"(X (i | j) & X (!i & j)) -> k", false, false},
		{"G !(o & p) & G (i -> F (o & p))", false, false},
		{"G !i -> G (i -> F (o & !o))", true, true},
	} {
		spec := Specification{Formula: mustParse(t, c.text), Inputs: named("i j k"), Outputs: named("o p")}
		mealy := mustDecide(t, spec)
		spec.Moore = true
		if moore := mustDecide(t, spec); mealy != c.mealy || moore != c.moore {
			t.Errorf("%s: Mealy %t, Moore %t", c.text, mealy, moore)
		}
	}
}

// arbiter grants each of n requests in the end, one at a time.
func arbiter(t testing.TB, n int) (spec Specification) {
	var rules []string
	for i := range n {
		spec.Inputs, spec.Outputs = append(spec.Inputs, Atom{Name: fmt.Sprint("r", i)}), append(spec.Outputs, Atom{Name: fmt.Sprint("g", i)})
		rules = append(rules, fmt.Sprintf("G (r%d -> F g%[1]d)", i))
		for j := range i {
			rules = append(rules, fmt.Sprintf("G !(g%d & g%d)", i, j))
		}
	}
	spec.Formula = mustParse(t, strings.Join(rules, " & "))
	return spec
}

func TestAnInvariantSettlesAFarDeadlineAtOnce(t *testing.T) {
	spec := arbiter(t, 6)
	spec.Formula = And(spec.Formula, mustParse(t, "G (r0 & X r1 -> "+strings.Repeat("X ", 40)+"(g0 & g1))"))
	if mustDecide(t, spec) {
		t.Error("two grants at once are realizable")
	}
}

func TestRealizableRefuses(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Realizable(ended, arbiter(t, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context: %v", err)
	}
	if _, err := Realizable(t.Context(), arbiter(t, MaxAtoms/2+1)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("too many atoms: %v", err)
	}
}

// Each case uses up nearly all of one allowance, and then plays a small game.
func TestAGameWithNoRoomLeftIsRefused(t *testing.T) {
	for want, spend := range map[string]func(*exploration){
		"MiB":           func(e *exploration) { e.bytes = maxGameBytes - 20*positionBytes },
		"positions":     func(e *exploration) { e.mostPositions = 20 },
		"too many ways": func(e *exploration) { e.forest.budget = 1 },
	} {
		a, start, err := arbiter(t, 4).game(maxGameNodes)
		if err != nil {
			t.Fatal(err)
		}
		e := newExploration(a)
		spend(e)
		if _, err := e.winner(t.Context(), start); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAGameWithTooFewDecisionNodesIsRefusedAndNeverMisjudged(t *testing.T) {
	for nodes := 2; ; nodes += 7 {
		winner := parity.Env
		a, start, err := arbiter(t, 4).game(nodes)
		if err == nil {
			winner, err = newExploration(a).winner(t.Context(), start)
		}
		if err == nil && winner == parity.Ego && nodes > 50 {
			return
		}
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), fmt.Sprint(nodes, " decision nodes")) {
			t.Fatalf("with %d nodes: %v wins, %v", nodes, winner, err)
		}
	}
}

func BenchmarkArbiter(b *testing.B) {
	for _, n := range []int{4, 7, 10, 12} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for spec := arbiter(b, n); b.Loop(); {
				mustDecide(b, spec)
			}
		})
	}
}
