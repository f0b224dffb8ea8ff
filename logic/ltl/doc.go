// Package ltl reads linear temporal logic and translates it to deterministic
// parity automata.
package ltl
