// Package frontier is the priority queue of a best-first search. It stands in
// for container/heap, whose interface calls would be most of a search's time.
package frontier
