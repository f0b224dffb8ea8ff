package fleetfile_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

func TestFaultsInABuildingAreExplained(t *testing.T) {
	example := regexp.MustCompile("(?s)```yaml\n(.*?)\n```").FindStringSubmatch(read(t, "../../docs/buildings.md"))[1]
	same(t, parse(t, example).LevelNames(), []string{"ground", "first"})
	for _, c := range [][3]string{
		{"level: first", "level: frist", `there is no level "frist"; did you mean "first"?`},
		{"[ground, first]", "[ground]", "a lift needs two levels or more"},
		{"[ground, first]", "[first, first]", "empty or repeated"},
		{"first: {size: [9, 5]}", "first: {size: [7, 5]}", `the middle of lift "main" is not free floor on level "first"`},
		{"first: {size: [9, 5]}", "first: {}", "add one of size, map"},
		{"  levels: ", "  size: [9, 5]\n  levels: ", "do not go together"},
		{"  levels: ", "  walls: []\n  levels: ", "a site with levels has no other keys"},
		{"[3.1, 1, 3.1, 2]", "[3.1, 1, 3.1, 1]", "its width is 0 m"},
		{"[3.1, 1, 3.1, 2]", "[31, 1, 31, 2]", "off the floor"},
		{"seconds: 3", "facility: a.b", "cannot name a facility"},
		{"pharmacy:", "main:", "names both a door and a lift"},
		{"ward:", "lift main:", "rename the region"},
		{"[1.5, 1.5]", "[3.1, 1.5]", "starts in door"},
		{"[1.5, 1.5]", "[8, 2.5]", "starts in lift"},
		{"robots:", "simulation: {faults: [{at: 0, for: 1, jam: mian}]}\nrobots:", `did you mean "main"?`},
	} {
		if line, _ := refused(t, strings.Replace(example, c[0], c[1], 1), c[2]); line == 0 {
			t.Errorf("%q has no line", c[2])
		}
	}
}

func TestAFleetWithOneLevelIsStoredWithoutABuilding(t *testing.T) {
	data, err := json.Marshal(parse(t, "{version: 1, site: {size: [3, 3]}, regions: {r: {circle: [1, 1, 1]}}, robots: {a: {start: [1, 1]}}}"))
	if err != nil || regexp.MustCompile(`building|level`).Match(data) {
		t.Errorf("%s, %v", data, err)
	}
}

func TestAnOpenRMFBuildingFurnishesTheFleet(t *testing.T) {
	folder := t.TempDir()
	drawn := strings.NewReplacer(
		"archive,", "post room,",
		"      - [30, 60, 0, post room, {is_charger: [4, true]}]\n",
		"      - [30, 60, 0, post room, {is_charger: [4, true]}]\n      - [30, 30, 0, post room_2]\n      - [180, 60, 0, cabin]\n      - [80, 60, 0, wall]\n",
	).Replace(read(t, "../../internal/rmf/testdata/annex.building.yaml"))
	if err := os.WriteFile(filepath.Join(folder, "annex.building.yaml"), []byte(drawn), 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := fleetfile.Parse(filepath.Join(folder, "fleet.yaml"), []byte(`version: 1
site: {building: annex.building.yaml}
regions: {post room_2: {level: loft, circle: [3, -3, 1]}}
robots: {a: {start: [1.5, -3]}}
`))
	if err != nil {
		t.Fatal(err)
	}
	var regions []string
	for _, r := range f.Site.Regions {
		regions = append(regions, r.Name+" on "+r.Level)
	}
	same(t, regions, []string{"post room on ground", "post room_2 on loft", "post room_3 on loft"})
	same(t, []any{f.Site.Regions[0].Charger, len(f.Building.Doors), f.Building.Doors[0].Name, f.Building.Lifts[0].Levels}, []any{true, 1, "hall", []string{"ground", "loft"}})
	for _, unused := range []string{"furniture", "named places in lifts (1)", "not on free floor (1)"} {
		if !strings.Contains(strings.Join(f.Unused, "\n"), unused) {
			t.Errorf("%q is not among %q", unused, f.Unused)
		}
	}
}
