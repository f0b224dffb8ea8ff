// Package site is the geometry of a floor: what is solid, how far away it is,
// and which named regions a point lies in.
//
// A [Layout] is plain data that a fleet file describes and an event log keeps.
// [New] checks it and indexes it as a [Site], whose queries are exact, take
// time that does not grow with the floor, and are safe for concurrent use.
//
// Lengths are metres and angles radians; x points right and y up. Signed
// distances to shapes are negative inside. Nothing here is changed after it is
// made: slices and pointers that are passed in or handed out are shared, and
// callers must not write to them.
package site
