// Package bdd holds Boolean functions as reduced, ordered binary decision
// diagrams, so that equal functions are equal numbers.
//
// Nodes are never freed. Instead a [Table] has limits, and once it is
// [Table.Full] every operation returns at once with a meaningless result: check
// after a batch of operations, and before keeping what they returned. Nodes made
// before then stay valid.
package bdd
