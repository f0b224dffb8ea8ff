// Package service is the shell round the context fold. It feeds the fold from the log,
// stores what the fold derives, and only then tells the robots.
//
// The shell adds two kinds of fact of its own, so that the fold needs nothing but the
// log: a clock event five times a second, and the regions that visitors are in. All that
// follows from a fact is stored before the second clock event after it.
//
// Each write is on condition that the service's last one is still the last from any context
// service. So the log itself fences: a service takes over by writing, and the one before it
// can never write again. It also means that a derived fact is stored exactly once.
//
// A service that finds facts missing says so in a [events.Loss], which stops the fleet, before it
// briefs any robot.
//
// [Serve] runs a service in real time, as the active one or a standby, through any outage.
// A simulator calls [Start], and then [Service.Step] on its own clock.
package service
