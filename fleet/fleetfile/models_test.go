package fleetfile_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/site"
)

const mixed = `version: 1
site: {size: [6, 1.8]}
models:
  tug:
    radius: 0.4
    speed: 1.5
    turn: 1
    acceleration: 1
regions:
  bay: {rect: [4, 0, 6, 1.8], speed: 0.5, heading: 1}
rules:
  guarantee: "G !(at(self, bay) & at(b, bay))"
robots:
  a: {start: [1, 0.9], model: tug, guarantee: "G F at(self, bay)"}
  b: {start: [3, 0.9]}
`

func TestImpossibleModelsAndPlacesAreRefusedAtTheirLine(t *testing.T) {
	for _, c := range []struct {
		from, to, want string
		line           int
	}{
		{"radius: 0.4", "radius: 40", "from 0.1 to 1", 5},
		{"radius: 0.4", "radius: 0.95", "fits nowhere", 5},
		{"speed: 1.5", "speed: 0", "from 0.05 to 2", 6},
		{"acceleration: 1", "acceleration: 0.2", "at least 0.23", 8},
		{"turn: 1", "turn: 1\n    track: 2", "from 0.05 to 0.8", 8},
		{"  tug:", "  car:", "built-in", 4},
		{"model: tug", "model: tub", `did you mean "tug"?`, 14},
		{"speed: 0.5", "speed: 0", "above 0", 10},
		{"heading: 1", "heading: 90", "radians: 1.571", 10},
		{"at(self, bay) &", "at(self, bat) &", `did you mean "bay"?`, 12},
	} {
		if line, _ := refused(t, strings.Replace(mixed, c.from, c.to, 1), c.want); line != c.line {
			t.Errorf("%s is refused at line %d, want %d", c.to, line, c.line)
		}
	}
}

func TestAFleetsRuleGoesToEveryRobotThatItDoesNotName(t *testing.T) {
	f := parse(t, mixed)
	if a, b := f.Robots[0].Guarantee, f.Robots[1].Guarantee; len(a) != 2 || a[1].Line != 12 || len(b) != 0 {
		t.Errorf("a has %v, and b %v", a, b)
	}
}

func TestASpeedMaskLimitsAsNav2ReadsItAlsoFromTheLog(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"mask.pgm":  "P2 3 1 255 255 153 0\n", // The values are 0, 40 and 100.
		"mask.yaml": "{image: mask.pgm, mode: scale, resolution: 2, origin: [0, 0, 0], negate: 0, occupied_thresh: 1, free_thresh: 0}",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for reading, want := range map[string][3]float64{
		"": {2, 1.2, site.LeastSpeed},
		", base: 1, multiplier: -0.005, absolute: true": {2, 0.8, 0.5},
	} {
		text := "version: 1\nsite: {size: [6, 2], speeds: {mask: mask.yaml" + reading + "}}\nrobots: {a: {start: [1, 1]}}"
		f, err := fleetfile.Parse(filepath.Join(dir, "fleet.yaml"), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		stored, _ := json.Marshal(f.Config)
		config, err := fleet.Decode(stored)
		if err != nil {
			t.Fatal(err)
		}
		floor, _ := site.New(config.Site)
		for i, want := range want {
			if got := floor.SpeedLimit(site.Point{X: float64(2*i + 1), Y: 1}, 0.1, 2); math.Abs(got-want) > 1e-9 {
				t.Errorf("with %q, cell %d allows %g, want %g", reading, i, got, want)
			}
		}
	}
}
