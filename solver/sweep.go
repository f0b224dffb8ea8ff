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
//	Hessian against the shared inputs of later steps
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
	live, mixedTail    []float64 // rows from the top of the tail on, and the tail in mixed
	dynamics           []float64 // the members' Jacobians

	members []member
	inputs  []input  // the group's, in order
	unknown []int    // for each column of a stage
	squared []placed // the unknowns that have squares
	terms   []*term  // those that touch the group
	limits  []bound  // those that press on it
	nonzero []entry  // of one row of a factor's Jacobian

	gain float64 // the fall in merit that the step promises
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
		nonzero: make([]entry, s.width),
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

func (s *Solver) eliminateGroup(b int, g group) bool {
	w := &s.sweep
	sharedSteps := g.sharedSteps(s)
	s.number(b, g)
	w.shape(s.sharedInputsAfter(-1, sharedSteps))
	s.listInputs(b, g)
	s.listActive(b, g)
	s.linearize(At{b, s.horizon})
	for k := s.horizon - 1; k >= 0; k-- {
		shared := 0
		if k < sharedSteps {
			shared = s.players[0].inputs
		}
		w.pullBack(At{b, k})
		s.linearize(At{b, k})
		if !w.eliminateInputs(k, shared, &s.trunk) {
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
func (w *sweep) pullBack(at At) {
	clear(w.dynamics)
	members := w.members
	for i := range members {
		m := &members[i]
		m.derivative.Jacobian(at, m.slots[at.Step].z, m.jac)
	}
	// From left to right, since each part spills into the next.
	for i := range members {
		members[i].right.Run()
	}
	for i := range members {
		members[i].left.Run()
	}
	copy(w.live, w.mixedTail)
}
