package ltl

import (
	"context"
	"fmt"
)

// allowance is what [Realizable] may spend on a game. All of it is counted, not
// timed or measured, so a formula has the same answer on every machine.
type allowance struct {
	rewriting int // terms and operands made for the normal form
	nodes     int // of decision diagrams
	treeWork  int
	bytes     int // held by positions, phases and decision nodes
	steps     int // of exploring
	solving   int // steps of the solver
}

var fullAllowance = allowance{
	rewriting: maxRewriting, nodes: 1 << 22, treeWork: maxTreeWork,
	bytes: 256 << 20, steps: 400_000_000, solving: 100_000_000,
}

func (a allowance) dividedBy(n int) allowance {
	return allowance{a.rewriting / n, a.nodes / n, a.treeWork / n, a.bytes / n, a.steps / n, a.solving / n}
}

// A step of exploring is about the work of handling one obligation of one position.
const (
	positionSteps = 16 // to look a position up, beside reading its key
	diagramSteps  = 16 // for a step of a decision diagram, which is seldom in the processor's cache
	vertexBytes   = 96 // to keep a vertex and to solve it, beside its key
)

func (e *exploration) stepsTaken() int { return e.steps + diagramSteps*e.table.Steps() }

func (e *exploration) bytesHeld() int {
	return e.bytes + e.keys.Bytes() + vertexBytes*len(e.vertices) + e.table.Bytes()
}

// isSpent reports whether exploring must stop. What has been explored stays valid.
func (e *exploration) isSpent() bool {
	return e.stepsTaken() > e.allowed.steps || e.bytesHeld() > e.allowed.bytes
}

// refusal names the limit of an exploration that is spent.
func (e *exploration) refusal() error {
	if e.stepsTaken() > e.allowed.steps {
		return gamePasses(e.allowed.steps, "steps")
	}
	return gamePasses(e.allowed.bytes>>20, "MiB")
}

// fault reports what makes the latest vertices, or the latest solution, worthless.
func (e *exploration) fault(ctx context.Context) error {
	switch {
	case e.table.Full() && e.isSpent():
		return e.refusal()
	case e.table.Full():
		return gamePasses(e.allowed.nodes, "decision nodes")
	case e.forest.exhausted():
		return errTreeTooLarge
	case e.solving > e.allowed.solving:
		return gamePasses(e.allowed.solving, "steps of solving")
	}
	return ctx.Err()
}

func gamePasses(limit int, unit string) error {
	return fmt.Errorf("%w: its game passes the limit of %d %s", ErrTooLarge, limit, unit)
}
