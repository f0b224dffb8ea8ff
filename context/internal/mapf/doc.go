// Package mapf moves robots that stand too close together to be routed one at a time.
//
// A [Graph] thins one model's roadmap to places that hold one robot each. A [Chart] is that
// graph under one robot's rules, with the cost from each place to its goal. A [Crowd] is where
// every robot will stand once it has driven its present route.
//
// A plan is a list of moves. In each, one robot goes to the next place while all others stand,
// and it passes none within the gap for their two bodies and overfills no zone. Any timing that
// keeps the order of moves which conflict is therefore safe, and no wait can be circular.
//
// There are two planners. [Crowd.Advance] plans a move at a time by priority inheritance with
// backtracking (PIBT; Okumura and others, 2022), along guides that [Forecast.Guide] lays round
// where the others are expected. It is quick at any size, but can go round in circles. A [Puzzle]
// searches the arrangements of a group of robots, and finds a plan if the graph has one.
//
// Everything is deterministic, and counts its work in units of about a tenth of a microsecond.
package mapf
