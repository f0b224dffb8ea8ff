package ltl

import (
	"fmt"

	"github.com/hedgefleet/hedge/logic/internal/bdd"
	"github.com/hedgefleet/hedge/logic/internal/nnf"
)

// Letter is the truth of every atom at one step: bit i is that of atoms[i], as
// given to [NewAutomaton].
type Letter uint64

// State is a state of one [Automaton]. States count from 0 in the order they are
// met, so use [Automaton.Save] to keep one beyond the automaton's life.
type State int32

// Automaton is a deterministic parity automaton whose states are made as they
// are reached. It accepts a word if the highest priority that [Automaton.Step]
// returns infinitely often is even. It is not safe for concurrent use.
type Automaton struct {
	product
	atoms []Atom   // the formula's
	bits  []Letter // by atom
	reads []Letter // by leaf: the bits it depends on
	used  Letter
	start State

	identity []byte // of the translation, once a state is saved or loaded

	states []configuration
	byKey  map[string]State

	steps     map[stepFrom]stepTo
	leafSteps map[leafStepFrom]leafStepTo
	verdicts  map[State]Verdict
	outlooks  map[bdd.Node]Verdict // of safety obligations

	// Scratch space. The last two are indexed by leaf.
	key    []byte
	next   []leafState
	marked []bool
}

type (
	stepFrom struct {
		letter Letter
		state  int64 // leaves no padding, which would slow hashing
	}
	stepTo struct {
		state    State
		priority int32
	}
	leafStepFrom struct {
		letter Letter
		state  leafState
		leaf   int
	}
	leafStepTo struct {
		state  leafState
		marked bool
	}
)

// NewAutomaton translates f for letters over atoms, which must include all of
// f's and may have others.
func NewAutomaton(f Formula, atoms []Atom) (*Automaton, error) {
	a := &Automaton{
		atoms: f.Atoms(), byKey: map[string]State{},
		steps: map[stepFrom]stepTo{}, leafSteps: map[leafStepFrom]leafStepTo{},
		verdicts: map[State]Verdict{}, outlooks: map[bdd.Node]Verdict{},
	}
	if err := a.assignBits(atoms); err != nil {
		return nil, err
	}
	t := newTranslator(a.atoms, maxRewriting, maxNodes)
	condition, err := t.split(t.term(f))
	if err != nil {
		return nil, err
	}
	a.product = newProduct(t, maxTreeWork)
	a.prepareLeaves()
	if a.start, err = a.intern(a.settle(a.phase(condition), a.next)); err != nil {
		return nil, err
	}
	return a, nil
}

func (a *Automaton) assignBits(atoms []Atom) error {
	if len(atoms) > MaxAtoms {
		return tooManyAtoms(len(atoms))
	}
	bits := map[string]Letter{}
	for i, atom := range atoms {
		name := atom.String()
		if bits[name] != 0 {
			return fmt.Errorf("the atom %s is listed twice", name)
		}
		bits[name] = 1 << i
	}
	for _, atom := range a.atoms {
		bit := bits[atom.String()]
		if bit == 0 {
			return fmt.Errorf("the formula's atom %s is not among those listed", atom)
		}
		a.bits, a.used = append(a.bits, bit), a.used|bit
	}
	return nil
}

// prepareLeaves finds the bits that each leaf reads, and puts their starting states in a.next.
func (a *Automaton) prepareLeaves() {
	a.reads, a.marked = make([]Letter, len(a.leaves)), make([]bool, len(a.leaves))
	for i, l := range a.leaves {
		a.next = append(a.next, l.start)
		for atom, bit := range a.bits {
			if l.term.Mentions(1 << atom) {
				a.reads[i] |= bit
			}
		}
	}
}

// Start is the state before the first letter.
func (a *Automaton) Start() State { return a.start }

// Len is the number of states met so far.
func (a *Automaton) Len() int { return len(a.states) }

// Step reads one letter in state s. The priority is never negative.
//
// The only error wraps [ErrTooLarge]. The states met until then stay valid, but
// further steps may fail too.
func (a *Automaton) Step(s State, l Letter) (next State, priority int, err error) {
	from := stepFrom{l & a.used, int64(s)}
	if to, ok := a.steps[from]; ok {
		return to.state, int(to.priority), nil
	}
	c := a.states[s]
	a.stepLeaves(c, l)
	c, priority = a.advance(c, a.next, a.marked)
	if next, err = a.intern(c); err != nil {
		return s, 0, err
	}
	memoise(a.steps, from, stepTo{next, int32(priority)})
	return next, priority, nil
}

// stepLeaves fills a.next and a.marked for the leaves of c.
func (a *Automaton) stepLeaves(c configuration, l Letter) {
	a.progress.setLetter(func(literal *nnf.Term) bdd.Node { return bdd.Constant(l&a.bits[literal.Atom] != 0) })
	for k, i := range c.phase.leaves {
		from := leafStepFrom{l & a.reads[i], c.leaves[k], int(i)}
		to, ok := a.leafSteps[from]
		if !ok {
			to.state, to.marked = a.leaves[i].step(a.progress, from.state)
			memoise(a.leafSteps, from, to)
		}
		a.next[i], a.marked[i] = to.state, to.marked
	}
}

func memoise[K comparable, V any](memo map[K]V, key K, value V) {
	if len(memo) >= maxMemoised {
		clear(memo)
	}
	memo[key] = value
}

// intern numbers c. Every new state passes here, so this is where the results
// of a part that has run out of room are stopped.
func (a *Automaton) intern(c configuration) (State, error) {
	if a.table.Full() {
		return 0, fmt.Errorf("%w: its states pass the limit of %d decision nodes", ErrTooLarge, maxNodes)
	}
	if a.forest.exhausted() {
		return 0, errTreeTooLarge
	}
	a.key = c.appendKey(a.key[:0])
	if s, ok := a.byKey[string(a.key)]; ok {
		return s, nil
	}
	if len(a.states) >= maxStates || a.bytes > maxStateBytes {
		return 0, fmt.Errorf("%w: its automaton passes the limit of %d states or %d MiB", ErrTooLarge, maxStates, maxStateBytes>>20)
	}
	s := State(len(a.states))
	a.states, a.byKey[string(a.key)] = append(a.states, c), s
	a.bytes += entryBytes + len(a.key) + 8*len(c.leaves) + 4*len(c.branch)
	return s, nil
}
