package factor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/solver"
)

// Effort is the cost Σ Weights[i]·z[i]², meant for a player's input.
type Effort struct {
	Weights []float64 // positive
}

// Size implements [solver.Factor].
func (f Effort) Size() (rows, columns int) { return len(f.Weights), len(f.Weights) }

// Validate implements [solver.Validator].
func (f Effort) Validate() error {
	for i, w := range f.Weights {
		if w <= 0 || !finite(w) {
			return fmt.Errorf("weight %d is %g: make it positive, since a free input has no one best value", i, w)
		}
	}
	return nil
}

// Evaluate implements [solver.Factor].
func (f Effort) Evaluate(_ solver.At, z, r []float64) bool {
	for i, w := range f.Weights {
		r[i] = math.Sqrt(w) * z[i]
	}
	return true
}

// Jacobian implements [solver.Differentiable].
func (f Effort) Jacobian(_ solver.At, _, jac []float64) { rootsOnDiagonal(jac, f.Weights) }

// Squares implements [solver.Squares].
func (f Effort) Squares(solver.At) (weights, targets []float64) { return f.Weights, nil }

// Tracking is the cost Σ Weights[i]·(z[i] − target[i])².
type Tracking struct {
	Weights []float64
	// Target is the target everywhere, unless Reference is set.
	Target []float64
	// Reference returns the target of a branch and step, or nil for no cost there.
	Reference func(solver.At) []float64
	// FinalWeights, if set, replace Weights at FinalStep, usually the horizon.
	FinalWeights []float64
	FinalStep    int
}

// Size implements [solver.Factor].
func (f *Tracking) Size() (rows, columns int) { return len(f.Weights), len(f.Weights) }

// Validate implements [solver.Validator].
func (f *Tracking) Validate() error {
	n := len(f.Weights)
	switch {
	case f.Reference == nil && len(f.Target) != n:
		return fmt.Errorf("%d weights and %d targets: give a Target for each weight, or a Reference", n, len(f.Target))
	case f.FinalWeights != nil && len(f.FinalWeights) != n:
		return fmt.Errorf("%d weights and %d final weights: give as many of each", n, len(f.FinalWeights))
	case f.FinalWeights != nil && f.FinalStep < 1:
		return errors.New("final weights without a step: set FinalStep to the horizon")
	}
	for _, w := range slices.Concat(f.Weights, f.FinalWeights) {
		if w < 0 || !finite(w) {
			return fmt.Errorf("a weight is %g: make it positive, or 0 to ignore the entry", w)
		}
	}
	return nil
}

// Evaluate implements [solver.Factor].
func (f *Tracking) Evaluate(at solver.At, z, r []float64) bool {
	weights, target := f.Squares(at)
	for i, w := range weights {
		r[i] = math.Sqrt(w) * (z[i] - target[i])
	}
	return weights != nil
}

// Jacobian implements [solver.Differentiable].
func (f *Tracking) Jacobian(at solver.At, _, jac []float64) { rootsOnDiagonal(jac, f.weights(at)) }

// Squares implements [solver.Squares].
func (f *Tracking) Squares(at solver.At) (weights, targets []float64) {
	if f.Reference == nil {
		return f.weights(at), f.Target
	}
	if targets = f.Reference(at); targets == nil {
		return nil, nil
	}
	return f.weights(at), targets
}

func (f *Tracking) weights(at solver.At) []float64 {
	if f.FinalWeights != nil && at.Step == f.FinalStep {
		return f.FinalWeights
	}
	return f.Weights
}

func rootsOnDiagonal(jac, weights []float64) {
	for i, w := range weights {
		jac[i*len(weights)+i] = math.Sqrt(w)
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
