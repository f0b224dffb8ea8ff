// Package events defines everything that hedge's parts say to each other, the
// subjects that carry it, and the log file that keeps it.
//
// There are three kinds of traffic:
//
//   - Facts are [Event]s in the log, kept in one order for the whole fleet.
//     Operators, robots and the context service's shell write inputs; the
//     context service derives the rest from those and from nothing else.
//   - [Ticks] are events too, in a stream of their own that is bounded by size:
//     what each robot saw and decided, 20 times a second.
//   - [State], [Sighting], [Watching] and [Brief] are plain messages, as is all
//     that passes to and from a facility: the newest wins and a lost one is not
//     sent again.
//
// All of it is JSON. Readers skip types and fields that they do not know.
package events
