package solver

import (
	"slices"

	"github.com/hedgefleet/hedge/solver/internal/kernel"
)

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
	columns []int   // for each unknown
	terms   []*term // those that touch the group
	limits  []bound // those that press on it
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

// A bound is a limit with its place in a group.
type bound struct {
	*limit
	unknown, column int
	weight          float64
}

type entry struct {
	unknown int
	value   float64
}

// input is what elimination needs to know about an unknown that is an input.
type input struct {
	*span
	unknown, column int
	near            float64 // within this of a bound, it counts as on it
	weight          float64
}

func newSweep(s *Solver) sweep {
	size := s.width*kernel.Padded(s.width+1+s.sharedInputsAfter(-1, s.horizon)+kernel.Chunk) + kernel.Chunk
	return sweep{
		rows: make([]float64, size), mixed: make([]float64, size),
		members: make([]member, 0, len(s.players)),
		inputs:  make([]input, 0, s.width),
		columns: make([]int, s.width),
		unknown: make([]int, s.width),
		terms:   make([]*term, 0, len(s.terms)),
		limits:  make([]bound, 0, s.width),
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
		if !s.eliminateBranch(b) {
			return false
		}
	}
	s.steerable = s.solveTrunk()
	return s.steerable
}

func (s *Solver) eliminateBranch(b int) bool {
	br := &s.branches[b]
	room := br.gains
	for i := range br.groups {
		g := &br.groups[i]
		if len(g.players) == 1 && g.sharedSteps(s) == 0 {
			if !s.eliminateLoner(b, g) {
				return false
			}
			continue
		}
		if g.gains = room; !s.eliminateGroup(b, g) {
			return false
		}
		room = g.gains[len(g.gains):]
	}
	return true
}

func (s *Solver) eliminateLoner(b int, g *group) bool {
	w, l := &s.sweep, &s.branches[b].loners[g.players[0]]
	if l.settled {
		g.gains = l.gains
		return true
	}
	before := w.gain
	if g.gains = l.gains[:0]; !s.eliminateGroup(b, g) {
		return false
	}
	l.gains = g.gains
	pressed := len(w.limits) > 0 || slices.ContainsFunc(w.terms, func(t *term) bool { return t.role != cost })
	undamped := (w.gain - before) * (1 + s.damping/trustedDamping)
	if l.settled = !pressed && undamped <= settledShare*s.options.CostTolerance*s.lightestWeight(); l.settled {
		w.gain = before
	}
	return true
}

// number lays out a group's unknowns.
func (s *Solver) number(b int, g *group) {
	w := &s.sweep
	w.members, w.inputs, w.size = w.members[:len(g.players)], w.inputs[:0], 0
	for m, i := range g.players {
		p := &s.players[i]
		w.members[m].player, w.members[m].first = p, w.size
		for j := range p.states + p.inputs {
			w.unknown[p.offset+j], w.columns[w.size+j] = w.size+j, p.offset+j
		}
		for j := range p.inputs {
			near := nearBound * min(p.high[j]-p.low[j], 1)
			w.inputs = append(w.inputs, input{&p.spans[j], w.size + p.states + j, p.offset + p.states + j, near, s.costWeight(b, i)})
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
	w := &s.sweep
	sharedSteps := g.sharedSteps(s)
	s.number(b, g)
	w.shape(s.sharedInputsAfter(-1, sharedSteps))
	s.listActive(b, g)
	s.linearize(At{b, s.horizon}, s.stage(b, s.horizon))
	for k := s.horizon - 1; k >= 0; k-- {
		at, stage, shared := At{b, k}, s.stage(b, k), 0
		if k < sharedSteps {
			shared = s.players[0].inputs
		}
		w.pullBack(at, stage)
		s.linearize(at, stage)
		if !s.eliminateInputs(g, stage, shared) {
			return false
		}
		w.share(shared, &s.trunk)
	}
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
