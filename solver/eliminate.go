package solver

import (
	"math"

	"github.com/hedgefleet/hedge/solver/internal/kernel"
)

// A law is the best change of one input at one step, as the last sweep found it.
type law struct {
	change float64 // if nothing before it changes, but for the shared inputs
	// gains counts the unknowns of its group on whose change it depends; see
	// [Solver.gainsOf]. There are none for a shared input, or one held on a bound.
	gains int
	tie   float64 // if it is held, its gain on the state whose rate it is
}

// gainsOf returns the room for a law's gains.
func (s *Solver) gainsOf(law, count int) []float64 {
	return s.gains[law*kernel.Padded(s.width):][:count]
}

// eliminateInputs eliminates, last first, all of a step's inputs but the first
// few, which are shared, and notes the law of each.
//
// An input that presses on a bound is held there. One that is still far from
// its bound stays free, and the rollout cuts it off: whether it will get there
// depends on changes to earlier steps that are not yet known.
func (s *Solver) eliminateInputs(node int, stage []float64, shared int) bool {
	w := &s.sweep
	for j := len(w.inputs) - 1; j >= shared; j-- {
		in := &w.inputs[j]
		pivot, slope := w.hessian[in.unknown*(w.stride+1)]+in.damping, w.gradient[in.unknown]
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		index, scale := node*s.inputs+in.law, -1/pivot
		l, u, change := &s.laws[index], stage[in.column], scale*slope
		low, high := in.at(stage)
		if bound := clamp(u+change, low, high); bound != u+change && math.Abs(bound-u) <= in.near {
			*l = law{change: bound - u}
			if in.low < bound && bound < in.high {
				l.tie = -in.perSecond
			}
			w.gain -= l.change * (2*slope + pivot*l.change)
			w.hold(in, l, pivot, &s.trunk)
			continue
		}
		*l = law{change: change, gains: max(in.unknown, w.kept)}
		if w.gain -= change * slope; w.tail > 1 {
			w.lean(in.unknown, l, scale, &s.trunk)
		}
		kernel.Eliminate(w.rows[w.top():], w.tail+l.gains, w.stride, w.tail+in.unknown, in.unknown, scale, s.gainsOf(index, l.gains))
	}
	return true
}

// lean passes on to the trunk what eliminating a free input does to it, and has
// the input's law wait for the trunk's step.
func (w *sweep) lean(unknown int, l *law, scale float64, t *trunk) {
	slope, gains := w.gradient[unknown], t.await(&l.change, w.tail-1)
	for c := range gains {
		v := *w.againstShared(unknown, c)
		gains[c] = scale * v
		row := t.row(c)
		row[0] += gains[c] * slope
		addScaled(row[1:], v, gains[:c+1])
	}
}

// hold replaces an input by its fixed change. If it is tied, it also undoes any
// change of the state whose rate it is, which keeps the next state on its bound.
func (w *sweep) hold(in *input, l *law, pivot float64, t *trunk) {
	own := w.hessian[in.unknown*w.stride:][:max(in.unknown, w.kept)]
	slope := w.gradient[in.unknown] + l.change*pivot
	if l.change != 0 {
		addScaled(w.gradient, l.change, own)
		for c := range w.tail - 1 {
			t.row(c)[0] += l.change * *w.againstShared(in.unknown, c)
		}
	}
	if l.tie == 0 {
		return
	}
	state, tie, hessian, stride := w.unknown[in.state], l.tie, w.hessian, w.stride
	row, corner, mirror := hessian[state*stride:][:len(own)], own[state]+tie*pivot, state
	for i, v := range own {
		sum := row[i] + tie*v
		row[i], hessian[mirror] = sum, sum
		mirror += stride
	}
	row[state] += tie * corner
	w.gradient[state] += tie * slope
	for c := range w.tail - 1 {
		*w.againstShared(state, c) += tie * *w.againstShared(in.unknown, c)
	}
}

// share adds a step's shared inputs to the trunk, and their rows to the tail.
func (w *sweep) share(shared int, t *trunk) {
	later := w.tail - 1
	for j := range shared {
		in := &w.inputs[j]
		row, sum := w.hessian[in.unknown*w.stride:][:w.stride], t.row(later+j)
		row[in.unknown] += in.damping
		sum[0] += w.gradient[in.unknown]
		for c := range later {
			sum[1+c] += *w.againstShared(in.unknown, c)
		}
		addScaled(sum[1+later:], 1, row[in.unknown-j:in.unknown+1])
		copy(w.rows[w.top()-(1+j)*w.stride:], row)
	}
	w.setTail(w.tail + shared)
}
