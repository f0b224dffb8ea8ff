package parity

import (
	"context"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/zielonka"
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
	arena := first.pack()
	lost, resolved, exact := arena.DeadEnds(true), false, true
	for {
		parts, nowLost := solveEach(ctx, arena, objectives, lost)
		if err := ctx.Err(); err != nil {
			return nil, false, fmt.Errorf("compose %d parity games of %d vertices: %w", len(objectives), first.Len(), err)
		}
		exact = exact && (!resolved || len(nowLost) == len(lost))
		if lost = nowLost; parts == nil {
			continue
		}
		t, conflicts := unite(arena, parts)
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

// solveEach solves the objectives in turn, each avoiding what those before have
// lost. It returns their solutions if they all came to the same region.
func solveEach(ctx context.Context, arena zielonka.Graph, objectives [][]int, lost []int32) (parts []zielonka.Solution, nowLost []int32) {
	agree := true
	for i, priorities := range objectives {
		s := solveAvoiding(ctx, arena, priorities, lost)
		if ctx.Err() != nil {
			return nil, lost
		}
		agree = agree && (i == 0 || len(s.Lost) == len(lost))
		parts, lost = append(parts, s), s.Lost
	}
	if !agree {
		return nil, lost
	}
	return parts, lost
}

// unite joins the constraints of solutions with one region, and lists the
// vertices at which they cannot all be met.
func unite(arena zielonka.Graph, parts []zielonka.Solution) (t *Template, conflicts []int32) {
	var colive []zielonka.Edge
	for _, s := range parts {
		colive = append(colive, s.Colive...)
	}
	t = newTemplate(arena, parts[0].Won, colive)
	for _, v := range parts[0].Won {
		if arena.Ego[v] && !slices.ContainsFunc(arena.Successors.At(v), func(w int32) bool { return t.free(v, w) }) {
			conflicts = append(conflicts, v)
		}
	}
	var groups [][]zielonka.Edge
	for _, s := range parts {
		for _, group := range s.Live {
			kept, starved := t.keepFree(group)
			groups, conflicts = append(groups, kept), append(conflicts, starved...)
		}
	}
	t.setLive(groups)
	return t, conflicts
}

// free reports whether Ego may take an edge as often as it likes.
func (t *Template) free(from, to int32) bool { return t.winning[to] && !t.Colive(int(from), int(to)) }

// keepFree returns a live group's free edges, and its sources with none.
func (t *Template) keepFree(group []zielonka.Edge) (kept []zielonka.Edge, starved []int32) {
	served := false
	for i, e := range group {
		if t.free(e.From, e.To) {
			kept, served = append(kept, e), true
		}
		if i+1 == len(group) || group[i+1].From != e.From {
			if !served {
				starved = append(starved, e.From)
			}
			served = false
		}
	}
	return kept, starved
}
