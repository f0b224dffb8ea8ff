package ltl

import (
	"math/rand/v2"
	"testing"
)

func TestVerdicts(t *testing.T) {
	const a, b = 1, 2
	for _, c := range []struct {
		text string
		word []Letter
		want Verdict
	}{
		{"true", nil, Kept},
		{"a & !a", nil, Broken},
		{"G a", []Letter{a, a}, Open},
		{"G a", []Letter{a, 0}, Broken},
		{"F a", []Letter{0, a}, Kept},
		{"G F a", []Letter{a, 0}, Open},
		{"G (a -> X b) & G !b", []Letter{0}, Open},
		{"G (a -> X b) & G !b", []Letter{a}, Broken},
		{"G (a -> X X X b) & G !b & G F c", []Letter{a}, Broken},
		{"F a | F !a", nil, Kept},
		{"G (a -> b U c)", []Letter{a | b}, Open},
		{"G (a -> b U c)", []Letter{a | b, 0}, Broken},
		{"G a -> G b", []Letter{a}, Open},
		{"G a -> G b", []Letter{a, 0}, Kept},
	} {
		automaton := mustTranslate(t, mustParse(t, c.text), abc)
		s := automaton.Start()
		for _, l := range c.word {
			s, _ = mustStep(t, automaton, s, l)
		}
		if got := automaton.Verdict(s); got != c.want {
			t.Errorf("%s after %v: %v, want %v", c.text, c.word, got, c.want)
		}
	}
}

// A safety automaton rejects exactly the words with an odd priority on them, so
// the true verdicts follow from a search of its transitions.
func TestSafetyVerdictsAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	for range *formulas / 3 {
		f := randomFormula(r, 2+r.IntN(11), safetyOperators)
		a := mustTranslate(t, f, abc)
		n := explore(t, a, len(abc))
		doomed, canFail := make([]bool, n), make([]bool, n)
		for changed := true; changed; {
			changed = false
			for s := range State(n) {
				all, some := true, false
				for l := range Letter(1) << len(abc) {
					next, priority := mustStep(t, a, s, l)
					all = all && (priority%2 == 1 || doomed[next])
					some = some || priority%2 == 1 || canFail[next]
				}
				changed = changed || all != doomed[s] || some != canFail[s]
				doomed[s], canFail[s] = all, some
			}
		}
		for s := range State(n) {
			if v := a.Verdict(s); (v == Broken) != doomed[s] || (v == Kept) == canFail[s] {
				t.Fatalf("%v: state %d is %v, but doomed %v and can fail %v", f, s, v, doomed[s], canFail[s])
			}
		}
	}
}
