// Package ltl reads linear temporal logic and translates it to deterministic
// parity automata.
//
// [Parse] a formula, or build one from [Prop], [And], [Always] and the like; give
// it to [NewAutomaton]; then feed [Automaton.Step] the letters that occur. Only
// the states that they reach are ever made. [Realizable] decides whether a
// controller can keep a formula whatever its inputs do.
//
// # Syntax
//
// The syntax is Spot's, except that atoms may take arguments and contain hyphens.
// From the loosest operator to the tightest:
//
//	->  <->        implies, equivalent; these group to the right
//	|  ||          or
//	xor  ^         exclusive or
//	&  &&          and
//	U  W  R  M     until, weak until, release, strong release; to the right
//	!  X  F  G     not, next, eventually (also <>), always (also [])
//
// The constants are true and false, or 1 and 0. An atom is a name with optional
// arguments: leave, at(self, q1), at(ru, "Lab 2"). A name or argument is a word
// of letters, digits, _ and -, or any text in double quotes, where \", \\ and \n
// are escapes. A bare name starts with a letter or _. A leading X, F or G is an
// operator, so GFa is G F a and a name such as "Full" needs its quotes.
// A comment stands between /* and */; in a file, also from # or // to the line's end.
//
// # Method
//
// The formula is rewritten to the Δ2 normal form of Sickert and Esparza ("An
// Efficient Normalisation Procedure for Linear Temporal Logic and Very Weak
// Alternating Automata", LICS 2020): a Boolean condition on leaves that are
// safety or persistence formulas. Each leaf is a small automaton whose state is
// what is left of its formula. A leaf that is decided is put into the condition,
// and leaves that then no longer matter are dropped. The Zielonka tree of what
// remains (Casares, Colcombet and Fijalkow, ICALP 2021) turns the leaves' marks
// into priorities. The tree is walked so that a repeated letter does not move it,
// and a conjunction of G F goals is pursued in turn, in the order written.
//
// # Limits
//
// A text may have 256 KiB and nest 1,000 deep. An automaton can be doubly
// exponential in its formula, so each part is bounded too; past one of these
// limits the error wraps [ErrTooLarge]:
//
//   - a formula may have [MaxAtoms];
//   - its normal form may have 1,024 leaves and take 2^20 terms and operands to find;
//   - its Zielonka trees may take 2^25 units of work;
//   - an [Automaton] may have 2^18 states in 64 MiB, and 2^20 decision nodes;
//   - the game of [Realizable] may have 2^22 decision nodes, hold 256 MiB with
//     them, and take 400 million steps to explore and 100 million to solve.
package ltl
