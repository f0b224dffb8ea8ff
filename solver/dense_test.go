package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hedgefleet/hedge/solver"
)

// affine is a random affine map that differs by branch and step. It is a factor,
// and affineModel makes it a model.
type affine struct {
	rows, columns int
	slope, offset func(solver.At) []float64
	only          int // if positive, the one step at which it is active
}

func (a affine) Size() (rows, columns int) { return a.rows, a.columns }

func (a affine) Evaluate(at solver.At, z, r []float64) bool {
	for i := range r {
		r[i] = a.offset(at)[i] + floats.Dot(a.slope(at)[i*len(z):][:len(z)], z)
	}
	return a.only == 0 || at.Step == a.only
}

func (a affine) Jacobian(at solver.At, _, jac []float64) { copy(jac, a.slope(at)) }

type affineModel struct{ affine }

func (m affineModel) Size() (states, inputs int)           { return m.rows, m.columns - m.rows }
func (m affineModel) Step(at solver.At, z, next []float64) { m.Evaluate(at, z, next) }

// linearGame is a random linear-quadratic game, with its own record of the
// factors, from which to write it down as one dense quadratic programme.
type linearGame struct {
	solver.Game
	random  *rand.Rand
	shared  int
	starts  [][]float64
	weights []float64
	beliefs []float64
	terms   []linearTerm
}

type linearTerm struct {
	affine
	kind     string
	players  []int
	inputs   bool // it reads each player's input after the state
	oneSided bool // only the first player pays this cost
}

func (t linearTerm) label() string {
	if t.oneSided {
		return fmt.Sprint("cost to ", t.players[0])
	}
	return t.kind
}

func (g *linearGame) table(n int, mean, spread float64) func(solver.At) []float64 {
	values := make([]float64, g.Branches*(g.Horizon+1)*n)
	for i := range values {
		values[i] = mean + spread*(2*g.random.Float64()-1)
	}
	return func(at solver.At) []float64 { return values[(at.Branch*(g.Horizon+1)+at.Step)*n:][:n] }
}

func (g *linearGame) add(t linearTerm, mean, spread float64) {
	var over []solver.Variable
	for _, p := range t.players {
		states, inputs := g.Players[p].Model.Size()
		over, t.columns = append(over, solver.State(p)), t.columns+states
		if t.inputs {
			over, t.columns = append(over, solver.Input(p)), t.columns+inputs
		}
	}
	for i := len(over) / len(t.players); i < len(over) && t.oneSided; i++ {
		over[i] = over[i].Given()
	}
	t.slope, t.offset = g.table(t.rows*t.columns, 0, 1), g.table(t.rows, mean, spread)
	g.terms = append(g.terms, t)
	map[string]func(solver.Factor, ...solver.Variable){"cost": g.Cost, "=": g.Equality, "≤": g.Inequality}[t.kind](t.affine, over...)
}

// newLinearGame draws a game. Zero inputs leave all states zero, which meets
// every constraint, so a constrained game is feasible.
func newLinearGame(seed uint64, constrained bool) *linearGame {
	r := rand.New(rand.NewPCG(seed, 1))
	g := &linearGame{random: r, Game: solver.Game{Horizon: 2 + r.IntN(4), Branches: 1 + r.IntN(3)}}
	g.shared = r.IntN(g.Horizon + 1)
	for p := range 1 + r.IntN(4) {
		n, m := 1+r.IntN(4), 1+r.IntN(3)
		player := solver.Player{Model: affineModel{affine{rows: n, columns: n + m, slope: g.table(n*(n+m), 0, 0.7), offset: g.table(n, 0, 0)}}}
		start := g.table(n, 0, 1)(solver.At{})
		if constrained {
			clear(start)
			player.InputBounds = solver.Bounds{Min: slices.Repeat([]float64{-0.3}, m), Max: slices.Repeat([]float64{0.4}, m)}
			player.StateBounds = solver.Bounds{Min: slices.Repeat([]float64{-0.2}, n), Max: slices.Repeat([]float64{0.3}, n)}
		}
		g.Players, g.starts, g.weights = append(g.Players, player), append(g.starts, start), append(g.weights, 0.5+2*r.Float64())
		g.add(linearTerm{affine{rows: n + m + 2}, "cost", []int{p}, true, false}, 0, 1)
		g.add(linearTerm{affine{rows: 2}, "cost", []int{p}, false, false}, 0, 1)
		if p > 0 && r.IntN(2) == 0 {
			g.add(linearTerm{affine{rows: 1}, "cost", []int{p, r.IntN(p)}, r.IntN(2) == 0, false}, 0, 1)
		}
		if p > 0 && constrained {
			g.add(linearTerm{affine{rows: 2}, "≤", []int{r.IntN(p), p}, false, false}, -0.2, 0.1)
			g.add(linearTerm{affine{rows: 1, only: 1}, "=", []int{p}, true, false}, 0, 0)
		}
	}
	for range g.Branches {
		g.beliefs = append(g.beliefs, 0.2+r.Float64())
	}
	floats.Scale(1/floats.Sum(g.beliefs), g.beliefs)
	return g
}

// unknowns numbers the inputs as [branch][player][step][entry], with one number
// for all the copies of a shared input.
func (g *linearGame) unknowns() (index [][][][]int, count int) {
	index = make([][][][]int, g.Branches)
	for b := range index {
		for p, player := range g.Players {
			_, inputs := player.Model.Size()
			steps := make([][]int, g.Horizon)
			for k := range steps {
				if b > 0 && p == 0 && k < g.shared {
					steps[k] = index[0][0][k]
					continue
				}
				for range inputs {
					steps[k], count = append(steps[k], count), count+1
				}
			}
			index[b] = append(index[b], steps)
		}
	}
	return index, count
}

// rows simulates the inputs u and returns, by kind, every row of the game.
func (g *linearGame) rows(u []float64) map[string][]float64 {
	index, _ := g.unknowns()
	rows := map[string][]float64{}
	bound := func(b solver.Bounds, v []float64) {
		for i := range b.Min {
			rows["≤"] = append(rows["≤"], b.Min[i]-v[i], v[i]-b.Max[i])
		}
	}
	for b := range g.Branches {
		states := slices.Clone(g.starts)
		for k := range g.Horizon + 1 {
			at, inputs := solver.At{Branch: b, Step: k}, make([][]float64, len(g.Players))
			for p := 0; p < len(g.Players) && k < g.Horizon; p++ {
				for _, i := range index[b][p][k] {
					inputs[p] = append(inputs[p], u[i])
				}
			}
			for _, t := range g.terms {
				rows[t.label()] = append(rows[t.label()], g.termRows(t, at, states, inputs)...)
			}
			for p := 0; p < len(g.Players) && k < g.Horizon; p++ {
				next := make([]float64, len(states[p]))
				g.Players[p].Model.Step(at, slices.Concat(states[p], inputs[p]), next)
				states[p] = next
				bound(g.Players[p].InputBounds, inputs[p])
				bound(g.Players[p].StateBounds, next)
			}
		}
	}
	return rows
}

func (g *linearGame) termRows(t linearTerm, at solver.At, states, inputs [][]float64) []float64 {
	if t.inputs && at.Step == g.Horizon || !t.inputs && at.Step == 0 {
		return nil
	}
	var z []float64
	for _, p := range t.players {
		if z = append(z, states[p]...); t.inputs {
			z = append(z, inputs[p]...)
		}
	}
	r := make([]float64, t.rows)
	if !t.Evaluate(at, z, r) {
		return nil
	}
	if t.kind == "cost" {
		weight := g.weights[t.players[0]]
		if t.players[0] == 0 {
			weight *= g.beliefs[at.Branch]
		}
		floats.Scale(math.Sqrt(weight), r)
	}
	return r
}

// dense returns the rows of some kinds as slope·u + offset.
func (g *linearGame) dense(kinds ...string) (slope *mat.Dense, offset []float64) {
	_, n := g.unknowns()
	rows := func(u []float64) (all []float64) {
		byKind := g.rows(u)
		for _, kind := range kinds {
			all = append(all, byKind[kind]...)
		}
		return all
	}
	if offset = rows(make([]float64, n)); len(offset) == 0 {
		return nil, nil
	}
	slope = mat.NewDense(len(offset), n, nil)
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		column := rows(unit)
		floats.Sub(column, offset)
		slope.SetCol(j, column)
	}
	return slope, offset
}

// solveDense solves the normal equations, and then meets the constraints by
// Hildreth's method: coordinate ascent on their multipliers.
func (g *linearGame) solveDense(t *testing.T) []float64 {
	slope, offset := g.dense("cost")
	var hessian, inverse, pushes mat.Dense
	var solution mat.VecDense
	hessian.Mul(slope.T(), slope)
	must(t, inverse.Inverse(&hessian))
	must(t, solution.SolveVec(slope, mat.NewVecDense(len(offset), offset)))
	u := solution.RawVector().Data
	floats.Scale(-1, u)

	normals, levels := g.dense("=", "≤")
	if normals == nil {
		return u
	}
	pushes.Mul(normals, &inverse)
	equalities, multipliers := len(g.rows(u)["="]), make([]float64, len(levels))
	for range 100_000 {
		moved := 0.0
		for i, level := range levels {
			normal, push := normals.RawRowView(i), pushes.RawRowView(i)
			change := (floats.Dot(normal, u) + level) / floats.Dot(normal, push)
			if i >= equalities {
				change = max(change, -multipliers[i])
			}
			multipliers[i] += change
			floats.AddScaled(u, -change, push)
			moved = max(moved, math.Abs(change))
		}
		if moved < 1e-9 {
			return u
		}
	}
	t.Fatal("the dense reference did not converge")
	return nil
}

func (g *linearGame) build(t *testing.T) *solver.Solver {
	s := build(t, g.Game, solver.Options{Tolerance: 1e-8, CostTolerance: 1e-11}, g.starts)
	must(t, s.SetBeliefs(g.beliefs), s.SetBranchingTime(g.shared))
	for p, w := range g.weights {
		must(t, s.SetWeight(p, w))
	}
	return s
}

func (g *linearGame) compare(t *testing.T, seed uint64, maxIterations int) {
	t.Helper()
	s := g.build(t)
	result, want := s.Solve(), g.solveDense(t)
	residuals := g.rows(want)["cost"]
	if potential := floats.Dot(residuals, residuals); result.Status != solver.Converged ||
		result.Iterations > maxIterations || math.Abs(result.Potential-potential) > 1e-5 {
		t.Errorf("seed %d: got %+v, want potential %g within %d iterations", seed, result, potential, maxIterations)
	}
	g.compareInputs(t, seed, s, want)
}

func (g *linearGame) compareInputs(t *testing.T, seed uint64, s *solver.Solver, want []float64) {
	t.Helper()
	index, _ := g.unknowns()
	worst := 0.0
	for b := range index {
		for p := range index[b] {
			for k, entries := range index[b][p] {
				for j, i := range entries {
					worst = max(worst, math.Abs(s.Input(b, p, k)[j]-want[i]))
				}
			}
		}
	}
	if worst > 1e-4 {
		t.Errorf("seed %d: an input is %g from the dense solution", seed, worst)
	}
}

// The elimination is exact, so iterations go only to shedding the damping.
func TestLinearQuadraticGamesMatchDenseSolve(t *testing.T) {
	for seed := range uint64(60) {
		newLinearGame(seed, false).compare(t, seed, 10)
	}
}

func TestConstrainedGamesMatchDenseSolve(t *testing.T) {
	for seed := range uint64(60) {
		newLinearGame(seed, true).compare(t, seed, 60)
	}
}
