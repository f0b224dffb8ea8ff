package agent

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

// showingEach is the number of ticks from one decision that shows its game to the next.
const showingEach = 5

// outcome is a solved game.
type outcome struct {
	command events.Command
	cost    float64 // in seconds
	solve   events.Solve
	plan    []site.Point
	warm    []float64
	shown   *events.Game
}

// play solves the contingency game from the reference of each option, and returns the cheapest
// with its first command.
func (a *mind) play(c choice, options []option, closed site.Barrier, d *events.Decision) (option, events.Command) {
	var chosen option
	best := outcome{cost: math.Inf(1)}
	for i, o := range options {
		if i > 0 && o.cost >= best.cost {
			break // The game only adds to a cost.
		}
		result := a.solve(c, o, closed)
		if result.cost += o.cost; i == 0 || result.cost < best.cost {
			chosen, best = o, result
		}
	}
	d.Solve, d.State.Plan, d.Game, a.Warm = best.solve, best.plan, best.shown, best.warm
	return chosen, best.command
}

// posed returns the game of some scenarios, each with its reference.
func (a *mind) posed(scenarios []scenario, players []*other, trunk int, closed site.Barrier) planner.Problem {
	clearance, _ := a.vehicle.clearance(a.at())
	problem := planner.Problem{
		Pose: a.Position.Pose, Speed: a.in.Moving.Speed, Trunk: trunk,
		Clearance: a.vehicle.clearance, LeastClearance: min(a.space.Radius+a.space.Wall.Planner, clearance),
	}
	for _, o := range players {
		problem.Players = append(problem.Players, a.vehicle.player(o))
	}
	for _, s := range scenarios {
		branch := planner.Branch{Belief: s.belief, Reference: s.reference, Now: a.keepout(closed, 0), Soon: s.soon}
		for _, o := range players {
			branch.Paths = append(branch.Paths, a.vehicle.predict(o, s.behaviours[o], len(s.reference)+planner.Afterwards))
		}
		problem.Branches = append(problem.Branches, branch)
	}
	return problem
}

// solves is false for the tracking baseline, which takes references as they are.
func (a *mind) solves() bool { return a.floor.Config.Tuning.Controller != fleet.Track }

// solve poses and solves the game for one option.
func (a *mind) solve(c choice, o option, closed site.Barrier) outcome {
	reference := o.reference
	followed := outcome{command: a.planner.Follow(reference, a.in.Moving.Speed), plan: thin(planner.Positions(reference), events.PlanStep/planner.Step, 3)}
	if !a.solves() {
		return followed
	}
	players := a.mattering(reference)
	scenarios, trunk := a.scenarios(c, players, len(reference))
	for _, p := range c.hypotheses {
		if p.by != nil && p.p > negligible && !slices.Contains(players, p.by) && len(players) < planner.MostPlayers && p.by.now.Dist(a.at()) < a.floor.Earshot() {
			players = append(players, p.by)
		}
	}
	for i := range scenarios {
		s := &scenarios[i]
		if s.reference = reference; s.answer != nil {
			// Only the leading plan has a grant, so the others part from it after the trunk.
			s.reference = a.vehicle.imagine(*s.answer, closed, reference[:trunk], len(reference))
		}
	}
	problem := a.posed(scenarios, players, trunk, closed)
	problem.Granted, problem.Warm = o.granted, a.Warm

	command, result, err := a.planner.Solve(problem)
	if err != nil || result.Status == solver.NotFinite {
		return outcome{cost: a.weights.Infeasible, solve: events.Solve{Status: solver.NotFinite.String()}}
	}
	solved := outcome{
		command: command, cost: a.planner.Regret(), solve: events.Solve{Status: result.Status.String(), Iterations: result.Iterations},
		plan: thin(a.planner.Path(0, 0), events.PlanStep/planner.Step, 3), warm: a.planner.Departure(),
	}
	if a.Ticks%showingEach == 0 {
		solved.shown = a.show(c, scenarios, players, trunk, len(reference))
	}
	if result.Violation > planner.Feasible && a.parts.Extend == nil && slices.ContainsFunc(problem.Players, func(p planner.Player) bool { return p.Kind == planner.Walker }) {
		// Someone faster than the robot can break any constraint, and a compromise between them means nothing.
		// It is kept only for a program's own constraints, which the reference knows nothing of.
		solved.command, solved.plan, solved.warm, solved.cost = followed.command, followed.plan, nil, a.weights.Infeasible
	}
	solved.cost = min(solved.cost, a.weights.Infeasible)
	return solved
}

// show describes the solved game for people.
func (a *mind) show(c choice, scenarios []scenario, players []*other, trunk, steps int) *events.Game {
	const points = 10
	each := max(3, steps/points)
	game := &events.Game{Step: round(float64(each)*planner.Step, 100), Trunk: (trunk + each - 1) / each, Avoid: slices.Clone(a.transition().Plan.Avoid)}
	for _, p := range c.hypotheses {
		if p.binding {
			game.Avoid = append(game.Avoid, p.danger...)
		}
	}
	for b, s := range scenarios {
		branch := events.Branch{Intent: s.intent, Belief: round(s.belief, 100), Path: thin(a.planner.Path(b, 0), each, points)}
		for i, o := range players {
			branch.Others = append(branch.Others, events.Prediction{Name: o.Name, Path: thin(a.planner.Path(b, i+1), each, points)})
		}
		game.Branches = append(game.Branches, branch)
	}
	return game
}

// thin keeps every each'th point of a path, up to a number, to the centimetre.
func thin(path []site.Point, each, most int) []site.Point {
	var kept []site.Point
	for k := each - 1; k < len(path) && len(kept) < most; k += each {
		kept = append(kept, path[k].Round(0.01))
	}
	return kept
}
