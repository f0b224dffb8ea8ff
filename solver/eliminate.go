package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

// eliminateInputs eliminates, last first, all of a step's inputs but the first
// few, which are shared. It stacks for each a row of gains: the input's best
// change as a linear function of the tail and of the unknowns that remain.
//
// An input that presses on a bound is held there. One that is still far from
// its bound stays free, and the rollout cuts it off: whether it will get there
// depends on changes to earlier steps that are not yet known.
func (s *Solver) eliminateInputs(g *group, stage []float64, shared int) bool {
	w := &s.sweep
	size, width, lastInputs := w.size, w.size+w.tail, w.size-w.members[len(w.members)-1].inputs
	for _, in := range w.inputs[:shared] {
		w.rows[in.unknown*(w.stride+1)] += s.damping * in.weight
	}
	for j := len(w.inputs) - 1; j >= shared; j-- {
		in := &w.inputs[j]
		row := w.rows[in.unknown*w.stride:][:width]
		pivot, slope := row[in.unknown]+s.damping*in.weight, row[size]
		if pivot <= 0 || !finite(pivot) {
			return false
		}
		top := len(g.gains)
		g.gains = g.gains[:top+width]
		gains, scale := g.gains[top:], -1/pivot

		u, change := stage[in.column], scale*slope
		low, high := in.at(stage)
		bound := clamp(u+change, low, high)
		if allowed := bound - u; bound != u+change && -in.near <= allowed && allowed <= in.near {
			change = allowed
			w.hold(in.unknown, change, gains, &s.trunk)
			if in.low < bound && bound < in.high {
				w.tie(in, pivot, change, gains)
			}
		} else {
			s.trunk.addOuter(scale, row[size:])
			// Below the last player's inputs there are no rows to keep.
			kernel.Eliminate(w.rows, max(in.unknown, lastInputs), w.stride, in.unknown, scale, gains)
		}
		w.gain -= change * (2*slope + pivot*change)
	}
	return true
}

// hold replaces an input by a fixed change in every row.
func (w *sweep) hold(unknown int, change float64, gains []float64, t *trunk) {
	clear(gains)
	gains[w.size] = change
	for c, v := range w.rows[unknown*w.stride+w.size:][1:w.tail] {
		t.row(c)[0] += change * v
	}
	for i := 0; i < w.size && change != 0; i++ {
		row := w.rows[i*w.stride:]
		row[w.size] += change * row[unknown]
	}
}

// tie makes a held input undo any change of the state whose rate it is, which
// keeps the next state on its bound.
func (w *sweep) tie(in *input, pivot, change float64, gains []float64) {
	state, gain := w.unknown[in.state], -in.perSecond
	gains[state] = gain
	own := w.rows[in.unknown*w.stride:][:w.size+w.tail]
	// The row has been held, but its entries do not include the damping.
	own[w.size] += change * (pivot - own[in.unknown])
	own[in.unknown] = pivot
	for i := 0; i < w.size*w.stride; i += w.stride {
		w.rows[i+state] += gain * w.rows[i+in.unknown]
	}
	addScaled(w.rows[state*w.stride:], gain, own)
}

// share adds the rows of a step's shared inputs to the trunk, and their columns
// to the tail.
func (w *sweep) share(shared int, t *trunk) {
	for j, in := range w.inputs[:shared] {
		row, sum := w.rows[in.unknown*w.stride:][:w.stride], t.row(w.tail-1+j)
		addScaled(sum, 1, row[w.size:][:w.tail])
		addScaled(sum[w.tail:], 1, row[in.unknown-j:in.unknown+1])
		for i := range w.size {
			w.rows[i*w.stride+w.size+w.tail+j] = w.rows[i*w.stride+in.unknown]
		}
	}
	w.tail += shared
}
