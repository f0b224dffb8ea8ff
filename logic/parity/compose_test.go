package parity

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

func reprioritised(g *Game, priorities []int) *Game {
	return &Game{owners: g.owners, priorities: priorities, successors: g.successors}
}

func TestAComposedTemplateWinsEveryGame(t *testing.T) {
	r, inexact, won := rand.New(rand.NewPCG(3, 4)), 0, 0
	for range 4000 {
		games := []*Game{randomGame(r, 2+r.IntN(10), 4, 4)}
		for range r.IntN(3) {
			priorities := make([]int, games[0].Len())
			for v := range priorities {
				priorities[v] = []int{0, 0, 0, 1, 2, 2, 3, 4}[r.IntN(8)]
			}
			games = append(games, reprioritised(games[0], priorities))
		}
		template, exact, err := Compose(t.Context(), games[0], games[1:]...)
		if err != nil {
			t.Fatal(err)
		}
		for _, g := range games {
			checkTemplate(t, g, template)
		}
		alone := mustSolve(t, games[0])
		for v := range games[0].Len() {
			if len(games) == 1 && (!exact || template.Winning(v) != alone.Winning(v)) {
				t.Fatalf("%v: one game composes to another region", games[0])
			}
		}
		if !exact {
			inexact++
		}
		if len(games) > 1 && template.Winning(0) {
			won++
		}
	}
	if inexact == 0 || won < 100 {
		t.Errorf("the sample has %d inexact results and %d wins", inexact, won)
	}
}

// One template makes 0→1 co-live, so as to settle in 0; the other needs that
// edge to reach 2. Settling in 2 wins both games.
func TestAConflictIsResolvedWithoutLoss(t *testing.T) {
	settle := gameOf([]Player{Ego, Ego, Ego}, []int{0, 1, 0}, []int{0, 1}, []int{2}, []int{2})
	visit := reprioritised(settle, []int{1, 1, 2})
	if !mustSolve(t, settle).Colive(0, 1) {
		t.Fatal("there is no conflict to resolve")
	}
	template, exact, err := Compose(t.Context(), settle, visit)
	if err != nil || !exact || !template.Winning(0) || template.Colive(0, 1) {
		t.Errorf("got %+v, %t, %v", template, exact, err)
	}
}

func TestComposeRefuses(t *testing.T) {
	g := gameOf([]Player{Ego, Env}, []int{0, 1}, []int{0, 1}, []int{0})
	if _, _, err := Compose(t.Context(), g, g.Dual()); err == nil {
		t.Error("two arenas were composed")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Compose(ended, g, g); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context: %v", err)
	}
}
