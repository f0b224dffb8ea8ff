package check_test

import (
	"reflect"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

func TestALevelIsReachedOnlyByALiftThatTheRobotFits(t *testing.T) {
	f, err := fleetfile.Parse("test.yaml", []byte(`version: 1
site: {levels: {low: {size: [4, 3]}, mid: {size: [4, 3]}, top: {size: [4, 3]}}}
lifts: {small: {rect: [3, 0, 3.6, 0.6], levels: [low, mid]}}
regions: {ward: {level: mid, circle: [1, 1, 0.3]}, roof: {level: top, circle: [1, 1, 0.3]}}
robots: {slim: {start: [1, 1]}, wide: {start: [1, 2], model: jackal}}
`))
	if err != nil {
		t.Fatal(err)
	}
	report, err := check.Fleet(f)
	unreachable := map[string][]string{}
	for _, finding := range report.Findings {
		for _, robot := range finding.Robots {
			if finding.Kind == check.Unreachable {
				unreachable[robot] = append(unreachable[robot], finding.Regions...)
			}
		}
	}
	if want := (map[string][]string{"slim": {"roof"}, "wide": {"roof", "ward"}}); err != nil || !reflect.DeepEqual(unreachable, want) {
		t.Errorf("%+v, %v", report, err)
	}
}
