package parity

import (
	"context"
	"fmt"

	"github.com/hedgefleet/hedge/logic/internal/packed"
	"github.com/hedgefleet/hedge/logic/internal/zielonka"
)

// Solve finds where Ego wins g, and how. The same game always gives the same
// template. The only error is that ctx ended first.
func Solve(ctx context.Context, g *Game) (*Template, error) {
	arena := g.pack()
	solution := solveAvoiding(ctx, arena, g.priorities, arena.DeadEnds(true))
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("solve a parity game of %d vertices: %w", g.Len(), err)
	}
	t := newTemplate(arena, solution.Won, solution.Colive)
	t.setLive(solution.Live)
	return t, nil
}

// solveAvoiding gives a solution that means nothing if ctx has ended.
func solveAvoiding(ctx context.Context, arena zielonka.Graph, priorities []int, lost []int32) zielonka.Solution {
	return zielonka.Solve(arena, zielonka.NewObjective(priorities), lost, func(int) bool { return ctx.Err() == nil })
}

// pack copies g's moves for solving, without repeated edges.
func (g *Game) pack() zielonka.Graph {
	edges := 0
	for _, targets := range g.successors {
		edges += len(targets)
	}
	ego, successors := make([]bool, g.Len()), packed.NewLists(g.Len(), edges)
	listedBy := make([]int32, g.Len()) // the last source to list each vertex, plus one
	for v, targets := range g.successors {
		ego[v] = g.owners[v] == Ego
		for _, w := range targets {
			if listedBy[w] != int32(v+1) {
				listedBy[w] = int32(v + 1)
				successors.Items = append(successors.Items, int32(w))
			}
		}
		successors.End()
	}
	return zielonka.NewGraph(ego, successors)
}
