package check_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
)

func unreachable(t *testing.T, text string) []string {
	t.Helper()
	report, err := check.Fleet(parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, f := range report.Findings {
		if f.Kind == check.Unreachable {
			found = append(found, fmt.Sprint(f.Robots, f.Regions))
		}
	}
	return found
}

func TestADoorAdmitsOnlyTheModelsThatFit(t *testing.T) {
	got := unreachable(t, `
version: 1
site: {size: [8, 4], walls: [[4, 0, 4.2, 1.6], [4, 2.3, 4.2, 4]]}
models: {tug: {radius: 0.45, speed: 1, turn: 1, acceleration: 1}}
regions: {near: {circle: [1, 3, 0.4]}, far: {circle: [7, 2, 0.4]}}
robots: {small: {start: [1, 1]}, large: {start: [2.5, 1], model: tug}}`)
	if want := []string{"[large] [far]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAOneWayRegionWithNoWayBackIsNamed(t *testing.T) {
	got := unreachable(t, `
version: 1
site: {size: [9, 2]}
regions: {west: {circle: [1, 1, 0.3]}, ramp: {rect: [3, 0, 6, 2], direction: 0}, east: {circle: [8, 1, 0.3]}}
robots: {before: {start: [2, 1]}, beyond: {start: [7, 1]}}`)
	if want := []string{"[before] [east ramp]", "[beyond] [ramp west]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
