package ltl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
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

// frugalArbiter also grants nothing twice for one request, so every signal matters both ways.
func frugalArbiter(t testing.TB, n int) Specification {
	spec := arbiter(t, n)
	spec.Formula = And(spec.Formula, mustParse(t, repeated("G (g# -> X (!g# W r#))", " & ", n)))
	return spec
}

// small is an allowance that a test can use up.
var small = fullAllowance.dividedBy(64)

func TestSignalsWithOneBestValueAreNotExplored(t *testing.T) {
	if realizable, err := arbiter(t, MaxAtoms/2).realizable(t.Context(), small); !realizable || err != nil {
		t.Errorf("got %t, %v", realizable, err)
	}
}

func TestAnInvariantSettlesAFarDeadlineAtOnce(t *testing.T) {
	spec := frugalArbiter(t, 6)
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

func TestAGameShortOfAnyAllowanceIsRefusedAndNeverMisjudged(t *testing.T) {
	won := frugalArbiter(t, 3)
	lost := Specification{Not(won.Formula), won.Outputs, won.Inputs, true}
	for unit, limit := range map[string]func(a *allowance, n int){
		"terms":            func(a *allowance, n int) { a.rewriting = n },
		"decision nodes":   func(a *allowance, n int) { a.nodes = n },
		"too many ways":    func(a *allowance, n int) { a.treeWork = n },
		"MiB":              func(a *allowance, n int) { a.bytes = n },
		"steps":            func(a *allowance, n int) { a.steps = n },
		"steps of solving": func(a *allowance, n int) { a.solving = n },
	} {
		for want, spec := range map[parity.Player]Specification{parity.Ego: won, parity.Env: lost} {
			allowed, refusal := fullAllowance, ErrTooLarge
			for n := 3; ; n += 1 + n/16 {
				limit(&allowed, n)
				winner, err := spec.play(t.Context(), allowed)
				if err == nil && winner == want {
					break
				}
				if refusal = err; !errors.Is(err, ErrTooLarge) {
					t.Fatalf("with %d %s: player %d wins, %v", n, unit, winner, err)
				}
			}
			if !strings.HasSuffix(refusal.Error(), unit) {
				t.Errorf("just short of %s: %v", unit, refusal)
			}
		}
	}
}

func TestARefusalNamesTheRuleThatBlowsUp(t *testing.T) {
	far := strings.Repeat("X ", 30)
	for text, want := range map[string]string{
		"G F p &\nG (i <-> " + far + "o) &\nG (j <-> p)":                 `"G (i <-> ` + far + `o)" on line 2`,
		"G F i -> G ((j <-> p) & (i <-> " + far + "o) & F o)":            `"G (i <-> ` + far + `o)" on line 1`,
		"G F i &\n\nG (o <-> " + far + "j) -> G F p & G (p -> X !p) & j": `"G (o <-> ` + far + `j)" on line 3`,
	} {
		spec := Specification{Formula: mustParse(t, text), Inputs: named("i j"), Outputs: named("o p")}
		if _, err := spec.realizable(t.Context(), small); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

// What is allocated, garbage included, bounds the memory and mirrors the work.
func TestARefusalCostsWhatIsAllowedHoweverLargeTheGame(t *testing.T) {
	for _, clients := range []int{10, 16, MaxAtoms / 2} {
		spec := frugalArbiter(t, clients)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := spec.realizable(t.Context(), small)
		runtime.ReadMemStats(&after)
		if allocated := int(after.TotalAlloc - before.TotalAlloc); !errors.Is(err, ErrTooLarge) || allocated > 6*small.bytes {
			t.Errorf("%d clients: allocated %d bytes of an allowance of %d; %v", clients, allocated, small.bytes, err)
		}
	}
}

func BenchmarkArbiter(b *testing.B) {
	for _, n := range []int{4, 6, 8} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for spec := frugalArbiter(b, n); b.Loop(); {
				mustDecide(b, spec)
			}
		})
	}
}
