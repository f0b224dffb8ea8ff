// Package floor prepares a fleet's configuration for planning: a [Floor] holds it with
// its site, a space for each robot and the graph of its PDDL domain.
//
// A Floor is always made from the configuration as the log has it, so that the context
// service, the agents and a replay all plan on the same geometry.
package floor
