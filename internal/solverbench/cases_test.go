package solverbench

import (
	"testing"

	"github.com/hedgefleet/hedge/solver"
)

// Iterations stand in for time, so that a slower method shows without a clock.
func TestDrawnCasesConvergeInFewIterations(t *testing.T) {
	cases, err := Draw(1, 6)
	if err != nil {
		t.Fatal(err)
	}
	for _, call := range []struct {
		resolve          bool
		merge, crosswalk int // iterations a solve
	}{{false, 11, 11}, {true, 8, 13}} {
		runner, iterations := Runner{Resolve: call.resolve}, map[string]int{}
		for _, c := range cases {
			outcome, err := runner.Solve(c)
			if err != nil || outcome.Violation > 5e-4 || outcome.Status != solver.Converged && outcome.Status != solver.Stalled {
				t.Errorf("%+v: %+v, %v", c, outcome.Result, err)
			}
			iterations[c.Problem] += outcome.Iterations
		}
		if each := len(cases) / 2; each != 150 || iterations["merge"] > call.merge*each || iterations["crosswalk"] > call.crosswalk*each {
			t.Errorf("%+v: %d cases of each game take %v iterations", call, each, iterations)
		}
	}
}
