package parity

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

var games = flag.Int("games", 4000, "random games for each property")

func mustSolve(t testing.TB, g *Game) *Template {
	t.Helper()
	template, err := Solve(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return template
}

// randomGame may repeat edges, and has a dead end at about one vertex in twenty.
func randomGame(r *rand.Rand, vertices, priorities, degree int) *Game {
	g := &Game{}
	for range vertices {
		g.AddVertex(Player(r.IntN(2)), r.IntN(priorities))
	}
	for v := range vertices {
		if r.IntN(20) == 0 {
			continue
		}
		for range 1 + r.IntN(degree) {
			g.AddEdge(v, r.IntN(vertices))
		}
	}
	return g
}

func TestSmallGamesAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range *games {
		g := randomGame(r, r.IntN(9), 1+r.IntN(7), 3)
		template, want := mustSolve(t, g), bruteRegion(g)
		for v := range g.Len() {
			if template.Winning(v) != want[v] {
				t.Fatalf("%v: vertex %d is winning: %v, want %v", g, v, template.Winning(v), want[v])
			}
		}
		checkTemplate(t, g, template)
	}
}

// Sound templates for both players on regions that cover the game prove the regions.
func TestBothPlayersTemplatesAreSound(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range *games / 4 {
		g := randomGame(r, 1+r.IntN(50), 1+r.IntN(30), 2+r.IntN(3))
		ego, env := mustSolve(t, g), mustSolve(t, g.Dual())
		for v := range g.Len() {
			if ego.Winning(v) == env.Winning(v) {
				t.Fatalf("%v: vertex %d has no single winner", g, v)
			}
		}
		checkTemplate(t, g, ego)
		checkTemplate(t, g.Dual(), env)
		if !reflect.DeepEqual(ego, mustSolve(t, g)) {
			t.Fatalf("%v: two solutions differ", g)
		}
	}
}

func gameOf(owners []Player, priorities []int, successors ...[]int) *Game {
	return &Game{owners, priorities, successors}
}

func TestTemplatesAskNoMoreThanIsNeeded(t *testing.T) {
	for _, c := range []struct {
		name   string
		game   *Game
		colive []Edge
		live   [][]Edge
	}{
		{
			name: "a loop that must be left",
			game: gameOf([]Player{Env, Ego, Ego}, []int{4, 5, 4}, []int{0, 1}, []int{0, 2}, []int{2}),
			live: [][]Edge{{{1, 2}}},
		},
		{
			name:   "a place to stay at last",
			game:   gameOf([]Player{Ego, Ego}, []int{0, 1}, []int{0, 1}, []int{0}),
			colive: []Edge{{0, 1}},
		},
		{
			name: "the only safe way needs no group",
			game: gameOf([]Player{Ego, Ego, Ego}, []int{2, 1, 1}, []int{1}, []int{0, 2}, []int{2}),
		},
	} {
		template := mustSolve(t, c.game)
		var colive []Edge
		for _, e := range edgesOf(c.game) {
			if template.Colive(e.From, e.To) {
				colive = append(colive, e)
			}
		}
		if live := template.LiveGroups(); !slices.Equal(colive, c.colive) || !slices.EqualFunc(live, c.live, slices.Equal) {
			t.Errorf("%s: co-live %v and live %v, want %v and %v", c.name, colive, live, c.colive, c.live)
		}
	}
}

func TestADualIsIndependentOfItsGame(t *testing.T) {
	g := gameOf([]Player{Ego, Env}, []int{0, 1}, append(make([]int, 0, 4), 0), nil)
	dual := g.Dual()
	g.AddEdge(0, 1)
	dual.AddEdge(0, 0)
	if !slices.Equal(g.Successors(0), []int{0, 1}) || !slices.Equal(dual.Successors(0), []int{0, 0}) {
		t.Errorf("successors %v and %v", g.Successors(0), dual.Successors(0))
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, gameOf([]Player{Ego}, []int{0}, []int{0})); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkSolve has games of 60,000 vertices, 500,000 edges and 2,000 priorities.
func BenchmarkSolve(b *testing.B) {
	const vertices, edges, priorities = 60_000, 500_000, 2_000
	const layer = vertices / priorities
	r := rand.New(rand.NewPCG(3, 0))
	for _, shape := range []struct {
		name   string
		target func(v int) int
	}{
		{"random", func(int) int { return r.IntN(vertices) }},
		{"local", func(v int) int { return (v + vertices - 100 + r.IntN(200)) % vertices }},
		{"islands", func(v int) int { return v/layer*layer + r.IntN(layer) }}, // recurses once for each priority
	} {
		g := &Game{}
		for v := range vertices {
			if priority := v / layer; shape.name == "islands" {
				g.AddVertex(Player(r.IntN(2)), priority)
			} else {
				g.AddVertex(Player(r.IntN(2)), r.IntN(priorities))
			}
		}
		for e := range edges {
			g.AddEdge(e%vertices, shape.target(e%vertices))
		}
		b.Run(shape.name, func(b *testing.B) {
			for b.Loop() {
				mustSolve(b, g)
			}
		})
	}
}
