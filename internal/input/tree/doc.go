// Package tree reads YAML into plain nodes that know where they were written.
//
// Aliases and merge keys are resolved, within limits. Scalars stay text: only
// the reader of a node knows whether "no" is a name or "1e-1" a number.
package tree
