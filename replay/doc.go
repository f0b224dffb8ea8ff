// Package replay reads a log as a debugger would.
//
// [Timeline] picks its events and [Describe] words them. [Why] explains what one robot did
// at one moment. [Verify] feeds the log's inputs to the same context fold and agents that
// made it, and compares all that they derive and decide with what the log says; [With] does
// so under another configuration. [Excerpt] cuts out a stretch that replays on its own.
//
// All of them read a [Log] once, in memory that does not grow with its length, and read on
// past an error that matches [events.ErrDamaged]. No log makes them panic.
package replay
