package parity

import "slices"

// Template is Ego's winning region and the constraints that win from it; see the
// package comment. It is immutable, and does not change when its game does.
type Template struct {
	owners  []Player
	winning []bool
	colive  lists // the sources of the co-live edges into each vertex, ascending

	liveEdges []Edge // group after group
	groupOf   []int32
	liveFrom  lists // the indexes in liveEdges of each vertex's edges, ascending
}

func (s *solver) template(won span) *Template {
	n := len(s.owners)
	t := &Template{owners: s.owners, winning: make([]bool, n)}
	for _, v := range s.vertices(won) {
		t.winning[v] = true
	}
	t.setColive(s.colive)
	t.setLive(s.liveEdges, s.liveGroups)
	return t
}

func (t *Template) setColive(edges []move) {
	edges = slices.DeleteFunc(edges, func(e move) bool { return !t.winning[e.to] })
	sources := make([]int32, len(edges))
	for i, e := range edges {
		sources[i] = e.from
	}
	targets := indexBy(sources, len(t.owners))
	for i, edge := range targets.items {
		targets.items[i] = edges[edge].to
	}
	t.colive = targets.transposed(len(t.owners))
}

func (t *Template) setLive(edges []move, groups []span) {
	t.liveEdges, t.groupOf = make([]Edge, 0, len(edges)), make([]int32, 0, len(edges))
	sources := make([]int32, 0, len(edges))
	for i, group := range groups {
		for _, e := range edges[group.lo:group.hi] {
			t.liveEdges = append(t.liveEdges, Edge{int(e.from), int(e.to)})
			t.groupOf = append(t.groupOf, int32(i))
			sources = append(sources, e.from)
		}
	}
	t.liveFrom = indexBy(sources, len(t.owners))
}

// Winning reports whether Ego wins from v.
func (t *Template) Winning(v int) bool { return t.winning[v] }

// Unsafe reports whether an edge of the game is Ego's and leaves the winning region.
func (t *Template) Unsafe(from, to int) bool {
	return t.owners[from] == Ego && t.winning[from] && !t.winning[to]
}

// Colive reports whether Ego may take an edge, but only finitely often.
func (t *Template) Colive(from, to int) bool {
	_, found := slices.BinarySearch(t.colive.at(int32(to)), int32(from))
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
	for _, i := range t.liveFrom.at(int32(v)) {
		if t.groupOf[i] != current {
			groups, current = append(groups, nil), t.groupOf[i]
		}
		last := len(groups) - 1
		groups[last] = append(groups[last], t.liveEdges[i].To)
	}
	return groups
}
