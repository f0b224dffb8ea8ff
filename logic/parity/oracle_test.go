package parity

import (
	"slices"
	"testing"
)

func edgesOf(g *Game) []Edge {
	var edges []Edge
	for v := range g.Len() {
		for _, w := range g.Successors(v) {
			edges = append(edges, Edge{v, w})
		}
	}
	return edges
}

// paths has bit w of entry v if one edge or more lead from v to w. Games here
// have at most 64 vertices.
func paths(edges []Edge) (from [64]uint64) {
	for changed := true; changed; {
		changed = false
		for _, e := range edges {
			old := from[e.From]
			from[e.From] |= 1<<e.To | from[e.To]
			changed = changed || from[e.From] != old
		}
	}
	return from
}

func keep(edges []Edge, wanted func(Edge) bool) []Edge {
	return slices.DeleteFunc(slices.Clone(edges), func(e Edge) bool { return !wanted(e) })
}

// bruteRegion tries every positional strategy of Ego.
func bruteRegion(g *Game) []bool {
	region := make([]bool, g.Len())
	var choose func(v int, edges []Edge)
	choose = func(v int, edges []Edge) {
		switch {
		case v == g.Len():
			bad, from := losingVertices(g, edges), paths(edges)
			for u := range region {
				region[u] = region[u] || (1<<u|from[u])&bad == 0
			}
		case g.Owner(v) == Env || len(g.Successors(v)) == 0:
			choose(v+1, edges)
		default:
			for _, w := range g.Successors(v) {
				choose(v+1, keep(edges, func(e Edge) bool { return e.From != v || e.To == w }))
			}
		}
	}
	choose(0, edgesOf(g))
	return region
}

// losingVertices are Ego's dead ends and the odd tops of cycles.
func losingVertices(g *Game, edges []Edge) (bad uint64) {
	for v := range g.Len() {
		if g.Owner(v) == Ego && len(g.Successors(v)) == 0 {
			bad |= 1 << v
		} else if g.Priority(v)%2 == 1 {
			bad |= 1 << v & paths(keep(edges, func(e Edge) bool { return g.Priority(e.To) <= g.Priority(v) }))[v]
		}
	}
	return bad
}

// checkTemplate requires that a template can be followed and that following it wins.
func checkTemplate(t *testing.T, g *Game, template *Template) {
	t.Helper()
	var free []Edge
	for _, e := range edgesOf(g) {
		inside, ego := template.Winning(e.From), g.Owner(e.From) == Ego
		leaves, colive := inside && !template.Winning(e.To), template.Colive(e.From, e.To)
		if leaves != template.Unsafe(e.From, e.To) || (leaves || colive) && (!ego || !inside) || leaves && colive {
			t.Fatalf("%v: edge %v is wrongly constrained", g, e)
		}
		if inside && !leaves && !colive {
			free = append(free, e)
		}
	}
	for v := range g.Len() {
		if template.Winning(v) && g.Owner(v) == Ego && !slices.ContainsFunc(free, func(e Edge) bool { return e.From == v }) {
			t.Fatalf("%v: vertex %d has no free edge", g, v)
		}
	}
	checkGroups(t, g, template, free)
	if loop := losingLoop(g, template.LiveGroups(), free); loop != nil {
		t.Fatalf("%v: the template allows the losing loop %v", g, loop)
	}
}

func checkGroups(t *testing.T, g *Game, template *Template, free []Edge) {
	t.Helper()
	from := make([][][]int, g.Len())
	for _, group := range template.LiveGroups() {
		targets := map[int][]int{}
		for _, e := range group {
			if g.Owner(e.From) != Ego || !slices.Contains(free, e) {
				t.Fatalf("%v: live edge %v is not Ego's to take", g, e)
			}
			targets[e.From] = append(targets[e.From], e.To)
		}
		for v, list := range targets {
			from[v] = append(from[v], list)
		}
	}
	for v, want := range from {
		if got := template.LiveFrom(v); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v: live from %d is %v, want %v", g, v, got, want)
		}
	}
}

// losingLoop looks for strongly connected edges that honour every group and have an odd top.
func losingLoop(g *Game, groups [][]Edge, edges []Edge) []Edge {
	from := paths(edges)
	var done uint64
	for v := range g.Len() {
		if from[v]>>v&1 == 0 || done>>v&1 == 1 {
			continue
		}
		with := func(w int) bool { return from[v]>>w&1 == 1 && from[w]>>v&1 == 1 }
		loop, top := keep(edges, func(e Edge) bool { return with(e.From) && with(e.To) }), 0
		for _, e := range loop {
			done, top = done|1<<e.From, max(top, g.Priority(e.From))
		}
		starved := starvedSources(groups, loop)
		smaller := keep(loop, func(e Edge) bool { return starved>>e.From&1 == 0 && (top%2 == 1 || g.Priority(e.From) < top) })
		if len(smaller) == len(loop) {
			return loop
		}
		if found := losingLoop(g, groups, smaller); found != nil {
			return found
		}
	}
	return nil
}

func starvedSources(groups [][]Edge, loop []Edge) (sources uint64) {
	for _, group := range groups {
		if !slices.ContainsFunc(group, func(e Edge) bool { return slices.Contains(loop, e) }) {
			for _, e := range group {
				sources |= 1 << e.From
			}
		}
	}
	return sources
}
