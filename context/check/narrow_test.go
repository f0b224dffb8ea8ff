package check_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
)

func warns(t *testing.T, kind check.Kind, text string) bool {
	t.Helper()
	report, err := check.Fleet(parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return slices.ContainsFunc(report.Findings, func(f check.Finding) bool { return f.Kind == kind })
}

func TestAWayThatIsTooNarrowOnlyAtTimesIsNamed(t *testing.T) {
	for edge, want := range map[float64]bool{1.1: true, 1.7: false} {
		if got := warns(t, check.Narrow, fmt.Sprintf(`
version: 1
site: {size: [6, 3]}
regions: {low: {rect: [2, 0, 3, 0.95]}, high: {rect: [2, %g, 3, 3]}, bay: {circle: [5, 1, 0.3]}}
signals: {wet: {}}
robots: {a: {start: [1, 1], guarantee: ["G (wet & !at(self, high) -> (!at(self, high) W !wet))", "G !at(self, low)"]}}`, edge)); got != want {
			t.Errorf("with the edge at %g it warns: %t", edge, got)
		}
	}
}

func TestAForbiddenSliverBetweenRegionsIsNamed(t *testing.T) {
	for _, c := range []struct {
		edge float64
		rule string
		want bool
	}{
		{3.04, "G (at(self, near) | at(self, far))", true},
		{3, "G (at(self, near) | at(self, far))", false},
		{2.96, "G !(at(self, near) & at(self, far))", true},
		{3.04, "G F at(self, near) & G F at(self, far)", false},
	} {
		if got := warns(t, check.Seam, fmt.Sprintf(`
version: 1
site: {size: [6, 2]}
regions: {near: {rect: [0, 0, 3, 2]}, far: {rect: [%g, 0, 6, 2]}}
robots: {a: {start: [1, 1], guarantee: [%q]}}`, c.edge, c.rule)); got != c.want {
			t.Errorf("%+v: it warns: %t", c, got)
		}
	}
}

func TestASliverIsFoundOnItsOwnLevel(t *testing.T) {
	const building = `
version: 1
site: {levels: {low: {size: [6, 2], walls: [[2.5, 0, 3.5, 2]]}, top: {size: [6, 2]}}}
lifts: {main: {rect: [0, 0, 1, 2], levels: [low, top]}}
regions: {hall: {level: low, rect: [0, 0, 2, 2]}, near: {level: top, rect: [0, 0, %g, 2]}, far: {level: top, rect: [%g, 0, 6, 2]}}
robots: {a: {level: low, start: [1.6, 1], guarantee: ["G (at(self, hall) | at(self, near) | at(self, far))"]}}`
	// In the second, only a ride leads from hall to near, though on one floor their borders would be 4 cm apart.
	for edges, want := range map[[2]float64]bool{{3, 3.04}: true, {1.96, 1.96}: false} {
		if got := warns(t, check.Seam, fmt.Sprintf(building, edges[0], edges[1])); got != want {
			t.Errorf("with borders at %v it warns: %t", edges, got)
		}
	}
}
