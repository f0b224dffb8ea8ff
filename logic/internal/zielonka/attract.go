package zielonka

import "slices"

// span is a range of places, from lo up to but excluding hi.
type span struct{ lo, hi int32 }

func (s span) has(place int32) bool { return uint32(place-s.lo) < uint32(s.hi-s.lo) }

func (s span) len() int32 { return s.hi - s.lo }

// board keeps the vertices in an order in which every sub-game is a span. Ego's
// attractors gather at a span's left end and Env's at its right, so what remains
// is a span again, and a step costs the edges it touches, not the sub-game's size.
type board struct {
	Graph
	order  []int32 // the vertex at each place
	places []int32 // the place of each vertex

	// An attractor counts a vertex's ways out when it first meets the vertex.
	attractor int     // numbers the attractors
	metBy     []int   // by vertex
	exits     []int32 // by vertex
	choosers  []int32 // Ego's vertices that can enter the attractor but need not

	liveEdges  []Edge
	liveGroups []span // of liveEdges

	work int // vertices moved or listed, and not yet reported
}

func newBoard(g Graph) board {
	n := len(g.Ego)
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	return board{Graph: g, order: order, places: slices.Clone(order), metBy: make([]int, n), exits: make([]int32, n)}
}

func (b *board) vertices(s span) []int32 { return b.order[s.lo:s.hi] }

// put swaps v into place.
func (b *board) put(v, place int32) {
	b.work++
	other, old := b.order[place], b.places[v]
	b.order[place], b.places[v] = v, place
	b.order[old], b.places[other] = other, old
}

func (b *board) edgesInto(s span, v int32) (n int32) {
	for _, w := range b.Successors.At(v) {
		if s.has(b.places[w]) {
			n++
		}
	}
	return n
}

// loseExit notes that one more successor of v has left unseen, the part of the
// sub-game that the attractor has yet to take in, and reports whether it is the first.
func (b *board) loseExit(v int32, unseen span) (first bool) {
	if b.metBy[v] == b.attractor {
		b.exits[v]--
		return false
	}
	b.metBy[v], b.exits[v] = b.attractor, b.edgesInto(unseen, v)
	return true
}

// seeds starts an attractor within a sub-game.
type seeds struct {
	targets []int32 // to attract to
	held    int32   // so many vertices at the attractor's end of the span are in it already
	border  []int32 // every other vertex that could step into those
}

// reach gathers Ego's attractor at the left of game and returns where it ends.
// It adds the live groups that force a play towards the targets.
func (b *board) reach(game span, from seeds) (end int32) {
	b.attractor++
	b.choosers = b.choosers[:0]
	unseen := span{game.lo + from.held, game.hi}
	end = unseen.lo
	take := func(v int32) { b.put(v, end); end++ }
	meet := func(v int32) {
		if first := b.loseExit(v, unseen); b.exits[v] == 0 {
			take(v)
		} else if first && b.Ego[v] {
			b.choosers = append(b.choosers, v)
		}
	}
	for _, v := range from.targets {
		take(v)
	}
	for _, v := range from.border {
		if b.edgesInto(span{game.lo, unseen.lo}, v) > 0 {
			meet(v)
		}
	}
	for {
		for unseen.lo < end && end < game.hi {
			unseen.lo++
			for _, v := range b.predecessors.At(b.order[unseen.lo-1]) {
				if (span{end, game.hi}).has(b.places[v]) {
					meet(v)
				}
			}
		}
		sources := b.addLiveGroup(span{game.lo, end})
		if len(sources) == 0 {
			return end
		}
		for _, v := range sources {
			take(v)
		}
	}
}

// addLiveGroup makes a group of the edges into goal from the choosers outside
// it. It empties the choosers and returns the group's sources.
func (b *board) addLiveGroup(goal span) []int32 {
	sources, start := b.choosers[:0], len(b.liveEdges)
	for _, v := range b.choosers {
		if goal.has(b.places[v]) {
			continue
		}
		sources = append(sources, v)
		for _, w := range b.Successors.At(v) {
			if goal.has(b.places[w]) {
				b.liveEdges = append(b.liveEdges, Edge{v, w})
			}
		}
	}
	if len(sources) > 0 {
		b.liveGroups = append(b.liveGroups, span{int32(start), int32(len(b.liveEdges))})
	}
	b.choosers = b.choosers[:0]
	return sources
}

// force gathers Env's attractor at the right of game and returns where it starts.
func (b *board) force(game span, from seeds) (start int32) {
	b.attractor++
	unseen := span{game.lo, game.hi - from.held}
	start = unseen.hi
	take := func(v int32) { start--; b.put(v, start) }
	meet := func(v int32) {
		if !b.Ego[v] {
			take(v)
		} else if b.loseExit(v, unseen); b.exits[v] == 0 {
			take(v)
		}
	}
	for _, v := range from.targets {
		take(v)
	}
	for _, v := range from.border {
		if b.edgesInto(span{unseen.hi, game.hi}, v) > 0 {
			meet(v)
		}
	}
	for unseen.hi > start && start > game.lo {
		unseen.hi--
		for _, v := range b.predecessors.At(b.order[unseen.hi]) {
			if (span{game.lo, start}).has(b.places[v]) {
				meet(v)
			}
		}
	}
	return start
}
