// Package zielonka solves a max-parity game by Zielonka's recursion, and notes on
// the way the constraints of a winning template. Package parity explains those,
// and is its face to users; the synthesis of package ltl calls it directly, to
// keep large games packed and to bound the work.
package zielonka
