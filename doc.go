// Package hedge is the root of a coordinator for fleets of mobile robots. Each
// robot's rules, in temporal logic, become a game that is solved before it
// starts; 20 times a second it plans for all that the others may be about to
// do; and every decision goes into a log that replays.
//
// The root holds no code. The programs are under cmd. A package imports only
// from its own top folder, or from the rows below its own:
//
//	cmd
//	sim, replay, dashboard
//	agent
//	context
//	broker, fleet
//	events
//	site
//	logic, solver
//	internal
//
// What is under internal/F, for a top folder F, counts as part of F.
package hedge
