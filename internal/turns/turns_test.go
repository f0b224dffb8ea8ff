package turns_test

import (
	"fmt"
	"testing"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

const hall = `
version: 1
site: {size: [6, 3]}
regions: {lab: {rect: [4, 0, 6, 1]}, lift: {rect: [4, 2, 6, 3], exclusive: true}}
visitors: {person: {radius: 0.2, speed: 1}}
robots:
  a: {start: [1, 1], guarantee: [%q]}
  b: {start: [2, 1]}
  c: {start: [3, 1]}
`

func TestARuleMakesAZoneByItsMeaning(t *testing.T) {
	for rule, separates := range map[string]bool{
		"G !(at(self, lab) & at(b, lab))":      true,
		"G (at(b, lab) -> !at(a, lab))":        true,
		"!F (at(b, lab) & at(self, lab))":      true,
		"G (at(b, lab) -> F !at(self, lab))":   false,
		"G (at(b, lab) -> X !at(self, lab))":   false,
		"G !(at(self, lab) | at(b, lab))":      false,
		"F G !(at(self, lab) & at(b, lab))":    false,
		"G !(at(self, lab) & at(b, lift))":     false,
		"G !(at(c, lab) & at(b, lab))":         false,
		"G !(at(self, lab) & at(person, lab))": false,
	} {
		file, err := fleetfile.Parse("hall.yaml", fmt.Appendf(nil, hall, rule))
		if err != nil {
			t.Fatal(err)
		}
		floor, err := site.New(file.Site)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, zone := range turns.Zones(file.Config, floor) {
			got = append(got, fmt.Sprint(zone.Region.Name, " ", zone.Binds("a"), zone.Binds("b"), zone.Binds("c")))
		}
		want := []string{"lift true true true"}
		if separates {
			want = append(want, "lab true true false")
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %q, want %q", rule, got, want)
		}
	}
}
