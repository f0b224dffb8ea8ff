package ltl

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestALoadedStateBehavesTheSame(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	rotated := []Atom{{Name: "other"}, abc[2], abc[0], abc[1]}
	for range *formulas / 3 {
		f := And(randomFormula(r, 2+r.IntN(9), everyOperator), Always(Eventually(randomFormula(r, 2, everyOperator))))
		old, fresh := mustTranslate(t, f, abc), mustTranslate(t, mustParse(t, f.String()), rotated)
		s, elsewhere := old.Start(), fresh.Start()
		for range r.IntN(6) {
			s, _ = mustStep(t, old, s, Letter(r.IntN(8)))
			elsewhere, _ = mustStep(t, fresh, elsewhere, Letter(r.IntN(16)))
		}
		if same, err := old.Load(old.Save(s)); err != nil || same != s {
			t.Fatalf("%v: state %d came back as %d, %v", f, s, same, err)
		}
		loaded, err := fresh.Load(old.Save(s))
		if err != nil {
			t.Fatalf("%v: %v", f, err)
		}
		for range 10 {
			l := Letter(r.IntN(8))
			var want, got int
			s, want = mustStep(t, old, s, l)
			loaded, got = mustStep(t, fresh, loaded, l&3<<2|l>>2<<1)
			if got != want || old.Verdict(s) != fresh.Verdict(loaded) || !bytes.Equal(old.Save(s), fresh.Save(loaded)) {
				t.Fatalf("%v: the runs part ways", f)
			}
		}
	}
}

func TestLoadRefusesWhatIsNotItsOwn(t *testing.T) {
	a := mustTranslate(t, mustParse(t, "G (a -> F b) & G F c"), abc)
	s, _ := mustStep(t, a, a.Start(), 1)
	data := a.Save(s)
	other := mustTranslate(t, mustParse(t, "G (b -> F a) & G F c"), abc)
	if _, err := other.Load(data); err == nil {
		t.Error("loaded another formula's state")
	}
	for i := range data {
		damaged := slices.Clone(data)
		damaged[i]++
		for _, bad := range [][]byte{data[:i], damaged} {
			if _, err := a.Load(bad); err == nil {
				t.Errorf("loaded %x, a corruption of %x", bad, data)
			}
		}
	}
}

// The seal is no secret, so what lies under it must be checked too.
func TestSealedNonsenseDoesNotPanic(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	a := mustTranslate(t, mustParse(t, "G (a -> F b) & G F c & G (c -> X a)"), abc)
	states, refused := explore(t, a, len(abc)), 0
	for range 5000 {
		data := a.Save(State(r.IntN(states)))
		data = data[:len(data)-sealBytes]
		data[r.IntN(len(data))] = byte(r.IntN(14))
		s, err := a.Load(append(data, a.seal(data)...))
		if err != nil {
			refused++
			continue
		}
		a.Verdict(s)
		mustStep(t, a, s, Letter(r.IntN(8)))
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
}
