package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/belief"
	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

const (
	mostBranches = 4
	negligible   = 0.04 // a belief that gets no branch
	// leadShare is the least weight of the branch whose route is granted. The others bend
	// the trunk, but must not drag the robot off the floor that it has been given.
	leadShare = 0.75

	showingEach = 5 // ticks between decisions that show their game
)

// scenario is one joint intent of the others, and the robot's answer to it.
type scenario struct {
	intent     string
	belief     float64
	reference  []planner.Stage
	behaviours map[*other]behaviour
	soon       planner.Keepout
}

// play solves the contingency game for the leading plan's reference, and returns its first command.
func (a *Agent) play(c choice, reference []planner.Stage, closed site.Barrier, d *events.Decision) events.Command {
	players := a.mattering(reference)
	scenarios, trunk := a.scenarios(c, reference, closed, players)
	for _, p := range c.hypotheses {
		if p.by != nil && p.p > negligible && !slices.Contains(players, p.by) && len(players) < mostBranches {
			players = append(players, p.by)
		}
	}

	problem := planner.Problem{Pose: a.Position.Pose, Speed: a.in.Moving.Speed, Trunk: trunk, Clearance: a.vehicle.clearance, Warm: a.Warm}
	clearance, _ := a.vehicle.clearance(a.at())
	problem.LeastClearance = min(a.space.Radius+a.space.Wall.Planner, clearance)
	for _, o := range players {
		problem.Players = append(problem.Players, a.vehicle.player(o))
	}
	for _, s := range scenarios {
		branch := planner.Branch{Belief: s.belief, Reference: s.reference, Now: a.keepout(closed, 0), Soon: s.soon}
		for _, o := range players {
			branch.Paths = append(branch.Paths, a.vehicle.predict(o, s.behaviours[o]))
		}
		problem.Branches = append(problem.Branches, branch)
	}

	command, result, err := a.planner.Solve(problem)
	if err != nil || result.Status == solver.NotFinite {
		d.Solve, a.Warm = events.Solve{Status: solver.NotFinite.String()}, nil
		return events.Command{}
	}
	d.Solve, a.Warm = events.Solve{Status: result.Status.String(), Iterations: result.Iterations}, a.planner.Departure()
	d.State.Plan = thin(a.planner.Path(0, 0), events.PlanStep/planner.Step, 3)
	if a.Ticks%showingEach == 0 {
		d.Game = a.show(c, scenarios, players, trunk)
	}
	return command
}

// scenarios lists the branches of the game, the leading one first, and the branching time.
func (a *Agent) scenarios(c choice, reference []planner.Stage, closed site.Barrier, players []*other) ([]scenario, int) {
	// In the present context's own scenario, everyone stops short of the borders that matter.
	present := scenario{belief: 1, reference: reference, behaviours: map[*other]behaviour{}}
	var rest []scenario
	trunk := 1
	for _, p := range c.hypotheses {
		if p.p < negligible {
			continue
		}
		s := scenario{intent: p.move.String(), belief: p.p, reference: reference, behaviours: map[*other]behaviour{p.by: {kind: makesMove, move: p.move}}}
		if p.binding {
			if danger := a.space.Site.Barrier(p.danger); danger.Distance(a.at()) > 0 {
				s.soon = a.keepout(danger, p.seconds-a.space.TurnAround-spareTime)
			}
		}
		if p.pressing && p != c.lead && c.escape == nil {
			s.reference = a.vehicle.imagine(p.plan, closed)
		}
		present.belief *= 1 - p.p
		present.behaviours[p.by] = behaviour{kind: refrains, seconds: p.seconds}
		trunk = max(trunk, belief.StepsToKnow(p.p, planner.Step, a.horizon))
		if rest = append(rest, s); p == c.lead {
			rest[0], rest[len(rest)-1] = s, rest[0]
		}
	}
	scenarios := append([]scenario{present}, rest...)
	if c.lead != nil && len(rest) > 0 {
		if c.escape == nil {
			present.reference = a.vehicle.imagine(a.transition().Plan, closed)
		}
		scenarios[0], scenarios[1] = rest[0], present
	}
	if i := slices.IndexFunc(players, func(o *other) bool { return o.Velocity.Len() > stillSpeed }); i >= 0 && a.floor.Config.Tuning.Controller != fleet.MPC {
		o, s := players[i], scenarios[0]
		s.intent, s.behaviours = o.Name+" stops", map[*other]behaviour{o: {kind: stops}}
		s.belief, scenarios[0].belief = s.belief*o.Stopping, s.belief*(1-o.Stopping)
		scenarios = append(scenarios, s)
		trunk = max(trunk, belief.StepsToKnow(o.Stopping, planner.Step, a.horizon))
	}
	scenarios = scenarios[:min(len(scenarios), mostBranches)]
	normalise(scenarios)
	return scenarios, trunk
}

func normalise(scenarios []scenario) {
	const least = 0.01 // a branch without weight would have no plan of its own
	rest := 0.0
	for i := range scenarios[1:] {
		scenarios[i+1].belief = max(scenarios[i+1].belief, least)
		rest += scenarios[i+1].belief
	}
	scenarios[0].belief = max(scenarios[0].belief/(scenarios[0].belief+rest), leadShare)
	for i := range scenarios[1:] {
		scenarios[i+1].belief *= (1 - scenarios[0].belief) / rest
	}
}

func (a *Agent) keepout(barrier site.Barrier, grace float64) planner.Keepout {
	return planner.Keepout{Barrier: barrier, Margin: min(a.space.Area.Planner, barrier.Distance(a.at())), Grace: grace}
}

// returnReach is the metres from a planned position within which a lidar return can bend the plan.
func (a *Agent) returnReach() float64 { return a.space.Radius + a.space.Wall.Planner + 0.1 }

func (a *Agent) indexReturns() {
	a.returns.Clear()
	for _, point := range a.Surroundings.Returns {
		a.returns.Add(point.X, point.Y, point)
	}
}

// show describes the solved game for people.
func (a *Agent) show(c choice, scenarios []scenario, players []*other, trunk int) *events.Game {
	const each, points = 3, 10
	game := &events.Game{Step: each * planner.Step, Trunk: (trunk + each - 1) / each, Avoid: slices.Clone(a.transition().Plan.Avoid)}
	game.Step = round(game.Step, 100)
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
