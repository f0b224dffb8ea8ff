// Package control is the master control of one VDA 5050 vehicle. Towards the fleet it stands in
// for an agent: it reports, claims, and follows briefs. Towards the vehicle it turns a grant into
// an order's base, and the rest of the route into its horizon.
//
// A claim gives up the last grant at once, but a vehicle drives its whole base, connected or not.
// Two rules keep all floor that was released held:
//
//   - it claims only when the vehicle is known to stand with no order left, and none on its way;
//   - it reports progress only as far as the vehicle has been seen on its route.
//
// So a change of plan, a restart and any surprise all take the same course: give up the route,
// cancel, wait until the vehicle is idle, and claim from where it stands.
//
// Nothing here reads a clock or a socket. Times are Unix milliseconds.
package control
