package solver

import "github.com/hedgefleet/hedge/solver/internal/kernel"

// A slot is one player's part of one step of one branch. Its slices are cut once,
// since cutting them costs more than the arithmetic that a rollout does with them.
type slot struct {
	z, next []float64 // in the plan: the state and input, and the state that they lead to
	base    []float64 // z in the base plan
	laws    []law     // by input
}

// A law is the best change of one input at one step, as the last sweep found it.
type law struct {
	change float64 // if nothing before it changes, but for the shared inputs
	// gains multiply the changes of its group's first unknowns. A shared input has
	// none, nor has one that is held on a bound.
	gains []float64
	tie   float64 // if it is held, its gain on the state whose rate it is
}

func (s *Solver) allocateSlots() {
	steps, room := len(s.branches)*s.horizon, kernel.Padded(s.width)
	laws, gains := make([]law, steps*s.inputs), make([]float64, steps*s.inputs*room)
	for i := range laws {
		laws[i].gains = gains[i*room:][:0:room]
	}
	for b := range s.branches {
		for i := range s.players {
			p, slots := &s.players[i], make([]slot, s.horizon)
			for k := range slots {
				slots[k] = slot{
					z: p.variables(s.stage(b, k)), next: s.State(b, i, k+1),
					base: p.variables(s.base[s.node(b, k)*s.width:]), laws: laws[:p.inputs],
				}
				laws = laws[p.inputs:]
			}
			p.slots = append(p.slots, slots)
		}
	}
}
