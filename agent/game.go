package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

const (
	mostBranches = 4
	negligible   = 0.04 // A lower belief gets no branch.
	showingEach  = 5    // A decision shows its game once in so many ticks.
	feasible     = 0.03 // A plan may miss a constraint by so many metres.
)

// scenario is one joint intent of the others, and the robot's answer to it.
type scenario struct {
	intent     string
	belief     float64
	answer     *events.Plan // It is nil if the robot keeps to its leading plan.
	behaviours map[*other]behaviour
	soon       planner.Keepout
}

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
		result := a.solve(c, o.reference, closed)
		if result.cost += o.cost; i == 0 || result.cost < best.cost {
			chosen, best = o, result
		}
	}
	d.Solve, d.State.Plan, d.Game, a.Warm = best.solve, best.plan, best.shown, best.warm
	return chosen, best.command
}

// solve poses and solves the game for one reference. The tracking controller only follows it.
func (a *mind) solve(c choice, reference []planner.Stage, closed site.Barrier) outcome {
	problem := planner.Problem{Pose: a.Position.Pose, Speed: a.in.Moving.Speed, Branches: []planner.Branch{{Reference: reference}}}
	followed := outcome{command: a.planner.Follow(problem), plan: thin(planner.Positions(reference), events.PlanStep/planner.Step, 3)}
	if a.floor.Config.Tuning.Controller == fleet.Track {
		return followed
	}
	players := a.mattering(reference)
	scenarios, trunk := a.scenarios(c, players, len(reference))
	for _, p := range c.hypotheses {
		if p.by != nil && p.p > negligible && !slices.Contains(players, p.by) && len(players) < mostPlayers && p.by.now.Dist(a.at()) < a.floor.Earshot() {
			players = append(players, p.by)
		}
	}

	problem.Trunk, problem.Clearance, problem.Warm, problem.Branches = trunk, a.vehicle.clearance, a.Warm, nil
	clearance, _ := a.vehicle.clearance(a.at())
	problem.LeastClearance = min(a.space.Radius+a.space.Wall.Planner, clearance)
	for _, o := range players {
		problem.Players = append(problem.Players, a.vehicle.player(o))
	}
	for _, s := range scenarios {
		branch := planner.Branch{Belief: s.belief, Reference: reference, Now: a.keepout(closed, 0), Soon: s.soon}
		if s.answer != nil {
			// Only the leading plan has a grant, so the others part from it after the trunk.
			branch.Reference = a.vehicle.imagine(*s.answer, closed, reference[:trunk], len(reference))
		}
		for _, o := range players {
			branch.Paths = append(branch.Paths, a.vehicle.predict(o, s.behaviours[o], len(reference)+planner.Afterwards))
		}
		problem.Branches = append(problem.Branches, branch)
	}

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
	if result.Violation > feasible && a.parts.Extend == nil && slices.ContainsFunc(problem.Players, func(p planner.Player) bool { return p.Kind == planner.Walker }) {
		// Someone faster than the robot can break any constraint, and a compromise between them means nothing.
		// It is kept only for a program's own constraints, which the reference knows nothing of.
		solved.command, solved.plan, solved.warm, solved.cost = followed.command, followed.plan, nil, a.weights.Infeasible
	}
	solved.cost = min(solved.cost, a.weights.Infeasible)
	return solved
}

// scenarios lists the branches of the game, the leading one first, and the branching time.
func (a *mind) scenarios(c choice, players []*other, steps int) ([]scenario, int) {
	// In the present context's own scenario, nobody makes a move that matters.
	present := scenario{belief: 1, behaviours: map[*other]behaviour{}}
	var rest []scenario
	for _, p := range c.hypotheses {
		if p.p < negligible && !p.binding {
			continue
		}
		s := scenario{intent: p.move.String(), belief: p.p, behaviours: map[*other]behaviour{p.by: {kind: makesMove, move: p.move}}}
		if danger := a.space.Site.Barrier(p.danger); p.binding && danger.Distance(a.at()) > 0 {
			s.soon = a.keepout(danger, p.seconds-a.space.TurnAround-spareTime)
		}
		if p.pressing && p != c.lead && c.escape == nil {
			s.answer = &p.plan
		}
		present.belief *= 1 - p.p
		present.behaviours[p.by] = behaviour{kind: refrains, move: p.move, seconds: p.seconds}
		if rest = append(rest, s); p == c.lead {
			rest[0], rest[len(rest)-1] = s, rest[0]
		}
	}
	scenarios := append([]scenario{present}, rest...)
	if c.lead != nil && len(rest) > 0 {
		if c.escape == nil {
			present.answer = &a.transition().Plan
		}
		scenarios[0], scenarios[1] = rest[0], present
	}
	scenarios = append(scenarios, a.variations(&scenarios[0], players, mostBranches-len(scenarios))...)
	scenarios = scenarios[:min(len(scenarios), mostBranches)]
	normalise(scenarios)
	trunk := 1
	for _, s := range scenarios[1:] {
		trunk = max(trunk, a.parts.BranchingTime(s.belief, planner.Step, steps))
	}
	return scenarios, trunk
}

// variations returns the likeliest few scenarios in which one player does otherwise than in the
// leading one, and takes their belief from it. A visitor takes another course; anyone else stops.
func (a *mind) variations(lead *scenario, players []*other, most int) []scenario {
	var all []scenario
	vary := func(o *other, does string, p float64, how behaviour) {
		s := scenario{intent: o.Name + " " + does, belief: p, soon: lead.soon, behaviours: map[*other]behaviour{}}
		for _, player := range players {
			s.behaviours[player] = lead.behaviours[player]
		}
		s.behaviours[o] = how
		all = append(all, s)
	}
	for _, o := range players {
		for i := 1; i < len(o.courses); i++ {
			if c := &o.courses[i]; c.p > negligible {
				vary(o, c.does, c.p, behaviour{course: c})
			}
		}
		if len(o.courses) <= 1 && o.Velocity.Len() > stillSpeed && a.anticipates() && len(all) == 0 {
			vary(o, "stops", o.Stopping, behaviour{kind: stops})
		}
	}
	slices.SortStableFunc(all, func(x, y scenario) int { return cmp.Compare(y.belief, x.belief) })
	all = all[:max(0, min(len(all), most))]
	for i := range all {
		all[i].belief, lead.belief = lead.belief*all[i].belief, lead.belief*(1-all[i].belief)
	}
	return all
}

func normalise(scenarios []scenario) {
	const least = 0.01 // A branch without weight would have no plan of its own.
	sum := 0.0
	for i := range scenarios {
		scenarios[i].belief = max(scenarios[i].belief, least)
		sum += scenarios[i].belief
	}
	for i := range scenarios {
		scenarios[i].belief /= sum
	}
}

func (a *mind) keepout(barrier site.Barrier, grace float64) planner.Keepout {
	return planner.Keepout{Barrier: barrier, Margin: min(a.space.Area.Planner, barrier.Distance(a.at())), Grace: grace}
}

// returnReach is the metres from a planned position within which a lidar return can bend the plan.
func (a *mind) returnReach() float64 { return a.space.Radius + a.space.Wall.Planner + 0.1 }

func (a *mind) indexReturns() {
	a.returns.Clear()
	for _, point := range a.Surroundings.Returns {
		a.returns.Add(point.X, point.Y, point)
	}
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
