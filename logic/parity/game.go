package parity

import (
	"fmt"
	"slices"
)

// Player is one of the two sides of a game.
type Player uint8

// Ego wants the highest priority that recurs to be even; Env wants it odd.
const (
	Ego Player = 0
	Env Player = 1
)

// Edge is a move from one vertex to another.
type Edge struct{ From, To int }

// Game is a max-parity game. The zero value is an empty game, ready for use.
type Game struct {
	owners     []Player
	priorities []int
	successors [][]int
}

// Grow makes room for so many more vertices, which spares a large game being copied as they are added.
func (g *Game) Grow(vertices int) {
	g.owners = slices.Grow(g.owners, vertices)
	g.priorities = slices.Grow(g.priorities, vertices)
	g.successors = slices.Grow(g.successors, vertices)
}

// AddVertex adds a vertex and returns its id. Ids count from 0.
func (g *Game) AddVertex(owner Player, priority int) int {
	if owner != Ego && owner != Env {
		panic(fmt.Sprintf("parity: no player %d", owner))
	}
	g.owners = append(g.owners, owner)
	g.priorities = append(g.priorities, priority)
	g.successors = append(g.successors, nil)
	return len(g.owners) - 1
}

// AddEdge adds a move between two vertices, which must exist. Adding it twice
// does not change the solution.
func (g *Game) AddEdge(from, to int) {
	if min(from, to) < 0 || max(from, to) >= g.Len() {
		panic(fmt.Sprintf("parity: edge %d→%d in a game of %d vertices", from, to, g.Len()))
	}
	g.successors[from] = append(g.successors[from], to)
}

// Len is the number of vertices.
func (g *Game) Len() int { return len(g.owners) }

// Owner is the player who moves at v.
func (g *Game) Owner(v int) Player { return g.owners[v] }

// Priority is the priority of v.
func (g *Game) Priority(v int) int { return g.priorities[v] }

// Successors lists the targets of v's edges in the order they were added. The
// caller must not change the slice.
func (g *Game) Successors(v int) []int { return slices.Clip(g.successors[v]) }

// Dual returns the same game seen from the other side: owners are swapped and
// priorities raised by one. Its template is the way for g's Env to win.
func (g *Game) Dual() *Game {
	dual := &Game{}
	for v, owner := range g.owners {
		dual.AddVertex(Ego+Env-owner, g.priorities[v]+1)
		dual.successors[v] = g.Successors(v) // clipped, so neither game sees the other's later edges
	}
	return dual
}

// DiffersAt finds the first vertex that only one of two games has, or that has
// another owner or other successors in each.
func (g *Game) DiffersAt(other *Game) (v int, differs bool) {
	shared := min(g.Len(), other.Len())
	for v := range shared {
		a, b := g.successors[v], other.successors[v]
		if g.owners[v] != other.owners[v] || !slices.Equal(a, b) && !slices.Equal(distinct(a), distinct(b)) {
			return v, true
		}
	}
	return shared, g.Len() != other.Len()
}

// distinct lists each of the vertices once, in order.
func distinct(vertices []int) []int { return slices.Compact(slices.Sorted(slices.Values(vertices))) }
