package solver_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
	"github.com/hedgefleet/hedge/solver/model"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func build(t testing.TB, game solver.Game, options solver.Options, states [][]float64) *solver.Solver {
	t.Helper()
	s, err := solver.New(game, options)
	must(t, err)
	must(t, s.SetBranchingTime(min(solverbench.CrosswalkBranchingTime, game.Horizon)))
	setStates(t, s, states)
	return s
}

func setStates(t testing.TB, s *solver.Solver, states [][]float64) {
	for p, state := range states {
		must(t, s.SetState(p, state))
	}
}

// advance moves every player one step along a branch of the plan.
func advance(t testing.TB, s *solver.Solver, players, branch int) {
	for p := range players {
		must(t, s.SetState(p, s.State(branch, p, 1)))
	}
}

func inputs(s *solver.Solver, game solver.Game) (all []float64) {
	for b := range max(game.Branches, 1) {
		for p := range game.Players {
			for k := range game.Horizon {
				all = append(all, s.Input(b, p, k)...)
			}
		}
	}
	return all
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// walker has one point mass that wants to be at (2, 0), at up to 1 m/s each way.
func walker() solver.Game {
	game := solver.Game{Horizon: 10, Players: []solver.Player{{
		Model:       model.PointMass{Dt: 0.2},
		InputBounds: solver.Bounds{Min: []float64{-1, -1}, Max: []float64{1, 1}},
	}}}
	game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: []float64{2, 0}}, solver.State(0))
	game.Cost(factor.Effort{Weights: []float64{0.1, 0.1}}, solver.Input(0))
	return game
}

func scalar(f func(z []float64) float64) factor.Func {
	return factor.Func{Rows: 1, Columns: 2, F: func(_ solver.At, z, r []float64) bool {
		r[0] = f(z)
		return true
	}}
}

type scenario struct {
	name           string
	game           func(horizon int) solver.Game
	start          func(*rand.Rand) [][]float64
	meanIterations int
}

func hallway(name string, walkers, branches, meanIterations int) scenario {
	return scenario{
		name,
		func(horizon int) solver.Game { return hallwayGame(horizon, walkers, branches) },
		func(r *rand.Rand) [][]float64 { return hallwayStart(r, walkers) },
		meanIterations,
	}
}

var scenarios = []scenario{
	{"merge", solverbench.Merge, solverbench.MergeStart, 10},
	{"crosswalk", func(horizon int) solver.Game { return solverbench.Crosswalk(horizon, 2) }, solverbench.CrosswalkStart, 15},
	hallway("alone", 0, 1, 6),
	hallway("crowd", 3, 4, 16),
}

// drive solves from seeded starts in closed loop, five steps from each.
func (c scenario) drive(t *testing.T, horizon int) (results []solver.Result) {
	game := c.game(horizon)
	for seed := range 20 {
		s := build(t, game, solver.Options{}, c.start(seeded(uint64(seed))))
		for range 5 {
			results = append(results, s.Resolve(1))
			advance(t, s, len(game.Players), seed%max(game.Branches, 1))
		}
	}
	return results
}

func TestDefaultsConvergeInClosedLoop(t *testing.T) {
	for _, c := range scenarios {
		results := slices.Concat(c.drive(t, 10), c.drive(t, 20), c.drive(t, 30))
		iterations, converged := 0, 0
		for i, result := range results {
			if result.Violation > 5e-4 {
				t.Errorf("%s, solve %d: %+v", c.name, i, result)
			}
			if iterations += result.Iterations; result.Status == solver.Converged {
				converged++
			}
		}
		if n := len(results); converged < n*99/100 || iterations > n*c.meanIterations {
			t.Errorf("%s: %d of %d solves converged in %d iterations, want 99%% and %d a solve", c.name, converged, n, iterations, c.meanIterations)
		}
	}
}

func TestSolveKeepsNothingFromEarlierSolves(t *testing.T) {
	game, start := hallwayGame(15, 2, 4), hallwayStart(seeded(1), 2)
	fresh, used := build(t, game, solver.Options{}, start), build(t, game, solver.Options{}, hallwayStart(seeded(2), 2))
	must(t, used.SetBranchingTime(15))
	used.Solve()
	for _, state := range [][]float64{{1, -0.45, 0}, {math.NaN(), 0, 0}} {
		must(t, used.SetState(0, state))
		used.Resolve(2)
	}
	setStates(t, used, start)
	must(t, used.SetBranchingTime(solverbench.CrosswalkBranchingTime))
	for b := range game.Branches {
		for p := range game.Players {
			for k := range game.Horizon {
				guess := []float64{0.1 * float64(b), 0.01 * float64(k)}
				copy(fresh.Input(b, p, k), guess)
				copy(used.Input(b, p, k), guess)
			}
		}
	}
	if want, got := fresh.Solve(), used.Solve(); got != want || !slices.Equal(inputs(used, game), inputs(fresh, game)) {
		t.Errorf("a used solver gives %+v and a fresh one %+v, or their plans differ", got, want)
	}
	for b := range game.Branches {
		for k := range solverbench.CrosswalkBranchingTime {
			if !slices.Equal(used.Input(b, 0, k), used.Input(0, 0, k)) {
				t.Errorf("branch %d does not share the input of step %d", b, k)
			}
		}
	}
}

func TestResolveKeepsMultipliers(t *testing.T) {
	s := build(t, solverbench.Merge(20), solver.Options{}, solverbench.MergeStart(seeded(1)))
	s.Solve()
	if warm, cold := s.Resolve(0), s.Solve(); warm.Status != solver.Converged || warm.Iterations > 2 || cold.Iterations <= 2 {
		t.Errorf("from the solution, Resolve gives %+v and Solve %+v", warm, cold)
	}
}

func TestResolveOutlivesABadState(t *testing.T) {
	start := solverbench.MergeStart(seeded(1))
	s := build(t, solverbench.Merge(20), solver.Options{}, start)
	s.Solve()
	must(t, s.SetState(0, []float64{math.NaN(), 0, 0, 0}))
	bad := s.Resolve(1)
	setStates(t, s, start)
	if good := s.Resolve(0); bad.Status != solver.NotFinite || good.Status != solver.Converged {
		t.Errorf("got %+v and then %+v", bad, good)
	}
}

func TestSolvesDoNotAllocate(t *testing.T) {
	game := hallwayGame(12, 3, 4)
	game.Inequality(scalar(func(z []float64) float64 { return z[0] - 0.8 }), solver.Position(0))
	start := hallwayStart(seeded(1), 3)
	s := build(t, game, solver.Options{}, start)
	allocations := testing.AllocsPerRun(3, func() {
		setStates(t, s, start)
		must(t, s.SetBeliefs([]float64{0.5, 0.5, 0, 0}), s.SetBranchingTime(12), s.SetWeight(1, 10))
		s.ClearInputs()
		s.Solve()
		must(t, s.SetState(0, []float64{2, 0, 0})) // infeasible
		s.Resolve(1)
		setStates(t, s, start)
		s.Explore()
		s.Solve()
		s.Resolve(1)
	})
	if allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func TestLighterPlayerYields(t *testing.T) {
	game := walker()
	game.Players = append(game.Players, game.Players[0])
	game.Cost(&factor.Tracking{Weights: []float64{1, 1}, Target: []float64{0, 0.1}}, solver.State(1))
	game.Cost(factor.Effort{Weights: []float64{0.1, 0.1}}, solver.Input(1))
	game.Inequality(factor.Separation{Distance: 0.5}, solver.Position(0), solver.Position(1))
	for heavy := range 2 {
		s := build(t, game, solver.Options{}, [][]float64{{0, 0}, {2, 0.1}})
		must(t, s.SetWeight(heavy, 1000))
		result := s.Solve()
		swerve := func(p int) float64 { return math.Abs(s.State(0, p, 5)[1] - s.State(0, p, 0)[1]) }
		if result.Status != solver.Converged || swerve(heavy) > 0.01 || swerve(1-heavy) < 0.2 {
			t.Errorf("player %d heavy: %+v, and they swerve by %g and %g", heavy, result, swerve(0), swerve(1))
		}
	}
}

func TestInfeasiblePlanRecoversAsFastAsBoundsAllow(t *testing.T) {
	game := walker()
	game.Inequality(factor.Linear{Normal: []float64{0, -1}, Offset: -0.5}, solver.Position(0)) // y ≥ 0.5
	s := build(t, game, solver.Options{}, nil)
	result := s.Solve()
	if result.Status != solver.Infeasible || math.Abs(result.Violation-0.3) > 1e-9 {
		t.Errorf("got %+v, want infeasible by 0.3", result)
	}
	if y, x := s.State(0, 0, 3)[1], s.State(0, 0, 10)[0]; y < 0.499 || x < 1.7 || floats.Norm(inputs(s, game), math.Inf(1)) > 1 {
		t.Errorf("y is %g at step 3 and x ends at %g, with inputs %v", y, x, inputs(s, game))
	}
	must(t, s.SetState(0, []float64{0, 0.6}))
	if result := s.Resolve(1); result.Status != solver.Converged {
		t.Errorf("once feasible again: %+v", result)
	}
}

func TestBudgetIsKept(t *testing.T) {
	s := build(t, solverbench.Merge(20), solver.Options{MaxIterations: 3}, solverbench.MergeStart(seeded(1)))
	if result := s.Solve(); result.Status != solver.OutOfBudget || result.Iterations != 3 {
		t.Errorf("got %+v", result)
	}
}

// withJacobian gives a factor a constant Jacobian, right or not.
type withJacobian struct {
	factor.Func
	slope []float64
}

func (f withJacobian) Jacobian(_ solver.At, _, jac []float64) { copy(jac, f.slope) }

func TestFaultsAreNeverSuccess(t *testing.T) {
	nan, height := math.NaN(), scalar(func(z []float64) float64 { return 3 * (z[1] - 1) })
	for name, c := range map[string]struct {
		add   func(*solver.Game, solver.Factor, ...solver.Variable)
		f     solver.Factor
		state []float64
		want  solver.Status
	}{
		"NaN state":      {(*solver.Game).Cost, height, []float64{nan, 0}, solver.NotFinite},
		"NaN cost":       {(*solver.Game).Cost, scalar(func([]float64) float64 { return nan }), []float64{0, 0}, solver.NotFinite},
		"NaN inequality": {(*solver.Game).Inequality, scalar(func([]float64) float64 { return nan }), []float64{0, 0}, solver.NotFinite},
		"NaN Jacobian":   {(*solver.Game).Cost, withJacobian{height, []float64{0, nan}}, []float64{0, 0}, solver.NotFinite},
		"wrong Jacobian": {(*solver.Game).Cost, withJacobian{height, []float64{0, -3}}, []float64{0, 0}, solver.Stalled},
		"no solution":    {(*solver.Game).Equality, scalar(func(z []float64) float64 { return z[1]*z[1] + 1 }), []float64{0, 0}, solver.Infeasible},
	} {
		game := walker()
		c.add(&game, c.f, solver.State(0))
		if result := build(t, game, solver.Options{}, [][]float64{c.state}).Solve(); result.Status != c.want {
			t.Errorf("%s: got %+v, want %v", name, result, c.want)
		}
	}
}

func TestStepsBackFromWhereAFactorIsUndefined(t *testing.T) {
	game := walker()
	game.Cost(scalar(func(z []float64) float64 { return math.Log(1 - z[0]) }), solver.State(0))
	if result := build(t, game, solver.Options{}, nil).Solve(); result.Status != solver.Converged {
		t.Errorf("got %+v", result)
	}
}

// These hide the Jacobian of what they wrap.
type (
	plainModel  struct{ solver.Model }
	plainFactor struct{ solver.Factor }
)

func TestFiniteDifferencesReachTheSamePlan(t *testing.T) {
	plan := func(m solver.Model, f solver.Factor) []float64 {
		game := walker()
		game.Players[0].Model = m
		game.Inequality(f, solver.Position(0))
		s := build(t, game, solver.Options{}, nil)
		if result := s.Solve(); result.Status != solver.Converged {
			t.Fatalf("got %+v", result)
		}
		return inputs(s, game)
	}
	m, f := model.PointMass{Dt: 0.2}, factor.Obstacle{X: 1, Y: 0.1, Radius: 0.4}
	if want, got := plan(m, f), plan(plainModel{m}, plainFactor{f}); !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestJacobianErrorFindsAWrongJacobian(t *testing.T) {
	f := withJacobian{scalar(func(z []float64) float64 { return 2 * z[0] }), []float64{2, 0.5}}
	if gap := solver.FactorJacobianError(f, solver.At{}, []float64{1, 1}); math.Abs(gap-0.5) > 1e-6 {
		t.Errorf("got %g, want 0.5", gap)
	}
}
