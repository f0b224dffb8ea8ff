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
// adds. Requirements and numeric effects, such as costs, are read and ignored.
// Derived predicates, numeric conditions, probabilities, preferences and
// trajectory constraints are refused by name.
//
// A durative action is one step with a duration: its conditions at the start must
// hold, its effects at the start take place, its other conditions must then hold,
// and its effects at the end follow. No two actions overlap, so a problem that
// needs them to has no plan. A duration may be arithmetic on functions that no
// action changes; of a range, the lower end is taken.
//
// Actions may share a name if their numbers of parameters differ. A domain may
// name objects that only the problem declares; see also [Problem.Warnings].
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
