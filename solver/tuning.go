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
	coldFall      = 0.15 // the same while a first attempt is still estimating multipliers, from a soft penalty
	stuckFall     = 0.9  // a round at maxPenalty that leaves this share means infeasible
	roundSlack    = 0.2  // a round ends when the gain left is this share of the worst residual's penalty
	coldSlack     = 3.0  // the same while a first attempt, which has no multipliers, need only estimate them
	smallPromise  = 80.0 // times a negligible gain; a whole step that keeps such a promise needs no sweep to confirm it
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
	dampingFall    = 0.1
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
	nearBound    = 1e-3 // of an input's range, or of 1 if that is less
	beliefSlack  = 1e-6 // by how much beliefs may miss a sum of one
	settledShare = 0.02 // of a negligible gain; a lone player with less to gain is left as it is
	minBelief    = 1e-6 // keeps the ego's plan in a branch without belief well defined
)

// Exploring the far side of a constraint.
const (
	wedgePenalty        = 2500.0 // from which a round that leaves wedgeFall of the violation looks wedged
	wedgeDepth          = 10.0   // tolerances; a smaller violation that lingers is a contact that slides
	wedgeFall           = 0.8
	maxDetours          = 4
	maxDetourIterations = 40
	crossingIterations  = 2 // with the plan drawn across, before it is let go
	detourPenalty       = 100.0
	detourDamping       = 1e-8
	detourReach         = 1.6  // times the way to the constraint's deepest point
	optimism            = 1.05 // times its promise is the most that a step is thought to gain
	firstProbe          = 0.01 // in the constraint's units
	lastProbe           = 100.0
	probeGrowth         = 1.25
)

// A pace is the penalty and the damping with which an attempt starts.
type pace struct{ penalty, damping float64 }

// paces are the ways to start, each if the one before got wedged.
var paces = [...]pace{
	{coldPenalty, coldDamping}, {retryPenalty, retryDamping}, {3, coldDamping}, {warmPenalty, firstDamping}, {coldPenalty, coldDamping},
}

// Games without a potential.
const (
	consensusMemory       = 20  // rounds
	caution               = 0.5 // the share of an unexplained surprise that the next assumption takes on
	minNovelty            = 1e-4
	maxResponseIterations = 30
	maxResponsePenalty    = 5000.0
)

// Certifying.
const (
	certifyIterations = 500
	certifyPrecision  = 0.02 // times the solver's tolerances
	disturbance       = 0.02 // of each input
)
