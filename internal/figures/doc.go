// Package figures makes the comparisons of the paper that hedge follows: its robot and
// highway experiments under the contingency controller and under two baselines, seeded
// variations of both, and the plans of its two benchmark games.
//
// Every run is an ordinary simulation of examples/paper.yaml or examples/highway.yaml, and
// the two of a pair differ only in the controller. docs/paper.md gives the method.
package figures
