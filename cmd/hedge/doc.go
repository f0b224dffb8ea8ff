// Command hedge checks, simulates, runs, operates and replays a fleet of mobile robots.
//
// Results go to stdout, and progress and logs to stderr. It exits 0 if all is well, 1 if
// the answer is no, 2 on bad input or another failure to answer, and 130 if it was
// interrupted before it could answer.
package main
