package ltl

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var formulas = flag.Int("formulas", 3000, "random formulas for each property")

func mustParse(t testing.TB, text string) Formula {
	t.Helper()
	f, err := Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return f
}

func mustTranslate(t testing.TB, f Formula, atoms []Atom) *Automaton {
	t.Helper()
	a, err := NewAutomaton(f, atoms)
	if err != nil {
		t.Fatalf("%v: %v", f, err)
	}
	return a
}

func mustStep(t testing.TB, a *Automaton, s State, l Letter) (State, int) {
	t.Helper()
	next, priority, err := a.Step(s, l)
	if err != nil || priority < 0 {
		t.Fatalf("step: priority %d, error %v", priority, err)
	}
	return next, priority
}

// explore makes every state of a, and returns how many there are.
func explore(t testing.TB, a *Automaton, atoms int) int {
	t.Helper()
	for s := State(0); int(s) < a.Len(); s++ {
		for l := range Letter(1) << atoms {
			mustStep(t, a, s, l)
		}
	}
	return a.Len()
}

// repeated joins n copies of pattern, in which # is the copy's number.
func repeated(pattern, joint string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(pattern, "#", fmt.Sprint(i))
	}
	return "(" + strings.Join(parts, joint) + ")"
}

func checkOnLassos(t *testing.T, r *rand.Rand, f Formula, atoms []Atom, words int) {
	t.Helper()
	a := mustTranslate(t, f, atoms)
	for range words {
		w := randomLasso(r, len(atoms))
		want := w.holds(f, atoms)[0]
		states, accepted, err := w.run(a)
		if err != nil || accepted != want {
			t.Fatalf("%v on %v: accepted %v, want %v (error %v)", f, w, accepted, want, err)
		}
		for _, s := range states {
			if v := a.Verdict(s); v != Open && (v == Kept) != want {
				t.Fatalf("%v on %v: %v on the way, but the formula is %v", f, w, v, want)
			}
		}
	}
}

func TestRandomFormulasAgreeWithDirectEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range *formulas {
		checkOnLassos(t, r, randomFormula(r, 2+r.IntN(13), everyOperator), abc, 20)
	}
}

func TestCombinedLimitsAgreeWithDirectEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	var combine func(n int) Formula
	combine = func(n int) Formula {
		if n == 1 {
			return Always(Eventually(randomFormula(r, r.IntN(4), everyOperator)))
		}
		op := []operator{opAnd, opOr, opImplies, opXor}[r.IntN(4)]
		return apply(op, combine(n/2), combine(n-n/2))
	}
	for range *formulas / 5 {
		checkOnLassos(t, r, combine(2+r.IntN(7)), abc, 40)
	}
}

func TestDeepAlternationsAgreeWithDirectEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 0))
	for _, text := range []string{
		"G ((b R a) <-> ((((!c U b) R !c) -> (!c xor F b)) & (!c R !b)))", // has many U to guess
		"G (((!c | a) U ((!b & b) xor (G (c M !a) | !a))) <-> a)",         // simplifies only once negated
		"G (a | F (b & G (c | F (!a & G (!b | X F !c)))))",
	} {
		checkOnLassos(t, r, mustParse(t, text), abc, 500)
	}
}

var typicalRules = []struct {
	name, text string
	states     int
}{
	{"invariant", "G !(a & b)", 2},
	{"response", "G (a -> F b)", 2},
	{"recurrence", "G F a", 1},
	{"persistence", "F G a", 1},
	{"sequence", "F (a & F (b & F c))", 4},
	{"patrol", repeated("G F q#", " & ", 6), 6},
	{"fair patrol", "G F a & G F b -> " + repeated("G F q#", " & ", 4), 8},
	{"errand", "G (leave -> F !at(ru, q1)) & G F !at(human, q4) -> G !(at(self, q1) & at(ru, q1)) & G F served", 8},
}

func TestTypicalRulesStaySmall(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for _, rule := range typicalRules {
		f := mustParse(t, rule.text)
		checkOnLassos(t, r, f, f.Atoms(), 300)
		if n := explore(t, mustTranslate(t, f, f.Atoms()), len(f.Atoms())); n > rule.states {
			t.Errorf("%s: %d states, want at most %d", rule.name, n, rule.states)
		}
	}
}

func TestARepeatedLetterSoonChangesNothing(t *testing.T) {
	for _, rule := range typicalRules {
		f := mustParse(t, rule.text)
		a := mustTranslate(t, f, f.Atoms())
		for s := range State(explore(t, a, len(f.Atoms()))) {
			for l := range Letter(1) << len(f.Atoms()) {
				once, _ := mustStep(t, a, s, l)
				twice, _ := mustStep(t, a, once, l)
				if thrice, _ := mustStep(t, a, twice, l); thrice != twice {
					t.Fatalf("%s: letter %b still moves state %d after two steps", rule.name, l, s)
				}
			}
		}
	}
}

func TestAtomsMayComeInAnyOrderAmongOthers(t *testing.T) {
	atoms := make([]Atom, MaxAtoms)
	for i := range atoms {
		atoms[i] = Atom{"p", []string{fmt.Sprint(i)}}
	}
	f := mustParse(t, "G (p(63) -> p(0) U p(31))")
	checkOnLassos(t, rand.New(rand.NewPCG(4, 0)), f, atoms, 100)
	for name, bad := range map[string][]Atom{
		"p(63) is not among": atoms[:63],
		"p(0) is listed":     {atoms[0], atoms[0]},
		"limit of 64":        slices.Concat(atoms, abc),
	} {
		if _, err := NewAutomaton(f, bad); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want an error with %q", err, name)
		}
	}
}

func TestHugeFormulasAreRefused(t *testing.T) {
	for name, text := range map[string]string{
		"normal form": "G (z | F (y & G " + repeated("X (p# | q# & G F p#)", " | ", 30) + "))",
		"tree":        repeated("G F p# & G F q#", " | ", 30),
		"diagram":     "X (" + repeated("p#", " | ", 30) + " & " + repeated("(p# <-> q#)", " & ", 30) + ")",
		"states":      "G (p -> " + strings.Repeat("X ", 40) + "q)",
	} {
		f := mustParse(t, text)
		a, err := NewAutomaton(f, f.Atoms())
		for s := State(0); err == nil && int(s) < a.Len(); s++ {
			if _, _, err = a.Step(s, 2); err == nil {
				_, _, err = a.Step(s, 3)
			}
		}
		if !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v, want ErrTooLarge", name, err)
		}
	}
}

// BenchmarkTypicalRules translates a rule and makes all its transitions.
func BenchmarkTypicalRules(b *testing.B) {
	for _, rule := range typicalRules {
		b.Run(rule.name, func(b *testing.B) {
			f := mustParse(b, rule.text)
			atoms := f.Atoms()
			for b.Loop() {
				explore(b, mustTranslate(b, f, atoms), len(atoms))
			}
		})
	}
}
