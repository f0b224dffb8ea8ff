// Package pddl reads planning domains whose actions may have several outcomes,
// and finds plans that reach a goal whichever outcomes occur.
//
// [ParseDomain], then [ParseProblem], then [Ground] give a [Task]: facts,
// actions, an initial state and a goal. Explore it yourself, or call [Plan].
// All of these values are immutable and may be shared between goroutines.
//
// # Language
//
// Names are case-insensitive, and are kept in lower case. Types may form a
// hierarchy and be joined by either. Conditions use and, or, not, imply, =,
// exists and forall; effects use and, not, when, forall and oneof, nested in
// any way. An action reads its conditions in the old state, then deletes, then
// adds. Requirements and action costs are read and ignored. Derived predicates,
// numeric conditions, durative actions, probabilities, preferences and
// trajectory constraints are refused by name.
//
// A fault in a text is an *input.Error with its line and column. A task past
// one of the limits gives an error that wraps [ErrTooLarge].
package pddl

import "errors"

// Limits on a text, a [Task] and a search for a [Policy].
const (
	MaxTextBytes = 4 << 20
	MaxNesting   = 100     // of parentheses
	MaxVariables = 64      // in scope at once, and arguments of a predicate
	MaxTypes     = 1 << 10 // in a domain
	MaxFacts     = 1 << 16 // that actions can change
	MaxActions   = 1 << 18 // once their parameters are filled in
	MaxOutcomes  = 1 << 10 // of one action
	MaxStates    = 1 << 21 // fewer if they are large or have many moves

	maxGroundingWork = 1 << 24 // bindings tried, with the parts built for them
	maxSearchBytes   = 512 << 20
)

// ErrTooLarge is wrapped by the error for a task or a search past a limit.
var ErrTooLarge = errors.New("the planning task is too large")
