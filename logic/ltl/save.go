package ltl

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

const (
	saveFormat = 1 // raise it when the encoding or the meaning of a state changes
	sealBytes  = 8
)

var errForeignState = errors.New("the saved state is damaged, or belongs to another formula or version")

// Save encodes s. The bytes depend only on the formula and the state: not on the
// list of atoms, nor on the order in which states were met.
func (a *Automaton) Save(s State) []byte {
	c := a.states[s]
	data := a.table.Append(nil, c.phase.condition)
	for _, state := range c.leaves {
		data = a.table.Append(a.table.Append(data, state.rest), state.watch)
	}
	data = appendNumbers(data, c.branch)
	return append(data, a.seal(data)...)
}

// Load returns the state that [Automaton.Save] encoded, in this or any other
// automaton of the same formula. From it the same letters give the same
// priorities and verdicts. Damaged data, or another formula's, is refused.
func (a *Automaton) Load(data []byte) (State, error) {
	size := len(data) - sealBytes
	if size < 0 || !bytes.Equal(data[size:], a.seal(data[:size])) {
		return 0, errForeignState
	}
	c, ok := a.decode(bytes.NewReader(data[:size]))
	if !ok && !a.table.Full() && !a.forest.exhausted() {
		return 0, errForeignState
	}
	return a.intern(c)
}

func (a *Automaton) decode(r *bytes.Reader) (c configuration, ok bool) {
	condition, ok := a.table.Read(r, func(i bdd.Var) bool { return i >= 0 && int(i) < len(a.leaves) })
	if !ok {
		return c, false
	}
	c.phase = a.phase(condition)
	inObligation := func(x bdd.Var) bool { return x >= 0 && int(x) < len(a.progress.terms) && !a.progress.readsLetter(x) }
	for range c.phase.leaves {
		rest, restOK := a.table.Read(r, inObligation)
		watch, watchOK := a.table.Read(r, inObligation)
		if !restOK || !watchOK {
			return c, false
		}
		c.leaves = append(c.leaves, leafState{rest, watch})
	}
	for n := c.phase.tree; r.Len() > 0; {
		i, err := binary.ReadUvarint(r)
		if err != nil || i >= uint64(len(n.stops)) {
			return c, false
		}
		c.branch, n = append(c.branch, int32(i)), a.forest.child(n, int32(i))
	}
	return c, true
}

// seal is a checksum of data and of everything that gives its numbers a meaning.
func (a *Automaton) seal(data []byte) []byte {
	if a.identity == nil {
		a.identity = a.identify()
	}
	sum := sha256.Sum256(slices.Concat(a.identity, data))
	return sum[:sealBytes]
}

// identify digests the translation, not the text, so that it also tells apart
// two versions of this package that translate a formula differently.
func (a *Automaton) identify() []byte {
	text := fmt.Appendln(nil, saveFormat, a.atoms)
	seen := map[*nnf.Term]bool{}
	var describe func(*nnf.Term)
	describe = func(t *nnf.Term) {
		text = binary.AppendUvarint(text, uint64(t.ID))
		if seen[t] {
			return
		}
		seen[t] = true
		text = binary.AppendUvarint(append(text, byte(t.Kind), byte(t.Atom)), uint64(len(t.Operands)))
		for _, operand := range t.Operands {
			describe(operand)
		}
	}
	for _, l := range a.leaves {
		describe(l.term)
	}
	sum := sha256.Sum256(a.table.Append(text, a.states[a.start].phase.condition))
	return sum[:]
}
