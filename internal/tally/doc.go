// Package tally counts what a log says of a fleet's work: orders served, where
// their time went, what each robot did, and how near it came to others.
//
// It decides nothing and replays nothing, so it reads any build's log, once, in
// memory that depends on the fleet and its open orders but not on the log's length.
// Reports, sweeps and the context service's metrics all count with it.
//
// Time passes only at the log's clock events, since writers' clocks may differ. So
// every duration is a multiple of their period, and an order's parts add up exactly.
package tally
