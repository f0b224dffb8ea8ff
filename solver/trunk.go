package solver

import "math"

// maxTrunkPasses bounds the search for the shared inputs that rest on a bound.
// Every pass lowers the model, so stopping early still gives a useful step.
const maxTrunkPasses = 8

// onBound absorbs the rounding in a step that was meant to end on a bound.
const onBound = 1e-10

// trunk is the quadratic model in the shared inputs that remains when all else
// is eliminated: the sum of the branches' Schur complements. Its unknowns run
// backwards in time, in the order in which a sweep meets them.
type trunk struct {
	size      int
	rows      []float64 // a packed triangle; each row is gradient | Hessian up to the diagonal
	low, high []float64 // bounds on the step
	step      []float64

	slope, newton, trial []float64
	free                 []int
	cholesky             []float64 // a packed triangle
}

func newTrunk(n int) trunk {
	vector := func() []float64 { return make([]float64, n) }
	return trunk{
		rows: make([]float64, n*(n+3)/2), cholesky: make([]float64, n*(n+1)/2),
		low: vector(), high: vector(), step: vector(), slope: vector(), newton: vector(), trial: vector(),
		free: make([]int, 0, n),
	}
}

func (t *trunk) reset(size int) {
	t.size = size
	clear(t.rows[:size*(size+3)/2])
}

func (t *trunk) row(i int) []float64 { return t.rows[i*(i+3)/2:][:i+2] }

// addOuter adds scale times the outer product of a row's tail with itself.
func (t *trunk) addOuter(scale float64, tail []float64) {
	for c, v := range tail[1:] {
		if v != 0 {
			addScaled(t.row(c), scale*v, tail[:c+2])
		}
	}
}

// solveTrunk finds the step of the shared inputs.
func (s *Solver) solveTrunk() bool {
	t, ego, steps := &s.trunk, &s.players[0], s.sharedSteps()
	for k := range steps {
		first := s.sharedInputsAfter(k, steps)
		for j, u := range ego.input(s.stage(0, k)) {
			t.low[first+j], t.high[first+j] = ego.low[j]-u, ego.high[j]-u
		}
	}
	gain, ok := t.minimize()
	s.sweep.gain += gain
	return ok
}

// minimize lowers the model within the bounds by projected Newton steps, and
// returns by how much.
func (t *trunk) minimize() (gain float64, ok bool) {
	clear(t.step)
	lowest, exact := 0.0, false
	for range maxTrunkPasses {
		previous := len(t.free)
		t.findFree()
		// After an exact step the free set can only grow.
		if len(t.free) == 0 || exact && len(t.free) == previous {
			break
		}
		if !t.solveFree() {
			return 0, false
		}
		var value float64
		if value, exact = t.project(lowest); value == lowest {
			break
		}
		lowest = value
	}
	return -lowest, true
}

// findFree lists the unknowns that the slope does not press against a bound.
func (t *trunk) findFree() {
	for i := range t.size {
		row := t.row(i)
		t.slope[i] = row[0] + dot(row[1:], t.step)
		addScaled(t.slope, t.step[i], row[1:i+1])
	}
	t.free = t.free[:0]
	for i, slope := range t.slope[:t.size] {
		held := t.step[i] <= t.low[i]+onBound && slope > 0 || t.step[i] >= t.high[i]-onBound && slope < 0
		if !held {
			t.free = append(t.free, i)
		}
	}
}

// solveFree finds the Newton step of the free unknowns by Cholesky's method.
func (t *trunk) solveFree() bool {
	lower := func(i int) []float64 { return t.cholesky[i*(i+1)/2:][:i+1] }
	for i, unknown := range t.free {
		hessian, l := t.row(unknown)[1:], lower(i)
		for j, other := range t.free[:i] {
			above := lower(j)
			l[j] = (hessian[other] - dot(above[:j], l)) / above[j]
		}
		square := hessian[unknown] - dot(l[:i], l)
		if square <= 0 || !finite(square) {
			return false
		}
		l[i] = math.Sqrt(square)
		t.newton[i] = (-t.slope[unknown] - dot(l[:i], t.newton)) / l[i]
	}
	for i := len(t.free) - 1; i >= 0; i-- {
		l := lower(i)
		t.newton[i] /= l[i]
		addScaled(t.newton, -t.newton[i], l[:i])
	}
	return true
}

// project takes as much of the Newton step, cut off at the bounds, as brings
// the model below a value. exact says that it took all of it, uncut.
func (t *trunk) project(below float64) (value float64, exact bool) {
	for length := 1.0; length > onBound; length /= 2 {
		copy(t.trial, t.step)
		exact = length == 1
		for i, unknown := range t.free {
			wanted := t.step[unknown] + length*t.newton[i]
			t.trial[unknown] = clamp(wanted, t.low[unknown], t.high[unknown])
			exact = exact && t.trial[unknown] == wanted
		}
		value = 0
		for i, v := range t.trial[:t.size] {
			row := t.row(i)
			value += v * (2*(row[0]+dot(row[1:i+1], t.trial)) + row[i+1]*v)
		}
		if value < below {
			copy(t.step, t.trial)
			return value, exact
		}
	}
	return below, false
}
