package planner

import "github.com/hedgefleet/hedge/solver"

// The largest game that is solved in a tick has so many steps, and so many players beside the robot.
const (
	mostSteps   = 150
	MostPlayers = 3
)

// Feasible is the metres by which a plan may miss a constraint.
const Feasible = 0.03

// Steps is the horizon of a game that must last some seconds. It is rounded up, as each
// horizon needs a solver of its own.
func Steps(seconds float64) int {
	const stride = 25
	return stride * (int(seconds/Step)/stride + 1)
}

// Misses is the most metres by which the references, as they are, miss a coming keep-out
// area or the distance to another player, in any branch.
func (p *Planner) Misses(problem Problem) float64 {
	p.problem, p.horizon = problem, len(problem.Branches[0].Reference)
	worst, z, r := 0.0, make([]float64, 4), make([]float64, 1)
	judge := func(f solver.Factor, at solver.At) {
		if f.Evaluate(at, z, r) {
			worst = max(worst, r[0])
		}
	}
	for b, branch := range problem.Branches {
		for k, stage := range branch.Reference {
			at := solver.At{Branch: b, Step: k + 1}
			z[0], z[1] = stage.Pose.X, stage.Pose.Y
			judge(keepOut{p, true}, at)
			for other, path := range branch.Paths {
				z[2], z[3] = path[k].X, path[k].Y
				judge(keepApart{p, other, true}, at)
				judge(endClear{p, other}, at)
			}
		}
	}
	return worst
}

// Shortfall is [Planner.Misses] for the best plan that keeps to the references over the trunk,
// and is free after it. A game that is too large for a tick is judged by its references.
func (p *Planner) Shortfall(problem Problem) float64 {
	misses := p.Misses(problem)
	if misses <= Feasible || p.horizon > mostSteps || len(problem.Players) > MostPlayers {
		return misses
	}
	problem.held = problem.Trunk
	_, result, err := p.Solve(problem)
	if err != nil || result.Status == solver.NotFinite {
		return misses
	}
	shortfall := result.Violation
	for k, at := range p.Path(0, 0)[:problem.Trunk] {
		shortfall = max(shortfall, at.Dist(problem.Branches[0].Reference[k].Pose.Point()))
	}
	return min(misses, shortfall)
}
