// Package pgsolver reads parity games in PGSolver's format, plain or gzipped:
//
//	parity 2;
//	0 4 1 0,1 "start";
//	1 5 0 0,2;
//	2 4 0 2;
//
// A vertex is its id, priority, owner (0 is Ego, who wants even), successors and
// an optional name. It ends at a semicolon or with its line, which may be broken
// after a comma. Ids may have gaps and come in any order, and a vertex may have
// no successor. The headers parity, start and init are ignored, as tools differ
// on what their numbers mean. A # or // starts a comment.
package pgsolver
