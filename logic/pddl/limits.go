package pddl

import "errors"

// MaxTextBytes is the longest text of a domain or a problem.
const MaxTextBytes = 4 << 20

// The package comment states these. Work and memory are counted, not timed or
// measured, so a task has the same answer on every machine.
const (
	maxNesting   = 100     // of parentheses
	maxVariables = 64      // in scope at once, and arguments of a predicate
	maxTypes     = 1 << 10 // in a domain
	maxFacts     = 1 << 16 // that actions can change
	maxActions   = 1 << 18 // once their parameters are filled in
	maxOutcomes  = 1 << 10 // of one action

	maxGroundingWork = 1 << 24 // bindings tried, with the parts built for them
	maxSearchBytes   = 256 << 20
	maxSearchSteps   = 500_000_000
)

// ErrTooLarge is wrapped by the error for a task or a search past a limit.
var ErrTooLarge = errors.New("the planning task is too large")
