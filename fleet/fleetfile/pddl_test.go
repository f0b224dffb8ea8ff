package fleetfile_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

func TestFaultsAboutPDDLNameTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"domain: parcel-domain", "domain: none", "parcel.yaml:15:11: "},
		{"(:action put", "(:durative-action put", "parcel-domain.pddl:15:5: unknown part of an action"},
		{"parcel - item", "a b c d e f g h parcel - item", ""},
		{"(:init", "(:init (lies nothing shelf)", "parcel-problem.pddl:4:"},
		{"    pick: {", "    Pick: {}\n    pick: {", "pick is listed twice"},
		{"(:init", strings.Repeat(" ", 128<<10) + "(:init", "limit of 128 KiB"},
		{"    pick: {", "    pock: {", `did you mean "pick"`},
		{"put: {by: porter, argument: 2}", "put: {by: porter, argument: 3}", "put has no argument 3"},
		{"put: {by: porter, argument: 2}", "put: {by: porter, argument: 1}", `there is no region "parcel"`},
		{"{by: operator}", "{by: operator, at: porch}", "is in no region"},
		{"F ajar(door)", "F ajar(dor)", `did you mean "ajar(door)"`},
		{"F ajar(door)", "F open(door)", "only its own robot's actions"},
		{"at: 10", "after: 10", "needs a time of its own"},
		{"with: holding(parcel)", "with: held(parcel)", `there is no fact "held(parcel)"`},
	} {
		folder := t.TempDir()
		for _, name := range []string{"parcel.yaml", "parcel-domain.pddl", "parcel-problem.pddl"} {
			text := strings.Replace(read(t, "../../examples/"+name), c.old, c.new, 1)
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		_, err := fleetfile.Load(filepath.Join(folder, "parcel.yaml"))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
}
