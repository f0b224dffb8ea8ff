package solver

// One set of constants serves every game. Penalties and damping are relative to
// the players' weights.

// The penalty schedule.
const (
	coldPenalty   = 100.0  // with no multipliers yet
	warmPenalty   = 1000.0 // with those of the last solve
	retryPenalty  = 300.0
	maxPenalty    = 1e8
	penaltyGrowth = 5.0
	wantedFall    = 0.25 // the penalty grows unless a round leaves at most this share of the residual
	stuckFall     = 0.9  // a round at maxPenalty that leaves this share means infeasible
	roundSlack    = 0.2  // a round ends when the gain left is this share of the worst residual's penalty
)

// Levenberg-Marquardt damping, on the inputs.
const (
	minDamping     = 1e-8
	coldDamping    = 3.0
	retryDamping   = 100.0
	firstDamping   = 0.3 // the least after a poor step
	trustedDamping = 0.1 // above it, a small promise may be the damping's doing
	maxDamping     = 1e10
	dampingRise    = 4.0
	dampingFall    = 0.2
	dampingDrop    = 0.01 // when nothing is left to gain at the present damping
	poorFit        = 0.25
	goodFit        = 0.6
)

// The line search.
const (
	maxTrials      = 6
	sufficientGain = 0.1 // the share of its promise that a step must keep
	deepCut        = 0.1 // what is left of a trial that tells nothing
	shallowCut     = 0.8 // the most that is left of a rejected trial
	maxIdle        = 6   // iterations in a row without gain
)

const (
	nearBound   = 1e-3 // of an input's range, or of 1 if that is less
	beliefSlack = 1e-6 // by how much beliefs may miss a sum of one
	minBelief   = 1e-6 // keeps the ego's plan in a branch without belief well defined
)
