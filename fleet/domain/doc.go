// Package domain turns a PDDL domain and problem into the graph of all the states that
// they can reach, which is small enough to become part of a robot's game.
package domain
