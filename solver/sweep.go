package solver

import (
	"slices"

	"github.com/hedgefleet/hedge/solver/internal/kernel"
)

// sweep is the workspace in which one group of one branch is eliminated
// backwards in time.
//
// The unknowns of a step are the group's states and inputs, player by player.
// Each has a column, which holds half the derivatives of the merit still to come:
//
//	Hessian against later shared inputs, the latest last
//	gradient
//	Hessian against the unknowns
//
// The first two parts are the tail, which grows upwards as the sweep meets shared
// inputs. Both triangles of the Hessian are kept: on vectors, whole rows cost less
// than ragged ones.
type sweep struct {
	size, tail, stride int
	kept               int // unknowns up to the last state; no row or column beyond outlasts its step
	origin             int // of the Hessian against the unknowns, in rows and mixed
	rows, mixed        []float64
	gradient, hessian  []float64 // parts of rows
	dynamics           []float64 // the members' Jacobians

	members []member
	inputs  []input  // the group's, in order
	unknown []int    // for each column of a stage
	squared []placed // the unknowns that have squares
	terms   []*term  // those that touch the group
	limits  []bound  // those that press on it

	gain float64 // the fall in merit that the step promises
}

// A member is a player with its place among a group's unknowns.
type member struct {
	*player
	first       int
	jac         []float64
	left, right kernel.Multiplication // by its transposed Jacobian, and by its Jacobian
}

// placed is one variable's place among a group's unknowns and in a stage.
type placed struct{ unknown, column int }

// A bound is a limit with its place in a group.
type bound struct {
	*limit
	placed
	weight float64
}

// input is what elimination needs to know about an unknown that is an input.
type input struct {
	span
	placed
	law     int     // its place among the laws of a step
	near    float64 // within this of a bound, it counts as on it
	damping float64
}

func newSweep(s *Solver) sweep {
	size, dynamics := s.sweepSize(), kernel.Chunk
	for _, p := range s.players {
		dynamics += p.states * (p.states + p.inputs)
	}
	return sweep{
		rows: make([]float64, size), mixed: make([]float64, size), dynamics: make([]float64, dynamics),
		members: make([]member, 0, len(s.players)),
		inputs:  make([]input, 0, s.inputs),
		unknown: make([]int, s.width),
		squared: make([]placed, 0, s.width),
		terms:   make([]*term, 0, len(s.terms)),
		limits:  make([]bound, 0, s.width),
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
	for _, g := range br.groups {
		if br.settled[g[0]] {
			continue
		}
		before := s.sweep.gain
		if !s.eliminateGroup(b, g) {
			return false
		}
		if len(g) == 1 && g.sharedSteps(s) == 0 && s.hasSettled(s.sweep.gain-before) {
			br.settled[g[0]], s.sweep.gain = true, before
		}
	}
	return true
}

// hasSettled judges the lone player that was just swept.
func (s *Solver) hasSettled(gain float64) bool {
	w := &s.sweep
	pressed := len(w.limits) > 0 || slices.ContainsFunc(w.terms, func(t *term) bool { return t.role != cost })
	undamped := gain * (1 + s.damping/trustedDamping)
	return !pressed && undamped <= settledShare*s.options.CostTolerance*s.lightestWeight()
}

// number lays out a group's unknowns.
func (s *Solver) number(b int, g group) {
	w := &s.sweep
	w.members, w.inputs, w.squared, w.size = w.members[:len(g)], w.inputs[:0], w.squared[:0], 0
	for m, i := range g {
		p := &s.players[i]
		w.members[m].player, w.members[m].first = p, w.size
		for j := range p.states + p.inputs {
			if w.unknown[p.offset+j] = w.size + j; s.squared[p.offset+j] {
				w.squared = append(w.squared, placed{w.size + j, p.offset + j})
			}
		}
		w.kept = w.size + p.states
		for j := range p.inputs {
			near := nearBound * min(p.high[j]-p.low[j], 1)
			at := placed{w.kept + j, p.offset + p.states + j}
			w.inputs = append(w.inputs, input{p.spans[j], at, p.firstLaw + j, near, s.damping * s.costWeight(b, i)})
		}
		w.size = w.kept + p.inputs
	}
}

// shape lays out empty rows, under room for a tail that will grow by some shared inputs.
func (w *sweep) shape(sharedInputs int) {
	width := 0
	for i := range w.members {
		m := &w.members[i]
		width = max(width, m.first+kernel.Padded(m.states+m.inputs))
	}
	w.stride = kernel.Padded(width)
	w.origin = (sharedInputs + 1) * w.stride
	w.gradient, w.hessian = w.rows[w.origin-w.stride:][:w.size], w.rows[w.origin:][:w.size*w.stride]
	clear(w.rows[w.origin-w.stride : w.origin+len(w.hessian)])
	w.dynamics = w.dynamics[:0]
	for i := range w.members {
		m, used := &w.members[i], len(w.dynamics)
		width, first := m.states+m.inputs, w.origin+m.first*w.stride
		w.dynamics = w.dynamics[:used+m.states*width]
		m.jac = w.dynamics[used:]
		m.left.Prepare(
			kernel.Product{Rows: width, Inner: m.states, Width: w.size, DstRow: w.stride, BRow: w.stride, ARow: 1, AColumn: width},
			w.rows[first:], m.jac, w.mixed[first:])
	}
	w.setTail(1)
}

func (w *sweep) setTail(rows int) {
	w.tail = rows
	for i := range w.members {
		m := &w.members[i]
		width, first := m.states+m.inputs, w.top()+m.first
		m.right.Prepare(
			kernel.Product{Rows: w.tail + w.kept, Inner: m.states, Width: width, DstRow: w.stride, BRow: width, ARow: w.stride, AColumn: 1},
			w.mixed[first:], w.rows[first:], m.jac[:cap(m.jac)])
	}
}

// top is where the tail begins.
func (w *sweep) top() int { return w.origin - w.tail*w.stride }

// againstShared is the Hessian of an unknown against one of the trunk's.
func (w *sweep) againstShared(unknown, shared int) *float64 {
	return &w.rows[w.origin-(2+shared)*w.stride+unknown]
}

func (s *Solver) eliminateGroup(b int, g group) bool {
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
		if !s.eliminateInputs(s.node(b, k), stage, shared) {
			return false
		}
		if shared > 0 {
			w.share(shared, &s.trunk)
		}
	}
	return true
}

// pullBack turns the states' part V of the next step's Hessian into this step's,
// Fᵀ·V·F, and its tail T into T·F. The dynamics' Jacobian F has a block for each player.
func (w *sweep) pullBack(at At, stage []float64) {
	clear(w.dynamics)
	members := w.members
	for i := range members {
		m := &members[i]
		m.derivative.Jacobian(at, m.variables(stage), m.jac)
	}
	// From left to right, since each part spills into the next.
	for i := range members {
		members[i].right.Run()
	}
	for i := range members {
		members[i].left.Run()
	}
	copy(w.rows[w.top():w.origin], w.mixed[w.top():])
}
