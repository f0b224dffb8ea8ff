package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

// sweep is the workspace in which one group of one branch is eliminated
// backwards in time.
//
// The unknowns of a step are the group's states and inputs, player by player.
// Each has a row, which holds half the derivatives of the merit still to come:
//
//	Hessian against the unknowns | gradient | Hessian against later shared inputs
//
// The last two parts are the row's tail. Both triangles of the Hessian are
// kept: on vectors, whole rows cost less than ragged ones.
type sweep struct {
	size, tail, stride int
	rows, mixed        []float64

	members []member
	inputs  []input // the group's, in order
	unknown []int   // for each column of a stage
	terms   []*term // those that touch the group
	nonzero []entry // of one row of a factor's Jacobian
	delta   []float64

	gain float64 // the fall in merit that the step promises
}

// A member is a player with its place among a group's unknowns.
type member struct {
	*player
	first       int
	left, right kernel.Product // by its transposed Jacobian, and by its Jacobian
}

type entry struct {
	unknown int
	value   float64
}

// input is what elimination needs to know about an unknown that is an input.
type input struct {
	unknown, column int
	low, high       float64
	near            float64 // within this of a bound, it counts as on it
	weight          float64
}

func newSweep(s *Solver) sweep {
	size := s.width*kernel.Padded(s.width+1+s.sharedInputsAfter(-1, s.horizon)+kernel.Chunk) + kernel.Chunk
	return sweep{
		rows: make([]float64, size), mixed: make([]float64, size),
		members: make([]member, 0, len(s.players)),
		inputs:  make([]input, 0, s.width),
		unknown: make([]int, s.width),
		terms:   make([]*term, 0, len(s.terms)),
		nonzero: make([]entry, s.width),
		delta:   make([]float64, s.width),
	}
}

// direction finds a damped Gauss-Newton step from the last evaluation. It
// reports false if the system was not positive definite.
func (s *Solver) direction() bool {
	s.sweep.gain, s.steerable = 0, false
	s.trunk.reset(s.sharedInputsAfter(-1, s.sharedSteps()))
	for b := range s.branches {
		s.regroup(b)
		br := &s.branches[b]
		for i := range br.groups {
			if !s.eliminateGroup(b, &br.groups[i]) {
				return false
			}
		}
	}
	s.steerable = s.solveTrunk()
	return s.steerable
}

// number lays out a group's unknowns.
func (s *Solver) number(b int, g *group) {
	w := &s.sweep
	w.members, w.inputs, w.size = w.members[:len(g.players)], w.inputs[:0], 0
	for m, i := range g.players {
		p := &s.players[i]
		w.members[m].player, w.members[m].first = p, w.size
		for j := range p.states + p.inputs {
			w.unknown[p.offset+j] = w.size + j
		}
		for j := range p.inputs {
			near := nearBound * min(p.high[j]-p.low[j], 1)
			w.inputs = append(w.inputs, input{w.size + p.states + j, p.offset + p.states + j, p.low[j], p.high[j], near, s.costWeight(b, i)})
		}
		w.size += p.states + p.inputs
	}
}

// shape sizes the rows for a tail that will grow by some shared inputs.
func (w *sweep) shape(sharedInputs int) {
	width := w.size + 1 + sharedInputs
	for i := range w.members {
		m := &w.members[i]
		width = max(width, m.first+kernel.Padded(m.states+m.inputs))
	}
	w.tail, w.stride = 1, kernel.Padded(width)
	for i := range w.members {
		m := &w.members[i]
		width := m.states + m.inputs
		m.left = kernel.Product{Rows: width, Inner: m.states, DstRow: w.stride, BRow: w.stride, ARow: 1, AColumn: width}
		m.right = kernel.Product{Rows: w.size, Inner: m.states, Width: width, DstRow: w.stride, BRow: width, ARow: w.stride, AColumn: 1}
	}
	clear(w.rows[:w.size*w.stride])
}

func (s *Solver) eliminateGroup(b int, g *group) bool {
	w, br := &s.sweep, &s.branches[b]
	sharedSteps := g.sharedSteps(s)
	s.number(b, g)
	w.shape(s.sharedInputsAfter(-1, sharedSteps))
	w.terms = w.terms[:0]
	for i := range s.terms {
		if t := &s.terms[i]; br.leader[t.players[0]] == g.players[0] && s.activeIn(t, b) {
			w.terms = append(w.terms, t)
		}
	}
	s.linearize(At{b, s.horizon}, s.stage(b, s.horizon))
	for k := s.horizon - 1; k >= 0; k-- {
		at, stage, shared := At{b, k}, s.stage(b, k), 0
		if k < sharedSteps {
			shared = s.players[0].inputs
		}
		w.pullBack(at, stage)
		s.linearize(at, stage)
		if !s.eliminateInputs(br, stage, shared) {
			return false
		}
		w.share(shared, &s.trunk)
	}
	g.top = len(br.gains)
	return true
}

// pullBack turns the states' rows V of the next step into this step's rows,
// Fᵀ·V·F, where the dynamics' Jacobian F has one block for each player.
func (w *sweep) pullBack(at At, stage []float64) {
	for i := range w.members {
		m := &w.members[i]
		jac := m.jac[:m.states*m.left.Rows]
		clear(jac)
		m.derivative.Jacobian(at, m.variables(stage), jac)
	}
	for i := range w.members {
		m := &w.members[i]
		m.left.Width = w.size + w.tail
		m.left.Multiply(w.mixed[m.first*w.stride:], m.jac, w.rows[m.first*w.stride:])
	}
	// From left to right, since each part spills into the next.
	for i := range w.members {
		m := &w.members[i]
		m.right.Multiply(w.rows[m.first:], w.mixed[m.first:], m.jac)
	}
	rows, stride, tail := w.rows[:w.size*w.stride], w.stride, w.tail
	mixed := w.mixed[:len(rows)]
	for i := w.size; i < len(rows); i += stride {
		if rows[i] = mixed[i]; tail > 1 {
			copy(rows[i:i+tail], mixed[i:])
		}
	}
}

// eliminateInputs eliminates, last first, all of a step's inputs but the first
// few, which are shared. It stacks for each a row of gains: the input's best
// change as a linear function of the tail and of the unknowns that remain.
//
// An input that presses on a bound is held there. One that is still far from
// its bound stays free, and the rollout cuts it off: whether it will get there
// depends on changes to earlier steps that are not yet known.
func (s *Solver) eliminateInputs(br *branch, stage []float64, shared int) bool {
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
		top := len(br.gains)
		br.gains = br.gains[:top+width]
		gains, scale := br.gains[top:], -1/pivot

		u, change := stage[in.column], scale*slope
		if allowed := clamp(change, in.low-u, in.high-u); allowed != change && -in.near <= allowed && allowed <= in.near {
			change = allowed
			w.hold(in.unknown, change, gains, &s.trunk)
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
