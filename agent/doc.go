// Package agent is one robot's core: a function from what it senses and hears in a tick
// to what it does and says.
//
// [Agent.Tick] estimates the robot's pose and regions, updates its beliefs about the
// others' intents, claims a route for the plan that leads, solves the contingency game
// over the few agents that matter from each of its best manoeuvres, and passes the first input through a safety filter.
// What depends on the robot's model is behind one interface, with a differential drive and
// a car; a car keeps to lanes in place of routes.
//
// It reads no clock, socket, random source or map order. Package node connects it to a
// robot and a broker; replay feeds it from the log.
package agent
