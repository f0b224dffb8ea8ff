package solver

import "math"

// Statuses that only an attempt has.
const (
	undecided Status = 0             // it goes on
	outdone   Status = math.MaxUint8 // it cannot get below its ceiling
	wedged    Status = outdone - 1   // it is wary, and the violation falls too slowly
)

const noCeiling = math.MaxFloat64

// A descent is one attempt at a solve. It runs in rounds: each lowers the merit
// until it has settled, and ends with an update of the multipliers.
type descent struct {
	*Solver
	now          score
	ceiling      float64
	lightest     float64 // player weight
	lastResidual float64 // at the end of the last round
	idle         int     // iterations in a row that gained next to nothing
}

func (d *descent) begin() Status {
	d.simulate(true)
	if d.now = d.evaluate(); !finite(d.now.merit()) {
		return NotFinite
	}
	return undecided
}

func (d *descent) iterate() Status {
	if !d.direction() {
		if d.damping >= maxDamping {
			return NotFinite
		}
		d.damping = clamp(d.damping/dampingDrop, firstDamping, maxDamping)
		return undecided
	}
	promised, negligible := d.sweep.gain, d.negligible(d.now)
	if !finite(promised) {
		return NotFinite
	}
	stationary, trusted := promised <= negligible, d.damping <= trustedDamping
	if stationary && trusted && d.now.residual <= d.options.Tolerance {
		return Converged
	}
	// At its minimum, the merit less the multipliers' own share is a lower bound.
	if d.ceiling != noCeiling && d.now.merit()-d.shiftPenalties()-optimism*promised > d.ceiling {
		return outdone
	}
	m := d.search(d.now, negligible)
	gained := d.now.merit() - m.score.merit()
	d.now = m.score
	if d.idle++; gained > negligible {
		d.idle = 0
	}
	d.adaptDamping(m, stationary)

	// After a whole step, the model's error estimates the gain that is left.
	left := promised
	if m.length == 1 {
		left = min(left, math.Abs(promised-gained))
	}
	if d.now.residual <= d.options.Tolerance {
		switch {
		case trusted && left <= negligible && promised <= smallPromise*negligible:
			return Converged
		case d.idle >= maxIdle:
			return Stalled
		}
		return undecided
	}
	slack := roundSlack
	if d.hasty {
		slack = coldSlack
	}
	rough := slack * d.penalty * d.lightest * d.now.residual * d.now.residual
	if left > max(rough, negligible) && d.idle < maxIdle {
		return undecided
	}
	return d.endRound()
}

func (d *descent) endRound() Status {
	if d.penalty >= maxPenalty && d.now.violation > d.options.Tolerance && d.now.residual > stuckFall*d.lastResidual {
		return Infeasible
	}
	if d.wary && d.penalty >= wedgePenalty && d.now.violation > max(wedgeDepth*d.options.Tolerance, wedgeFall*d.lastResidual) {
		return wedged
	}
	d.hasty = d.hasty && d.now.violation <= wedgeFall*d.lastResidual
	penalty, fall := d.penalty, wantedFall
	if d.hasty {
		fall = coldFall
	}
	// A multiplier that pushes too hard needs no stiffer penalty: that would only
	// drop its constraint from the next sweep.
	if d.now.violation > fall*d.lastResidual {
		penalty = min(penalty*penaltyGrowth, maxPenalty)
	}
	d.lastResidual, d.idle = d.now.residual, 0
	d.updateMultipliers(penalty)
	d.now = d.penalize(d.now.potential)
	return undecided
}

func (d *descent) adaptDamping(m move, stationary bool) {
	switch {
	case stationary:
		d.damping *= dampingDrop
	case m.length == 0:
		d.damping = max(d.damping*dampingRise*dampingRise, firstDamping)
	case m.fit < poorFit:
		d.damping = max(d.damping*dampingRise, firstDamping)
	case m.fit > goodFit:
		d.damping *= dampingFall
	}
	d.damping = clamp(d.damping, minDamping, maxDamping)
}
