// Package packed holds millions of short lists or keys in a few arrays without
// pointers, which costs a few bytes for each and the garbage collector nothing.
package packed
