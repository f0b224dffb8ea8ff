// Package traffic answers robots' claims with routes, and grants each route a
// stretch at a time, so that no two robots need the same place at once.
//
// A route is a list of short steps. Two steps of different robots conflict if
// they are closer than the gap for their two bodies, or lie in one [turns.Zone]. A new
// route is searched in space and time around the routes that exist; its times
// then fix, for each conflict, who goes first. Only that order is kept: times are
// estimated afresh whenever they are needed, so a delay costs time and nothing else.
//
// Where robots are crowded or jammed, package mapf plans their moves together, and those are
// added to the ends of the same routes. All planning fits a budget of counted work for each
// clock event, and grants never wait for it.
//
// Three invariants make it free of deadlock (docs/traffic.md has the argument), and
// [Traffic.Check] verifies them:
//
//   - every route ends where its robot may stand for ever;
//   - who waits for whom follows one timetable, and so has no cycle;
//   - a grant is never taken back, only given up by the robot's next claim.
//
// Nothing here reads a clock or depends on a map's order, and [State] is all
// that must be saved. The scripts in testdata show each mechanism at work.
package traffic
