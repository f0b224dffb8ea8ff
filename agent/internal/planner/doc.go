// Package planner poses one tick's contingency game and solves it.
//
// Player 0 is the robot. Every other player is a point mass whose cost is to follow the
// path that a branch's intent predicts for it, and whose weight says how readily it
// yields. The robot's cost is to follow its own reference under that intent.
package planner
