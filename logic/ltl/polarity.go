package ltl

import "github.com/hedgefleet/hedge/logic/internal/nnf"

// fixOneSided puts a constant for each atom that t has only plain or only
// negated. Such a signal has one value that is best for its owner at every step,
// so the same player wins, and its other value need not be explored: a client
// that can only burden an arbiter may as well request all the time.
//
// Bit i of outputs says that the controller sets atom i.
func fixOneSided(pool *nnf.Pool, t *nnf.Term, outputs uint64) *nnf.Term {
	for !pool.Exhausted() {
		plain, negated := t.Literals()
		oneSided := plain ^ negated
		if oneSided == 0 {
			break
		}
		t = pool.Assign(t, oneSided, plain&outputs|negated&^outputs)
	}
	return t
}
