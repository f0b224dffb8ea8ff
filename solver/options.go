package solver

import (
	"cmp"
	"fmt"
)

const (
	defaultIterations    = 200
	defaultTolerance     = 5e-4
	defaultCostTolerance = 1e-3
)

// Options bounds the work of a solve. A zero field takes its default.
type Options struct {
	// MaxIterations is the budget of one solve, in sweeps over the plan. It covers
	// every attempt that the solve makes.
	// The default is 200.
	MaxIterations int
	// Tolerance is the violation that a converged plan may keep, in the
	// constraints' own units. The default is 5e-4.
	Tolerance float64
	// CostTolerance is the gain in potential that is not worth another
	// iteration, for a lightest player of weight 1. The default is 1e-3.
	CostTolerance float64
}

func (o Options) withDefaults() (Options, error) {
	if o.MaxIterations < 0 || !finite(o.Tolerance+o.CostTolerance) || o.Tolerance < 0 || o.CostTolerance < 0 {
		return o, fmt.Errorf("options are %+v: make each positive, or 0 for its default", o)
	}
	return Options{
		MaxIterations: cmp.Or(o.MaxIterations, defaultIterations),
		Tolerance:     cmp.Or(o.Tolerance, defaultTolerance),
		CostTolerance: cmp.Or(o.CostTolerance, defaultCostTolerance),
	}, nil
}
