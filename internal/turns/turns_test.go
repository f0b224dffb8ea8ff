package turns_test

import (
	"fmt"
	"strings"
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
	const apart = "lab lab -;"
	for rule, want := range map[string]string{
		"G !(at(self, lab) & at(b, lab))":                      apart,
		"G (at(b, lab) -> !at(a, lab))":                        apart,
		"!F (at(b, lab) & at(self, lab))":                      apart,
		"G !(at(self, lab) & at(b, lab)) & G F at(self, lift)": apart,
		"G (at(self, lab) -> !at(b, lab) & !at(c, lab))":       apart + "lab - lab;",
		"G !(at(self, lab) & at(b, lift))":                     "lab lift -;",
		"G (at(b, lab) -> F !at(self, lab))":                   "",
		"G (at(b, lab) -> X !at(self, lab))":                   "",
		"G !(at(self, lab) | at(b, lab))":                      "",
		"F G !(at(self, lab) & at(b, lab))":                    "",
		"G !(at(c, lab) & at(b, lab))":                         "",
		"G !(at(self, lab) & at(person, lab))":                 "",
		"G !(at(self, lab) & at(b, lab) & at(c, lab))":         "",
	} {
		file, err := fleetfile.Parse("hall.yaml", fmt.Appendf(nil, hall, rule))
		if err != nil {
			t.Fatal(err)
		}
		floor, err := site.New(file.Site)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, zone := range turns.Zones(file.Config, floor) {
			names := []string{"-", "-", "-"}
			for i, robot := range []string{"a", "b", "c"} {
				if region := zone.RegionOf(robot); region != nil {
					names[i] = region.Name
				}
			}
			got += strings.Join(names, " ") + ";"
		}
		if want = "lift lift lift;" + want; got != want {
			t.Errorf("%s: got %q, want %q", rule, got, want)
		}
	}
}
