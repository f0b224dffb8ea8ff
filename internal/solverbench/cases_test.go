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
	var runner Runner
	iterations := map[string]int{}
	for _, c := range cases {
		outcome, err := runner.Solve(c)
		if err != nil || outcome.Violation > 5e-4 || outcome.Status != solver.Converged && outcome.Status != solver.Stalled {
			t.Errorf("%+v: %+v, %v", c, outcome.Result, err)
		}
		iterations[c.Problem] += outcome.Iterations
	}
	if each := len(cases) / 2; each != 150 || iterations["merge"] > 8*each || iterations["crosswalk"] > 15*each {
		t.Errorf("%d cases of each game take %v iterations", each, iterations)
	}
}
