package solverbench

import (
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/solver"
)

func TestJacobiansMatchFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, f := range []solver.Factor{ramp{}, progress{}, passBehind{}} {
		_, columns := f.Size()
		z := make([]float64, columns)
		for i := range 100 {
			for j := range z {
				z[j] = spread(random, 4)
			}
			if gap := solver.FactorJacobianError(f, solver.At{Branch: i % 2}, z); gap > 1e-7 {
				t.Fatalf("%T at %v: off by %g", f, z, gap)
			}
		}
	}
}
