// Package sim runs a fleet in a simulated world, with the real broker, context service
// and agents.
//
// Everything moves in lockstep. In each tick the agents decide in parallel; then, behind
// a barrier, their facts are appended in the order of their names; then the context
// service answers. Links are cut and parts killed on simulated time. So the same fleet
// and seed give the same run, however fast or loaded the machine is.
package sim
