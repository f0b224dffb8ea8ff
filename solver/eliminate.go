package solver

import (
	"math"

	"github.com/hedgefleet/hedge/solver/internal/kernel"
)

// eliminateInputs eliminates, last first, all of a step's inputs but the first
// few, which are shared, and notes the law of each.
//
// An input that presses on a bound is held there. One that is still far from
// its bound stays free, and the rollout cuts it off: whether it will get there
// depends on changes to earlier steps that are not yet known.
func (w *sweep) eliminateInputs(step, shared int, t *trunk) bool {
	for j := len(w.inputs) - 1; j >= shared; j-- {
		in := &w.inputs[j]
		pivot, slope := in.row[in.unknown]+in.damping, w.gradient[in.unknown]
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		now, scale := &in.slots[step], -1/pivot
		l, u := &now.laws[in.index], now.z[in.entry]
		l.change, l.tie = scale*slope, 0
		low, high := in.at(now.z)
		if wanted := u + l.change; wanted < low && math.Abs(low-u) <= in.near {
			w.hold(in, l, low, low-u, pivot, t)
		} else if wanted > high && math.Abs(high-u) <= in.near {
			w.hold(in, l, high, high-u, pivot, t)
		} else {
			if w.gain -= l.change * slope; w.tail > 1 {
				w.lean(in.unknown, l, scale, t)
			}
			l.gains = l.gains[:in.kept]
			kernel.Eliminate(w.live, w.tail+in.kept, w.stride, w.tail+in.unknown, in.unknown, scale, l.gains)
		}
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

// hold replaces an input by the change that puts it on a bound. If that bound keeps
// the next state on its own, the input must also undo any change of that state.
func (w *sweep) hold(in *input, l *law, bound, change, pivot float64, t *trunk) {
	l.change, l.gains = change, l.gains[:0]
	own, slope := in.row[:in.kept], w.gradient[in.unknown]+change*pivot
	w.gain -= change * (slope + w.gradient[in.unknown])
	if l.change != 0 {
		addScaled(w.gradient, l.change, own)
		for c := range w.tail - 1 {
			t.row(c)[0] += l.change * *w.againstShared(in.unknown, c)
		}
	}
	if bound <= in.low || bound >= in.high {
		return
	}
	l.tie = -in.perSecond
	state, tie, hessian, stride := in.unknown-in.entry+in.state, l.tie, w.hessian, w.stride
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
		row, sum := in.row, t.row(later+j)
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
