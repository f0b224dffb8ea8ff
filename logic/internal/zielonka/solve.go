package zielonka

// Solution is where each player wins, and the constraints by which Ego does.
type Solution struct {
	Won, Lost []int32
	Colive    []Edge   // some may lead to Lost
	Live      [][]Edge // the edges of one source stand together in a group
}

// Solve solves a game that Ego loses on coming to one of the lost vertices,
// which must include its dead ends and none of Env's.
//
// Now and then it tells proceed how many more vertices it has handled. Once that
// answers false it must keep doing so, and the solution means nothing.
func Solve(g Graph, o Objective, lost []int32, proceed func(work int) bool) Solution {
	s := &solver{board: newBoard(g), objective: o, proceed: proceed}
	game := span{0, g.Successors.Len()}
	game.hi = s.force(game, seeds{targets: lost})
	game.lo = s.reach(game, seeds{targets: g.DeadEnds(false)})
	border := s.solve(game, o.vertices.Len()-1)
	solution := Solution{Won: s.order[:border], Lost: s.order[border:], Colive: s.colive}
	for _, group := range s.liveGroups {
		if group.len() > 0 {
			solution.Live = append(solution.Live, s.liveEdges[group.lo:group.hi])
		}
	}
	return solution
}

type solver struct {
	board
	objective Objective
	proceed   func(work int) bool
	colive    []Edge
	scratch   []int32
}

func (s *solver) mayProceed() bool {
	work := s.work
	s.work = 0
	return s.proceed(work)
}

// solve sorts a sub-game with no dead end and no rank above top into Ego's
// region and Env's, returns the place between them, and adds the constraints
// for Ego's. Edges from Ego's region to Env's are the caller's to forbid.
func (s *solver) solve(game span, top int32) int32 {
	for game.len() > 0 && s.mayProceed() {
		if top = s.topRank(game, top); s.objective.priorities[top]%2 == 0 {
			game = s.solveEven(game, top)
		} else {
			game = s.solveOdd(game, top)
		}
	}
	return game.lo
}

// solveOdd decides a part of a game whose top priority is odd, and returns the rest.
func (s *solver) solveOdd(game span, top int32) span {
	risky := span{s.force(game, seeds{targets: s.ranked(game, top)}), game.hi}
	haven := span{game.lo, s.solve(span{game.lo, risky.lo}, top-1)}
	if haven.len() == 0 {
		return span{game.lo, game.lo}
	}
	end := s.reach(game, seeds{held: haven.len(), border: s.copyOf(risky)})
	if end == haven.hi {
		return span{end, end} // Env keeps all that it had
	}
	for _, w := range s.vertices(span{haven.hi, game.hi}) {
		for _, v := range s.predecessors.At(w) {
			if haven.has(s.places[v]) { // then v is Ego's: Env cannot leave the haven
				s.colive = append(s.colive, Edge{v, w})
			}
		}
	}
	return span{end, game.hi}
}

// solveEven decides a part of a game whose top priority is even, and returns the rest.
func (s *solver) solveEven(game span, top int32) span {
	colive, edges, groups := len(s.colive), len(s.liveEdges), len(s.liveGroups)
	good := span{game.lo, s.reach(game, seeds{targets: s.ranked(game, top)})}
	ownGroups := len(s.liveGroups)
	lost := span{s.solve(span{good.hi, game.hi}, top-1), game.hi}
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
		candidates := s.objective.vertices.At(bound)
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
	candidates := s.objective.vertices.At(rank)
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
	s.work += int(part.len())
	s.scratch = append(s.scratch[:0], s.vertices(part)...)
	return s.scratch
}
