package parity

import (
	"context"
	"fmt"
	"slices"
)

// Compose finds one template that wins all of the games at once. They must be
// one arena under different priorities, as [Game.DiffersAt] tells.
//
// It solves each game alone and unites the templates. Where they conflict,
// leaving a vertex or its part of a live group only co-live edges, it requires
// that vertex to be visited finitely often and solves again. That can give up
// vertices from which Ego could win; exact reports that none was given up.
func Compose(ctx context.Context, first *Game, others ...*Game) (t *Template, exact bool, err error) {
	objectives := [][]int{slices.Clone(first.priorities)}
	for i, g := range others {
		if v, differs := first.DiffersAt(g); differs {
			return nil, false, fmt.Errorf("games 1 and %d are not one arena: they differ at vertex %d", i+2, v)
		}
		objectives = append(objectives, slices.Clone(g.priorities))
	}
	arena := newGraph(first)
	lost, resolved, exact := arena.deadEnds(Ego), false, true
	for {
		parts, nowLost := solveEach(ctx, arena, objectives, lost)
		if err := ctx.Err(); err != nil {
			return nil, false, fmt.Errorf("compose %d parity games of %d vertices: %w", len(objectives), first.Len(), err)
		}
		exact = exact && (!resolved || len(nowLost) == len(lost))
		if lost = nowLost; parts == nil {
			continue
		}
		t, conflicts := unite(parts, lost)
		if len(conflicts) == 0 {
			return t, exact, nil
		}
		// A vertex with the top odd priority has no co-live edge, so it never conflicts again.
		resolved = true
		for _, priorities := range objectives {
			odd := slices.Max(priorities) | 1
			for _, v := range conflicts {
				priorities[v] = odd
			}
		}
	}
}

// DiffersAt finds the first vertex that only one of two games has, or that has
// another owner or other successors in each.
func (g *Game) DiffersAt(other *Game) (v int, differs bool) {
	set := func(targets []int) []int { return slices.Compact(slices.Sorted(slices.Values(targets))) }
	shared := min(g.Len(), other.Len())
	for v := range shared {
		a, b := g.successors[v], other.successors[v]
		if g.owners[v] != other.owners[v] || !slices.Equal(a, b) && !slices.Equal(set(a), set(b)) {
			return v, true
		}
	}
	return shared, g.Len() != other.Len()
}

// solveEach solves the objectives in turn, each avoiding what those before have
// lost. It returns their solvers if they all came to the same region.
func solveEach(ctx context.Context, arena graph, objectives [][]int, lost []int32) (parts []*solver, nowLost []int32) {
	agree := true
	for i, priorities := range objectives {
		s := newSolver(arena, priorities)
		won := s.solveAvoiding(ctx, lost)
		if ctx.Err() != nil {
			return nil, lost
		}
		agree = agree && (i == 0 || len(s.order[won.hi:]) == len(lost))
		parts, lost = append(parts, s), s.order[won.hi:]
	}
	if !agree {
		return nil, lost
	}
	return parts, lost
}

// unite joins the constraints of solvers with one region, and lists the
// vertices at which they cannot all be met.
func unite(parts []*solver, lost []int32) (t *Template, conflicts []int32) {
	arena := parts[0].graph
	t = &Template{owners: arena.owners, winning: slices.Repeat([]bool{true}, len(arena.owners))}
	for _, v := range lost {
		t.winning[v] = false
	}
	var colive []move
	for _, s := range parts {
		colive = append(colive, s.colive...)
	}
	t.setColive(colive)
	free := func(e move) bool { return t.winning[e.to] && !t.Colive(int(e.from), int(e.to)) }
	for v := range arena.successors.len() {
		if t.winning[v] && t.owners[v] == Ego && !slices.ContainsFunc(arena.successors.at(v), func(w int32) bool { return free(move{v, w}) }) {
			conflicts = append(conflicts, v)
		}
	}
	var edges []move
	var groups []span
	for _, s := range parts {
		for _, group := range s.liveGroups {
			start := len(edges)
			edges, conflicts = keepFree(edges, conflicts, s.liveEdges[group.lo:group.hi], free)
			groups = append(groups, span{int32(start), int32(len(edges))})
		}
	}
	t.setLive(edges, groups)
	return t, conflicts
}

// keepFree adds a group's free edges to kept, and its sources with none to
// starved. The edges of one source stand together in a group.
func keepFree(kept []move, starved []int32, group []move, free func(move) bool) ([]move, []int32) {
	served := false
	for i, e := range group {
		if free(e) {
			kept, served = append(kept, e), true
		}
		if i+1 == len(group) || group[i+1].from != e.from {
			if !served {
				starved = append(starved, e.from)
			}
			served = false
		}
	}
	return kept, starved
}
