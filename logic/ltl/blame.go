package ltl

import (
	"context"
	"errors"
	"fmt"
	"sort"
)

// trialShare is the part of the allowance that blame gives each of its trials,
// so that all of them together cost less than the game that was refused.
const trialShare = 32

// blame adds to a refusal a rule with which the game outgrows a trial's
// allowance, although the rules before it do not. It bisects the assumptions if
// they do that alone, and otherwise the guarantees.
func (spec Specification) blame(ctx context.Context, allowed allowance, refusal error) error {
	assumptions, guarantees := spec.Formula.rules()
	if len(assumptions)+len(guarantees) == 1 {
		return refusal
	}
	outgrows := func(assumed []Formula, guaranteed Formula) bool {
		trial := spec
		trial.Formula = Implies(And(assumed...), guaranteed)
		_, err := trial.play(ctx, allowed.dividedBy(trialShare))
		return errors.Is(err, ErrTooLarge)
	}
	var culprit Formula
	// With nothing guaranteed the game would be won unplayed, so assumptions are tried against false.
	if never := apply(opFalse); len(assumptions) > 0 && outgrows(assumptions, never) {
		culprit = assumptions[sort.Search(len(assumptions)-1, func(i int) bool { return outgrows(assumptions[:i+1], never) })]
	} else {
		culprit = guarantees[sort.Search(len(guarantees)-1, func(i int) bool { return outgrows(assumptions, And(guarantees[:i+1]...)) })]
	}
	if ctx.Err() != nil {
		return refusal
	}
	return fmt.Errorf("%w; it starts to blow up with %s; simplify that rule or those before it", refusal, culprit.cite())
}

// rules takes apart a formula such as a & b -> c & G (d & e).
func (f Formula) rules() (assumptions, guarantees []Formula) {
	for f.node().op == opImplies {
		assumptions, f = append(assumptions, f.node().operands[0].conjuncts(false)...), f.node().operands[1]
	}
	return assumptions, f.conjuncts(false)
}

// conjuncts takes apart f, or G f if always is set.
func (f Formula) conjuncts(always bool) (parts []Formula) {
	switch n := f.node(); {
	case n.op == opAnd || n.op == opAlways:
		for _, operand := range n.operands {
			parts = append(parts, operand.conjuncts(always || n.op == opAlways)...)
		}
		return parts
	case always:
		return []Formula{Always(f)}
	}
	return []Formula{f}
}

// cite spells the start of a rule, and the line of its first atom if it was parsed.
func (f Formula) cite() string {
	text := fmt.Sprintf("%.200q", f.String())
	if atoms := f.Atoms(); len(atoms) > 0 && f.Position(atoms[0]).Line > 0 {
		text += fmt.Sprint(" on line ", f.Position(atoms[0]).Line)
	}
	return text
}
