package solver

import "fmt"

// insideLimit is how far within a state's bound its rate stops it, so that
// rounding does not bring on the bound's penalty.
const insideLimit = 1e-10

// A span is the range of one input. If the input is the rate of a bounded state,
// the range narrows to what keeps that state within its bounds at the next step.
// Such a bound often presses on every step, and as a penalty it would take many
// rounds and stiffen every other constraint.
type span struct {
	low, high           float64
	state               int // its entry in the player's state, if perSecond is not 0
	perSecond           float64
	stateLow, stateHigh float64
}

// at returns the range in a state. The input's own bounds come first; what they
// leave of the state's is a penalty like any other.
func (r *span) at(state []float64) (low, high float64) {
	if r.perSecond == 0 {
		return r.low, r.high
	}
	x := state[r.state]
	return clamp((r.stateLow-x)*r.perSecond, r.low, r.high), clamp((r.stateHigh-x)*r.perSecond, r.low, r.high)
}

// findSpans gives each of a placed player's inputs its span.
func (p *player) findSpans() error {
	p.spans = make([]span, p.inputs)
	integrator, _ := p.model.(Integrator)
	for j := range p.spans {
		r := &p.spans[j]
		r.low, r.high = p.low[j], p.high[j]
		if integrator == nil {
			continue
		}
		state, dt := integrator.Integrates(j)
		if dt < 0 || !finite(dt) || dt > 0 && (state < 0 || state >= p.states) {
			return fmt.Errorf("%T integrates input %d into state %d over %g s: name a state from 0 to %d, and a positive time", p.model, j, state, dt, p.states-1)
		}
		for _, l := range p.limits {
			if dt > 0 && l.entry == state && l.high-l.low > 2*insideLimit {
				r.state, r.perSecond = state, 1/dt
				r.stateLow, r.stateHigh = l.low+insideLimit, l.high-insideLimit
			}
		}
	}
	return nil
}
