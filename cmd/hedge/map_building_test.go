package main

import (
	"encoding/json"
	"os/exec"
	"reflect"
	"testing"
)

func TestMapDescribesABuilding(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "hedge", "map", "--json", "../../internal/rmf/testdata/annex.building.yaml").Output()
	var got buildingSummary
	if err != nil || json.Unmarshal(out, &got) != nil {
		t.Fatalf("%q, %v", out, err)
	}
	want := buildingSummary{
		Levels: []levelSummary{
			{"ground", 0, 3, 2, []placeSummary{{"post room", 1.5, -3}}},
			{"loft", 3.5, 0, 0, []placeSummary{{"archive", 2, -3}}},
		},
		Lifts:  []liftSummary{{"goods", []string{"ground", "loft"}}},
		Unused: []string{"doors that nothing can open (1)", "furniture, which has no size in the file; lidars see it (1)"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %s", out)
	}
}
