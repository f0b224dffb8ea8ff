package solver_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

// owned lists the unknowns that are a player's inputs.
func (g *linearGame) owned(player int) (unknowns []int) {
	index, _ := g.unknowns()
	for b := range index {
		unknowns = append(unknowns, slices.Concat(index[b][player]...)...)
	}
	slices.Sort(unknowns)
	return slices.Compact(unknowns)
}

// nash is the closed form of the open-loop equilibrium: every player's gradient
// in its own inputs is zero, which is one square, unsymmetric linear system.
func (g *linearGame) nash(t *testing.T) []float64 {
	_, n := g.unknowns()
	system, right := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for p := range g.Players {
		slope, offset := g.dense("cost", fmt.Sprint("cost to ", p))
		var hessian mat.Dense
		hessian.Mul(slope.T(), slope)
		for _, i := range g.owned(p) {
			system.SetRow(i, hessian.RawRowView(i))
			right.SetVec(i, -mat.Dot(slope.ColView(i), mat.NewVecDense(len(offset), offset)))
		}
	}
	var u mat.VecDense
	must(t, u.SolveVec(system, right))
	return u.RawVector().Data
}

func TestOneSidedCostsMatchClosedFormEquilibrium(t *testing.T) {
	for seed := range uint64(60) {
		g := newLinearGame(seed, false)
		for p := 0; p < len(g.Players) && len(g.Players) > 1; p++ {
			g.add(linearTerm{affine{rows: 3}, "cost", []int{p, (p + 1) % len(g.Players)}, p%2 == 0, true}, 0, 1)
		}
		s := g.build(t)
		if result := s.Solve(); result.Status != solver.Converged {
			t.Errorf("seed %d: %+v", seed, result)
		}
		g.compareInputs(t, seed, s, g.nash(t))
		if c := s.Certify(); !c.Known || c.Gain > 1e-8 {
			t.Errorf("seed %d: %+v at the equilibrium", seed, c)
		}
	}
}

// The best response to zero inputs is a least-squares problem.
func TestCertifyMatchesDenseBestResponses(t *testing.T) {
	for seed := range uint64(30) {
		g := newLinearGame(seed, false)
		slope, offset := g.dense("cost")
		index, _ := g.unknowns()
		var want solver.Certificate
		respond := func(player int, unknowns []int) {
			own, before := mat.NewDense(len(offset), len(unknowns), nil), mat.NewVecDense(len(offset), offset)
			for j, i := range unknowns {
				own.SetCol(j, mat.Col(nil, i, slope))
			}
			var u, saved mat.VecDense
			must(t, u.SolveVec(own, before))
			saved.MulVec(own, &u)
			if gain := mat.Dot(&saved, &saved) / g.weights[player]; gain > want.Gain {
				want.Gain, want.Player = gain, player
			}
		}
		respond(0, g.owned(0))
		for b := range index {
			for p := 1; p < len(g.Players); p++ {
				respond(p, slices.Concat(index[b][p]...))
			}
		}
		if got := g.build(t).Certify(); !got.Known || got.Player != want.Player || math.Abs(got.Gain-want.Gain) > 1e-7 {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

// pursuit has a car that chases a runner, who heads for a goal and shies from it.
func pursuit(other func(solver.Variable) solver.Variable, zeal float64) solver.Game {
	game := solver.Game{Horizon: 20, Players: []solver.Player{
		{Model: model.Unicycle{Dt: 0.2}, InputBounds: solver.Bounds{Min: []float64{0, -2}, Max: []float64{0.8, 2}}},
		{Model: model.PointMass{Dt: 0.2}, InputBounds: solver.Bounds{Min: []float64{-1, -1}, Max: []float64{1, 1}}},
	}}
	gap := factor.Func{Rows: 2, Columns: 4, F: func(_ solver.At, z, r []float64) bool {
		r[0], r[1] = zeal*(z[0]-z[2]), zeal*(z[1]-z[3])
		return true
	}}
	game.Cost(gap, solver.Position(0), other(solver.Position(1)))
	game.Cost(factor.Proximity{Distance: 1, Weight: zeal}, solver.Position(1), other(solver.Position(0)))
	game.Cost(&factor.Tracking{Weights: []float64{0.3, 0.3}, Target: []float64{4, 2}}, solver.Position(1))
	for p := range game.Players {
		game.Cost(factor.Effort{Weights: []float64{1, 1}}, solver.Input(p))
	}
	return game
}

func TestPursuitIsAnEquilibriumAndTheCooperativePlanIsNot(t *testing.T) {
	start := [][]float64{{0, 0, 0}, {1, 0.5}}
	for _, zeal := range []float64{0.5, 1, 3} {
		game := pursuit(solver.Variable.Given, zeal)
		s := build(t, game, solver.Options{}, start)
		result, c := s.Solve(), s.Certify()
		if result.Status != solver.Converged || !c.Known || c.Gain > 0.01 {
			t.Errorf("zeal %g: %+v, %+v", zeal, result, c)
		}
		if n := testing.AllocsPerRun(2, func() { advance(t, s, 2, 0); result = s.Resolve(1) }); n != 0 || result.Status != solver.Converged {
			t.Errorf("zeal %g: a warm solve gives %+v with %g allocations", zeal, result, n)
		}

		summed := build(t, pursuit(func(v solver.Variable) solver.Variable { return v }, zeal), solver.Options{}, start)
		summed.Solve()
		setStates(t, s, start)
		for p := range game.Players {
			for k := range game.Horizon {
				copy(s.Input(0, p, k), summed.Input(0, p, k))
			}
		}
		if c := s.Certify(); c.Gain < 0.5 {
			t.Errorf("zeal %g: the cooperative plan passes with %+v", zeal, c)
		}
	}
}

func TestOnlyThePlayerBoundByAOneSidedConstraintYields(t *testing.T) {
	game := walker()
	game.Players = append(game.Players, game.Players[0])
	game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: []float64{0, 0.1}}, solver.State(1))
	game.Cost(factor.Effort{Weights: []float64{0.1, 0.1}}, solver.Input(1))
	game.Inequality(factor.Separation{Distance: 0.5}, solver.Position(0), solver.Position(1).Given())
	s := build(t, game, solver.Options{}, [][]float64{{0, 0}, {2, 0.1}})
	result := s.Solve()
	if result.Status != solver.Converged {
		t.Errorf("got %+v", result)
	}
	for k := range game.Horizon + 1 {
		a, b := s.State(0, 0, k), s.State(0, 1, k)
		if math.Abs(b[1]-0.1) > 1e-9 || math.Hypot(a[0]-b[0], a[1]-b[1]) < 0.499 {
			t.Errorf("step %d: they are at %v and %v", k, a, b)
		}
	}
	for budget := 1; budget < result.Iterations; budget++ {
		s := build(t, game, solver.Options{MaxIterations: budget}, [][]float64{{0, 0}, {2, 0.1}})
		if result := s.Solve(); result.Iterations > budget || result.Status != solver.OutOfBudget {
			t.Errorf("with a budget of %d: %+v", budget, result)
		}
	}
}

func TestSolvedGamesCertifyAndStayAsTheyWere(t *testing.T) {
	for _, c := range scenarios {
		game, improved := c.game(15), 0
		for seed := range uint64(8) {
			s, twin := build(t, game, solver.Options{}, c.start(seeded(seed))), build(t, game, solver.Options{}, c.start(seeded(seed)))
			result, _ := s.Solve(), twin.Solve()
			got := s.Certify()
			if got.Gain > 0.02 {
				improved++ // the disturbed search can fall into a better minimum next door
			}
			if !got.Known || improved > 1 || got.Violation != result.Violation {
				t.Errorf("%s, seed %d: %+v after %+v", c.name, seed, got, result)
			}
			if s.Resolve(1) != twin.Resolve(1) || !slices.Equal(inputs(s, game), inputs(twin, game)) {
				t.Errorf("%s, seed %d: Certify changed the next solve", c.name, seed)
			}
		}
	}
}

func TestCertifyExposesASaddleAndNaN(t *testing.T) {
	game := walker()
	game.Inequality(factor.Obstacle{X: 1, Radius: 0.4}, solver.Position(0)) // dead ahead
	s := build(t, game, solver.Options{}, nil)
	if result, c := s.Solve(), s.Certify(); c.Gain < 1 {
		t.Errorf("waiting before the obstacle gives %+v and %+v", result, c)
	}
	s.Input(0, 0, 3)[0] = math.NaN()
	if c := s.Certify(); c.Known || !math.IsInf(c.Gain, 1) {
		t.Errorf("with NaN: %+v", c)
	}
}

func TestExploreFindsTheBetterSide(t *testing.T) {
	game := walker()
	game.Inequality(factor.Obstacle{X: 1, Y: 0.2, Radius: 0.4}, solver.Position(0))
	side := func(solve func(*solver.Solver) solver.Result) float64 {
		s := build(t, game, solver.Options{}, nil)
		for k := range game.Horizon {
			copy(s.Input(0, 0, k), []float64{1, 0.7}) // the long way round
		}
		if result := solve(s); result.Status != solver.Converged {
			t.Errorf("got %+v", result)
		}
		return s.State(0, 0, 5)[1]
	}
	if solved, explored := side((*solver.Solver).Solve), side((*solver.Solver).Explore); solved < 0.5 || explored > -0.1 {
		t.Errorf("Solve passes at y = %g and Explore at %g", solved, explored)
	}
}

func TestExploreNeverLosesAndSometimesReordersAMerge(t *testing.T) {
	game, better := solverbench.Merge(25), 0
	for seed := range uint64(150) {
		start := solverbench.MergeStart(seeded(seed))
		solved, explored := build(t, game, solver.Options{}, start).Solve(), build(t, game, solver.Options{}, start).Explore()
		if explored.Potential > solved.Potential+0.02 || explored.Status != solver.Converged || explored.Iterations > 60 {
			t.Errorf("seed %d: Solve gives %+v and Explore %+v", seed, solved, explored)
		}
		if explored.Potential < solved.Potential-0.05 {
			better++
		}
	}
	if better == 0 {
		t.Error("Explore never did better")
	}
}

func TestExploreReportsOnlyPublicStatuses(t *testing.T) {
	game := walker()
	game.Inequality(factor.Obstacle{X: 0.1, Radius: 1}, solver.Position(0)) // it starts inside
	for _, budget := range []int{1, 5, 10, 15, 20, 30, 200} {
		result := build(t, game, solver.Options{MaxIterations: budget}, nil).Explore()
		if result.Iterations > budget || result.Status != solver.Infeasible && (result.Status != solver.OutOfBudget || budget == 200) {
			t.Errorf("with a budget of %d: %+v", budget, result)
		}
	}
}

func TestIntentsMultiplyIntoJointBeliefs(t *testing.T) {
	game := walker()
	game.Players = slices.Repeat(game.Players, 3)
	game.Players[1].Intents, game.Players[2].Intents = 2, 3
	for p := 1; p <= 2; p++ {
		game.Cost(factor.Effort{Weights: []float64{1, 1}}, solver.Input(p))
	}
	// The ego's shared inputs head for the expected product of the two intents.
	game.Cost(&factor.Tracking{Weights: []float64{1e6}, Reference: func(at solver.At) []float64 {
		return []float64{0.1 * float64(game.Intent(at.Branch, 1)*game.Intent(at.Branch, 2))}
	}}, solver.Input(0).Slice(1, 2))
	s := build(t, game, solver.Options{}, nil)
	must(t, s.SetIntentBeliefs(1, []float64{0.25, 0.75}), s.SetIntentBeliefs(2, []float64{0.5, 0.2, 0.3}))
	s.Solve()
	if got, want := s.Input(5, 0, 0)[1], 0.1*0.75*(0.2+2*0.3); math.Abs(got-want) > 1e-5 {
		t.Errorf("got %g, want %g", got, want)
	}
	if s.SetIntentBeliefs(1, []float64{0.5, 0.6}) == nil || s.SetIntentBeliefs(2, []float64{1}) == nil || s.SetIntentBeliefs(0, []float64{1}) == nil {
		t.Error("bad beliefs pass")
	}
}

func TestSquaresMatchTheirFactors(t *testing.T) {
	solve := func(wrap func(solver.Factor) solver.Factor) solver.Result {
		game := walker()
		game.Cost(wrap(&factor.Tracking{
			Weights: []float64{2, 0}, Target: []float64{-1, 1}, FinalWeights: []float64{3, 4}, FinalStep: 10,
		}), solver.State(0))
		game.Cost(wrap(factor.Effort{Weights: []float64{1, 2}}), solver.Input(0).Slice(1, 2), solver.State(0).Slice(0, 1))
		return build(t, game, solver.Options{}, [][]float64{{1, 1}}).Solve()
	}
	got, want := solve(func(f solver.Factor) solver.Factor { return f }), solve(func(f solver.Factor) solver.Factor { return plainFactor{f} })
	if math.Abs(got.Potential-want.Potential) > 1e-6 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
