// Package replay runs a log again.
//
// [Verify] feeds the log's inputs to the same context fold and agents that made it, and
// compares all that they derive and decide with what the log says. [Describe] words an
// event for a timeline.
package replay
