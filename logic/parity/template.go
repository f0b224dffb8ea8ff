package parity

import (
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/packed"
	"github.com/hedgefleet/hedge/logic/internal/zielonka"
)

// Template is Ego's winning region and the constraints that win from it; see the
// package comment. It is immutable, and does not change when its game does.
type Template struct {
	ego     []bool
	winning []bool
	colive  packed.Lists // the sources of the co-live edges into each vertex, ascending

	liveEdges []Edge // group after group
	groupOf   []int32
	liveFrom  packed.Lists // the indexes in liveEdges of each vertex's edges, ascending
}

// newTemplate keeps the co-live edges that stay in the region won. It is
// complete after [Template.setLive].
func newTemplate(arena zielonka.Graph, won []int32, colive []zielonka.Edge) *Template {
	n := len(arena.Ego)
	t := &Template{ego: arena.Ego, winning: make([]bool, n)}
	for _, v := range won {
		t.winning[v] = true
	}
	colive = slices.DeleteFunc(colive, func(e zielonka.Edge) bool { return !t.winning[e.To] })
	sources := make([]int32, len(colive))
	for i, e := range colive {
		sources[i] = e.From
	}
	targets := packed.IndexBy(sources, n)
	for i, edge := range targets.Items {
		targets.Items[i] = colive[edge].To
	}
	t.colive = targets.Transposed(n)
	return t
}

func (t *Template) setLive(groups [][]zielonka.Edge) {
	edges := 0
	for _, group := range groups {
		edges += len(group)
	}
	t.liveEdges, t.groupOf = make([]Edge, 0, edges), make([]int32, 0, edges)
	sources := make([]int32, 0, edges)
	for i, group := range groups {
		for _, e := range group {
			t.liveEdges = append(t.liveEdges, Edge{int(e.From), int(e.To)})
			t.groupOf = append(t.groupOf, int32(i))
			sources = append(sources, e.From)
		}
	}
	t.liveFrom = packed.IndexBy(sources, len(t.ego))
}

// Winning reports whether Ego wins from v.
func (t *Template) Winning(v int) bool { return t.winning[v] }

// Unsafe reports whether an edge of the game is Ego's and leaves the winning region.
func (t *Template) Unsafe(from, to int) bool {
	return t.ego[from] && t.winning[from] && !t.winning[to]
}

// Colive reports whether Ego may take an edge, but only finitely often.
func (t *Template) Colive(from, to int) bool {
	_, found := slices.BinarySearch(t.colive.At(int32(to)), int32(from))
	return found
}

// LiveGroups returns a copy of the live groups. None is empty.
func (t *Template) LiveGroups() [][]Edge {
	groups := [][]Edge{}
	edges, start := slices.Clone(t.liveEdges), 0
	for end := 1; end <= len(edges); end++ {
		if end == len(edges) || t.groupOf[end] != t.groupOf[start] {
			groups = append(groups, edges[start:end:end])
			start = end
		}
	}
	return groups
}

// LiveFrom lists, for each live group with a source at v, its targets from v.
func (t *Template) LiveFrom(v int) [][]int {
	var groups [][]int
	current := int32(-1)
	for _, i := range t.liveFrom.At(int32(v)) {
		if t.groupOf[i] != current {
			groups, current = append(groups, nil), t.groupOf[i]
		}
		last := len(groups) - 1
		groups[last] = append(groups[last], t.liveEdges[i].To)
	}
	return groups
}
