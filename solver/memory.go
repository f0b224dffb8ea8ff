package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

func (s *Solver) allocate() {
	nodes := len(s.branches) * (s.horizon + 1)
	s.start = make([]float64, s.width)
	s.beliefs = uniform(len(s.branches))
	s.plan, s.base = make([]float64, nodes*s.width), make([]float64, nodes*s.width)
	s.spare, s.squares = make([]float64, nodes*s.width), make([]square, nodes*s.width)
	s.fallback = make([]float64, nodes*s.width)
	s.allocateSlots()
	s.movers = make([]mover, len(s.players))
	s.delta, s.squared = make([]float64, s.width), make([]bool, s.width)
	for i := range s.terms {
		s.allocateTerm(&s.terms[i], nodes)
	}
	s.allocateShifts(nodes)
	for b := range s.branches {
		s.branches[b] = newBranch(len(s.players))
	}
	if s.consensus != nil {
		s.consensus.allocate(nodes, s.width)
	}
	s.detour = newDetour(s)
	s.sweep = newSweep(s)
	s.trunk = newTrunk(s)
}

func (s *Solver) allocateTerm(t *term, nodes int) {
	t.excess, t.active = make([]float64, nodes*t.rows), make([]bool, nodes)
	if t.role == cost {
		t.sums = make([]float64, len(s.branches))
	} else {
		t.values, t.applies = make([]float64, nodes*t.rows), make([]bool, nodes)
	}
	if t.role == inequality {
		t.before = make([]float64, nodes*t.rows)
	}
	for _, c := range t.columns {
		s.squared[c] = s.squared[c] || t.squares != nil
	}
}

// largestArray is the size, in float64s, of the largest thing that allocate would make.
func (s *Solver) largestArray() int {
	const perKink = 3
	nodes, shared := len(s.branches)*(s.horizon+1), s.sharedInputsAfter(-1, s.horizon)
	return max(nodes*s.inputs*kernel.Padded(s.width), s.gainsOnShared(), denseSize(shared), s.sweepSize(), perKink*nodes*s.constraintRows())
}

// constraintRows counts the constraints of one step.
func (s *Solver) constraintRows() int {
	rows := 0
	for _, t := range s.terms {
		if t.role != cost {
			rows += t.rows
		}
	}
	for _, p := range s.players {
		rows += len(p.limits)
	}
	return rows
}

// allocateShifts carves every constraint's shifts from one array.
func (s *Solver) allocateShifts(nodes int) {
	rows := s.constraintRows()
	s.shifts = make([]float64, nodes*rows)
	s.kinks = make([]kink, 0, nodes*rows)
	rest := s.shifts
	for i := range s.terms {
		if t := &s.terms[i]; t.role != cost {
			t.shifts, rest = rest[:nodes*t.rows], rest[nodes*t.rows:]
		}
	}
	for _, p := range s.players {
		for i := range p.limits {
			p.limits[i].shifts, rest = rest[:nodes], rest[nodes:]
			p.limits[i].pressed = make([]bool, len(s.branches))
		}
	}
}

// sharedInputsAfter counts the numbers that branches share after a step.
func (s *Solver) sharedInputsAfter(step, branchingTime int) int {
	if len(s.branches) == 1 {
		return 0
	}
	return max(branchingTime-1-step, 0) * s.players[0].inputs
}

// gainsOnShared is the most gains that other players' inputs can have on shared ones.
func (s *Solver) gainsOnShared() int {
	total := 0
	for k := range s.horizon {
		total += s.sharedInputsAfter(k, s.horizon)
	}
	return total * (s.inputs - s.players[0].inputs) * len(s.branches)
}

// sweepSize is the room that a sweep's rows take at worst.
func (s *Solver) sweepSize() int {
	return (s.sharedInputsAfter(-1, s.horizon) + 1 + s.width) * kernel.Padded(s.width+kernel.Chunk)
}
