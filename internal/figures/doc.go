// Package figures makes the comparisons of the paper that hedge follows: its robot and
// highway experiments under the contingency controller and under two baselines, seeded
// variations of both and of a walk among people, and the plans of its two benchmark games.
//
// Every run is an ordinary simulation of a fleet file, and the three of a variation differ
// only in the controller. docs/paper.md gives the method.
package figures
