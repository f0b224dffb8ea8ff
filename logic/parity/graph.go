package parity

import (
	"maps"
	"slices"
)

// lists packs one list of numbers for each index into a single array.
type lists struct{ starts, items []int32 }

func (l lists) at(i int32) []int32 { return l.items[l.starts[i]:l.starts[i+1]] }

func (l lists) len() int32 { return int32(len(l.starts) - 1) }

// transposed has n lists, and i in list j wherever l has j in list i.
func (l lists) transposed(n int) lists {
	t := lists{make([]int32, n+1), make([]int32, len(l.items))}
	for _, j := range l.items {
		t.starts[j+1]++
	}
	for j := range n {
		t.starts[j+1] += t.starts[j]
	}
	free := slices.Clone(t.starts)
	for i := range l.len() {
		for _, j := range l.at(i) {
			t.items[free[j]] = i
			free[j]++
		}
	}
	return t
}

// indexBy lists, for each of n keys, the indexes at which keys holds it.
func indexBy(keys []int32, n int) lists {
	return lists{countTo(len(keys) + 1), keys}.transposed(n)
}

func countTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// graph is a game's moves, packed for solving and free of repeated edges.
type graph struct {
	owners                   []Player
	successors, predecessors lists
}

func newGraph(g *Game) graph {
	edges := 0
	for _, targets := range g.successors {
		edges += len(targets)
	}
	out := lists{make([]int32, g.Len()+1), make([]int32, 0, edges)}
	listedBy := make([]int32, g.Len()) // the last source to list each vertex, plus one
	for v, targets := range g.successors {
		for _, w := range targets {
			if listedBy[w] != int32(v+1) {
				listedBy[w] = int32(v + 1)
				out.items = append(out.items, int32(w))
			}
		}
		out.starts[v+1] = int32(len(out.items))
	}
	return graph{slices.Clone(g.owners), out, out.transposed(g.Len())}
}

// objective numbers the priorities in use from 0, as ranks.
type objective struct {
	priorities []int   // by rank, ascending
	ranks      []int32 // by vertex
	vertices   lists   // by rank
}

func newObjective(priorities []int) objective {
	rankOf := map[int]int32{}
	for _, p := range priorities {
		rankOf[p] = 0
	}
	o := objective{priorities: slices.Sorted(maps.Keys(rankOf)), ranks: make([]int32, len(priorities))}
	for rank, p := range o.priorities {
		rankOf[p] = int32(rank)
	}
	for v, p := range priorities {
		o.ranks[v] = rankOf[p]
	}
	o.vertices = indexBy(o.ranks, len(o.priorities))
	return o
}
