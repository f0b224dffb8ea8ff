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
// An error in a text names its line and column.
//
// # Limits
//
// A text may have [MaxTextBytes], 100 levels of parentheses, 1,024 types and 64
// variables in scope. A task may have 2^16 facts that change, 2^18 actions and
// 1,024 outcomes of one, and take 2^24 steps to ground. A search may hold 256 MiB
// and take 500 million steps, each about the work of looking at one fact. Past a
// limit of a task or a search the error wraps [ErrTooLarge].
package pddl
