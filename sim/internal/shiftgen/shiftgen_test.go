package shiftgen_test

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/context/check"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim/internal/shiftgen"
)

func TestShiftsPassTheCheckBeforeAndAfterTheirChange(t *testing.T) {
	for seed := range uint64(12) {
		for _, text := range []string{shiftgen.Shift(seed), shiftgen.Changed(shiftgen.Shift(seed))} {
			f, err := fleetfile.Parse("shift.yaml", []byte(text))
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if report, err := check.Fleet(f); err != nil || !report.OK() {
				t.Errorf("seed %d: %v, %+v", seed, err, report.Findings)
			}
		}
	}
}

func TestShrinkKeepsOnlyWhatTheFailureNeeds(t *testing.T) {
	short := shiftgen.Shrink(shiftgen.Shift(1), func(text string) bool {
		_, err := fleetfile.Parse("shift.yaml", []byte(text))
		return err == nil && strings.Contains(text, "reference: job1,")
	})
	f, err := fleetfile.Parse("shift.yaml", []byte(short))
	if err != nil {
		t.Fatal(err)
	}
	acts, err := shiftgen.Acts(short)
	if s := f.Simulation; err != nil || len(s.Orders) != 1 || len(f.Robots) != 1 || len(s.Faults)+len(s.Paths)+len(acts) > 0 {
		t.Errorf("%v; more is left than one robot and one order:\n%s", err, short)
	}
}
