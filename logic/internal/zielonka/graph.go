package zielonka

import (
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/packed"
)

// Graph is a game's moves.
type Graph struct {
	Ego          []bool // by vertex: whether Ego moves there, and not Env
	Successors   packed.Lists
	predecessors packed.Lists
}

// NewGraph keeps its arguments. No list of successors may name a vertex twice.
func NewGraph(ego []bool, successors packed.Lists) Graph {
	return Graph{ego, successors, successors.Transposed(len(ego))}
}

// Edge is a move from one vertex to another.
type Edge struct{ From, To int32 }

// DeadEnds lists the vertices at which Ego, or else Env, has to move and cannot.
func (g Graph) DeadEnds(ego bool) []int32 {
	var stuck []int32
	for v := range g.Successors.Len() {
		if g.Ego[v] == ego && len(g.Successors.At(v)) == 0 {
			stuck = append(stuck, v)
		}
	}
	return stuck
}

// Objective is the priorities of a graph's vertices. Those in use are numbered
// from 0, as ranks.
type Objective struct {
	priorities []int        // by rank, ascending
	ranks      []int32      // by vertex
	vertices   packed.Lists // by rank
}

// NewObjective takes the priority of each vertex.
func NewObjective[P int | int16](priorities []P) Objective {
	rankOf := map[int]int32{}
	for _, p := range priorities {
		rankOf[int(p)] = 0
	}
	o := Objective{priorities: slices.Sorted(maps.Keys(rankOf)), ranks: make([]int32, len(priorities))}
	for rank, p := range o.priorities {
		rankOf[p] = int32(rank)
	}
	for v, p := range priorities {
		o.ranks[v] = rankOf[int(p)]
	}
	o.vertices = packed.IndexBy(o.ranks, len(o.priorities))
	return o
}
