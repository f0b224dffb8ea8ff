// Package parity solves parity games and returns, rather than one strategy, a
// template that a whole family of winning strategies follows.
//
// Two players move a token along the edges of a [Game]; the owner of a vertex
// picks the edge. [Ego] wins an endless play if the highest priority seen
// infinitely often is even. A player who cannot move loses.
//
// [Solve] finds the vertices from which Ego wins and a [Template] of three
// kinds of constraint on Ego's edges:
//
//   - an unsafe edge is never taken;
//   - a co-live edge is taken only finitely often;
//   - if a source of a live group is visited infinitely often, some edge of the
//     group is taken infinitely often.
//
// Ego wins every play that starts in the winning region and meets them all, and
// can always meet them: each of its winning vertices has an edge that is neither
// unsafe nor co-live, and no edge of a live group is either.
//
// [Compose] does the same for several objectives at once, and [WriteDOT] draws
// a game with its template.
//
// The method is that of Anand, Nayak and Schmuck, "Synthesizing Permissive
// Winning Strategy Templates for Parity Games" (CAV 2023). It follows Zielonka's
// recursion, which is exponential in the number of priorities at worst, so give
// Solve a context with a deadline when the game comes from outside.
package parity
