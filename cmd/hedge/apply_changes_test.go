package main

import (
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

func TestChangesNameWhatDiffers(t *testing.T) {
	config := func(text string) fleet.Config {
		f, err := fleetfile.Parse("fleet.yaml", []byte("version: 1\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		return f.Config
	}
	got, err := changes(config(`site: {size: [6, 4]}
regions: {lab: {rect: [4, 0, 6, 4]}, old: {circle: [1, 3, 0.3]}}
robots: {ada: {start: [1, 1], guarantee: "G F at(self, lab)"}}`), config(`site: {size: [6, 4], walls: [[3, 0, 3.1, 1]]}
regions: {lab: {rect: [4, 1, 6, 4], speed: 0.2}}
# The rule moves down a line.
robots: {ada: {start: [1, 1], guarantee: "G F at(self, lab)"}, bo: {start: [2, 2]}}`))
	if want := []string{`adds robot "bo"`, "adds the walls", `changes region "lab": rect, speed`, `removes region "old"`}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
