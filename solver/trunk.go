package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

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
	dense                []float64 // the gradient and Hessian of the free unknowns, row by row

	waiting []dependant
	gains   []float64 // theirs, one after the other
}

// A dependant is the change of an input, not shared, that depends on the first few
// of the trunk's unknowns.
type dependant struct {
	change *float64
	gains  []float64
}

func newTrunk(s *Solver) trunk {
	n := s.sharedInputsAfter(-1, s.horizon)
	vector := func() []float64 { return make([]float64, n) }
	return trunk{
		rows: make([]float64, n*(n+3)/2), dense: make([]float64, denseSize(n)),
		low: vector(), high: vector(), step: vector(), slope: vector(), newton: vector(), trial: vector(),
		free:    make([]int, 0, n),
		waiting: make([]dependant, 0, min(s.gainsOnShared(), len(s.branches)*s.horizon*s.inputs)), gains: make([]float64, 0, s.gainsOnShared()),
	}
}

func denseSize(unknowns int) int { return (unknowns + 1) * kernel.Padded(unknowns) }

func (t *trunk) reset(size int) {
	t.size, t.waiting, t.gains = size, t.waiting[:0], t.gains[:0]
	clear(t.rows[:size*(size+3)/2])
}

func (t *trunk) row(i int) []float64 { return t.rows[i*(i+3)/2:][:i+2] }

// await returns room for some gains, whose product with the step will be added to change.
func (t *trunk) await(change *float64, count int) []float64 {
	used := len(t.gains)
	t.gains = t.gains[:used+count]
	t.waiting = append(t.waiting, dependant{change, t.gains[used:]})
	return t.gains[used:]
}

// solveTrunk finds the step of the shared inputs, and substitutes it in the laws.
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
	for _, d := range t.waiting {
		*d.change += dot(d.gains, t.step)
	}
	for k := range steps {
		for j, change := range t.step[s.sharedInputsAfter(k, steps):][:ego.inputs] {
			for _, slots := range ego.slots {
				l := &slots[k].laws[j]
				l.change, l.gains, l.tie = change, l.gains[:0], 0
			}
		}
	}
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
		if lowest = value; exact && len(t.free) == t.size {
			break
		}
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

// solveFree finds the Newton step of the free unknowns, eliminating the last first.
// Each row gives way to its gains.
func (t *trunk) solveFree() bool {
	stride := kernel.Padded(len(t.free))
	gradient, hessian := t.dense[:stride], t.dense[stride:]
	for i, unknown := range t.free {
		gradient[i] = t.slope[unknown]
		row := t.row(unknown)[1:]
		for j, other := range t.free[:i+1] {
			hessian[i*stride+j], hessian[j*stride+i] = row[other], row[other]
		}
	}
	for i := len(t.free) - 1; i >= 0; i-- {
		pivot := hessian[i*stride+i]
		if pivot <= 0 || !finite(pivot) {
			return false
		}
		if t.newton[i] = -gradient[i] / pivot; i > 0 {
			kernel.Eliminate(t.dense, 1+i, stride, 1+i, i, -1/pivot, hessian[i*stride:][:i])
		}
	}
	for i := range t.free {
		t.newton[i] += dot(hessian[i*stride:][:i], t.newton)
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
