package ltl

import (
	"encoding/binary"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
)

// position is a point in the spelling of a letter. Its slices lie in the arena's
// scratch space: to keep it, keep its key.
//
// Unlike a [configuration] it watches only the leaves that its branch supposes
// to hold. That is enough: a watch that starts late enough fails only if its
// leaf does.
type position struct {
	phase   *phase
	branch  []int32    // empty while the letter that began the phase is being spelt
	rests   []bdd.Node // in the order of phase.leaves
	watches []bdd.Node // for the marks along the branch, from the root down
}

func (p position) rest(leaf bdd.Var) bdd.Node {
	k, _ := slices.BinarySearch(p.phase.leaves, leaf)
	return p.rests[k]
}

func (p position) appendKey(key []byte) []byte {
	key = appendNumbers(key, []int32{int32(p.phase.condition), int32(len(p.branch))})
	return appendNumbers(appendNumbers(appendNumbers(key, p.branch), p.rests), p.watches)
}

func appendNumbers[N ~int32](key []byte, numbers []N) []byte {
	for _, n := range numbers {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

// resume is the inverse of [position.appendKey]. It takes back the scratch
// space of every earlier position.
func (a *arena) resume(key []byte) position {
	a.scratch, a.branch = a.scratch[:0], a.branch[:0]
	for len(key) > 0 {
		n, width := binary.Uvarint(key)
		a.scratch, key = append(a.scratch, bdd.Node(n)), key[width:]
	}
	condition, depth, numbers := a.scratch[0], a.scratch[1], a.scratch[2:]
	for _, i := range numbers[:depth] {
		a.branch = append(a.branch, int32(i))
	}
	ph, obligations := a.phases[condition], numbers[depth:]
	return position{ph, a.branch, obligations[:len(ph.leaves)], obligations[len(ph.leaves):]}
}

// room takes space for n obligations from the scratch space, and counts the work of filling it.
func (a *arena) room(n int) []bdd.Node {
	used := len(a.scratch)
	a.scratch = slices.Grow(a.scratch, n)[:used+n]
	a.steps += n
	return a.scratch[used : used+n : used+n]
}
