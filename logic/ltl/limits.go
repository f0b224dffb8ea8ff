package ltl

import (
	"errors"
	"fmt"
)

// MaxAtoms is the most atoms that a formula may have to be translated: the bits of a [Letter].
const MaxAtoms = 64

// These bound the memory and time of the parts; the package comment states them.
const (
	maxRewriting  = 1 << 20 // terms and operands made for the normal form
	maxLeaves     = 1 << 10
	maxNodes      = 1 << 20 // of decision diagrams
	maxTreeWork   = 1 << 25
	maxStates     = 1 << 18
	maxStateBytes = 64 << 20
	maxMemoised   = 1 << 19 // steps; past it they are forgotten and worked out again

	entryBytes = 128 // the overhead of a state, a phase or a step between phases
)

// ErrTooLarge is wrapped by the error for a formula or automaton past a limit.
var ErrTooLarge = errors.New("the formula is too large to translate")

var (
	errTooManyLeaves = fmt.Errorf("%w: its normal form passes the limit of %d parts", ErrTooLarge, maxLeaves)
	errRewriting     = fmt.Errorf("%w: its normal form passes the limit of %d terms", ErrTooLarge, maxRewriting)
	errCondition     = fmt.Errorf("%w: the parts of its normal form combine in too many ways", ErrTooLarge)
	errTreeTooLarge  = fmt.Errorf("%w: it combines its recurring goals in too many ways", ErrTooLarge)
)

func tooManyAtoms(n int) error {
	return fmt.Errorf("%w: %d atoms pass the limit of %d", ErrTooLarge, n, MaxAtoms)
}
