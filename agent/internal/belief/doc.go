// Package belief weighs whether another agent means to make a move.
//
// Each belief is a Bayes filter over two intents, to move and not to. Evidence is a
// likelihood ratio. It counts in proportion to the time that it covers, since samples
// a tick apart are far from independent, and a little of the prior is mixed back in all
// the while, so that a belief can change its mind.
package belief
