package parity

import (
	"context"
	"fmt"
)

// Solve finds where Ego wins g, and how. The same game always gives the same
// template. The only error is that ctx ended first.
func Solve(ctx context.Context, g *Game) (*Template, error) {
	s := newSolver(newGraph(g), g.priorities)
	won := s.solveAvoiding(ctx, s.deadEnds(Ego))
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("solve a parity game of %d vertices: %w", g.Len(), err)
	}
	return s.template(won), nil
}

type solver struct {
	board
	objective objective
	colive    []move
	scratch   []int32
}

func newSolver(g graph, priorities []int) *solver {
	return &solver{board: newBoard(g), objective: newObjective(priorities)}
}

// solveAvoiding returns Ego's region if it loses on coming to one of the lost
// vertices, which must include its dead ends and none of Env's.
func (s *solver) solveAvoiding(ctx context.Context, lost []int32) span {
	game := span{0, s.successors.len()}
	game.hi = s.force(game, seeds{targets: lost})
	game.lo = s.reach(game, seeds{targets: s.deadEnds(Env)})
	return span{0, s.solve(ctx, game, s.objective.vertices.len()-1)}
}

func (g graph) deadEnds(owner Player) []int32 {
	var stuck []int32
	for v := range g.successors.len() {
		if g.owners[v] == owner && len(g.successors.at(v)) == 0 {
			stuck = append(stuck, v)
		}
	}
	return stuck
}

// solve sorts a sub-game with no dead end and no rank above top into Ego's
// region and Env's, returns the place between them, and adds the constraints
// for Ego's. Edges from Ego's region to Env's are the caller's to forbid.
func (s *solver) solve(ctx context.Context, game span, top int32) int32 {
	for game.len() > 0 && ctx.Err() == nil {
		if top = s.topRank(game, top); s.objective.priorities[top]%2 == 0 {
			game = s.solveEven(ctx, game, top)
		} else {
			game = s.solveOdd(ctx, game, top)
		}
	}
	return game.lo
}

// solveOdd decides a part of a game whose top priority is odd, and returns the rest.
func (s *solver) solveOdd(ctx context.Context, game span, top int32) span {
	risky := span{s.force(game, seeds{targets: s.ranked(game, top)}), game.hi}
	haven := span{game.lo, s.solve(ctx, span{game.lo, risky.lo}, top-1)}
	if haven.len() == 0 {
		return span{game.lo, game.lo}
	}
	end := s.reach(game, seeds{held: haven.len(), border: s.copyOf(risky)})
	if end == haven.hi {
		return span{end, end} // Env keeps all that it had
	}
	for _, w := range s.vertices(span{haven.hi, game.hi}) {
		for _, v := range s.predecessors.at(w) {
			if haven.has(s.places[v]) { // then v is Ego's: Env cannot leave the haven
				s.colive = append(s.colive, move{v, w})
			}
		}
	}
	return span{end, game.hi}
}

// solveEven decides a part of a game whose top priority is even, and returns the rest.
func (s *solver) solveEven(ctx context.Context, game span, top int32) span {
	colive, edges, groups := len(s.colive), len(s.liveEdges), len(s.liveGroups)
	good := span{game.lo, s.reach(game, seeds{targets: s.ranked(game, top)})}
	ownGroups := len(s.liveGroups)
	lost := span{s.solve(ctx, span{good.hi, game.hi}, top-1), game.hi}
	if lost.len() == 0 {
		return span{game.hi, game.hi}
	}
	start := s.force(game, seeds{held: lost.len(), border: s.copyOf(good)})
	if start < lost.lo {
		s.colive, s.liveEdges, s.liveGroups = s.colive[:colive], s.liveEdges[:edges], s.liveGroups[:groups]
		return span{game.lo, start}
	}
	// Ego keeps all that it had. Only the way to the top priority is drawn
	// again, because an edge into the lost part is no choice.
	clear(s.liveGroups[groups:ownGroups])
	s.reach(span{game.lo, start}, seeds{targets: s.ranked(good, top)})
	return span{start, start}
}

// topRank finds the highest rank in game, which is at most bound. It tries the
// ranks downwards for as long as that is cheaper than a look at every vertex.
func (s *solver) topRank(game span, bound int32) int32 {
	for budget := int(game.len()); ; bound-- {
		candidates := s.objective.vertices.at(bound)
		if budget -= len(candidates); budget < 0 {
			break
		}
		for _, v := range candidates {
			if game.has(s.places[v]) {
				return bound
			}
		}
	}
	var top int32
	for _, v := range s.vertices(game) {
		top = max(top, s.objective.ranks[v])
	}
	return top
}

// ranked lists game's vertices of one rank, in the scratch space.
func (s *solver) ranked(game span, rank int32) []int32 {
	candidates := s.objective.vertices.at(rank)
	if len(candidates) > int(game.len()) {
		candidates = s.vertices(game)
	}
	s.scratch = s.scratch[:0]
	for _, v := range candidates {
		if game.has(s.places[v]) && s.objective.ranks[v] == rank {
			s.scratch = append(s.scratch, v)
		}
	}
	return s.scratch
}

// copyOf lists part's vertices in the scratch space, where an attractor will not shuffle them.
func (s *solver) copyOf(part span) []int32 {
	s.scratch = append(s.scratch[:0], s.vertices(part)...)
	return s.scratch
}
