package fleetfile_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/site"
)

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parse(t testing.TB, text string) *fleet.Fleet {
	t.Helper()
	f, err := fleetfile.Parse("fleet.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// edited returns testdata/whole.yaml with one piece of text replaced.
func edited(t testing.TB, from, to string) string {
	t.Helper()
	text := read(t, "testdata/whole.yaml")
	if strings.Count(text, from) != 1 {
		t.Fatalf("%q is not in the file exactly once", from)
	}
	return strings.Replace(text, from, to, 1)
}

func same(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		g, _ := json.Marshal(got)
		w, _ := json.Marshal(want)
		t.Errorf("\n got %s\nwant %s", g, w)
	}
}

func xy(x, y float64) site.Point { return site.Point{X: x, Y: y} }

func TestEveryKey(t *testing.T) {
	config := fleet.Config{
		Site: site.Layout{
			Size:  new(xy(12, 6)),
			Walls: []site.Rect{{Min: xy(6, 0), Max: xy(6.2, 2)}},
			Regions: []site.Region{
				{Name: "charger", Shape: site.Shape{Circle: &site.Circle{Centre: xy(1, 1), Radius: 0.4}}, Exclusive: true},
				{Name: "hall", Shape: site.Shape{Polygon: []site.Point{xy(0, 2), xy(8, 2), xy(8, 6)}}},
				{Name: "ward", Shape: site.Shape{Rect: &site.Rect{Min: xy(8, 3), Max: xy(12, 6)}}},
			},
		},
		Visitors: []fleet.Visitor{{Name: "nurse", Radius: 0.25, Speed: 1.5}},
		Signals:  []fleet.Signal{{Name: "alarm", By: "operator"}, {Name: "knock", By: "porter", From: []string{"hall"}}},
		Robots: []fleet.Robot{{Name: "mop", Model: "turtlebot4", Start: site.Pose{X: 3, Y: 1}}, {
			Name: "porter", Model: "turtlebot4", Start: site.Pose{X: 1, Y: 1, Yaw: 1.5}, Strict: true, Dock: "charger",
			Assume: []fleet.Rule{{Text: "G (knock -> F !at(nurse, ward))", Line: 21}},
			Guarantee: []fleet.Rule{
				{Text: "G !(at(self, ward) & at(nurse, ward))", Line: 23},
				{Text: "G (alarm -> F at(self, charger))", Line: 24},
			},
		}},
		Tuning: fleet.Tuning{Controller: "mpc", Horizon: 30, Threshold: 0.1},
	}
	simulation := fleet.Simulation{
		Duration: 120, Noise: 0.01, Latency: 0.05,
		Orders: []fleet.Order{
			{At: 1, Robot: "porter", Visit: []string{"ward", "charger"}, Dwell: 2, Priority: 3},
			{Visit: []string{"hall"}},
		},
		Paths:     []fleet.Path{{Visitor: "nurse", Points: []fleet.Waypoint{{T: 0, Point: xy(10, 5)}, {T: 8, Point: xy(4, 3)}}}},
		Obstacles: []site.Rect{{Min: xy(4, 4), Max: xy(4.5, 4.5)}},
		Faults:    []fleet.Fault{{At: 10, For: 5, Cut: "mop"}, {At: 20, For: 3, Kill: "broker"}},
		Signals:   []fleet.Switch{{At: 5, Signal: "alarm", On: true}, {At: 9, Signal: "alarm"}},
	}
	got, err := fleetfile.Load("testdata/whole.yaml")
	if err != nil {
		t.Fatal(err)
	}
	same(t, got, &fleet.Fleet{Name: "testdata/whole.yaml", Config: config, Simulation: simulation})
}

func TestDefaults(t *testing.T) {
	f := parse(t, "version: 1\nsite: {size: [2, 2]}\nrobots: {r1: {start: [1, 1]}}\nregions:\nsimulation:\n  orders:\n")
	same(t, f.Tuning, fleet.Tuning{Controller: "contingency", Threshold: 0.25})
	same(t, f.Simulation, fleet.Simulation{Duration: 600})
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean := read(t, "testdata/whole.yaml")
	utf16 := func(order unicode.Endianness) string {
		text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"byte-order mark":      "\ufeff" + clean,
		"UTF-16LE":             utf16(unicode.LittleEndian),
		"UTF-16BE":             utf16(unicode.BigEndian),
		"CRLF":                 strings.ReplaceAll(clean, "\n", "\r\n"),
		"trailing spaces":      strings.ReplaceAll(clean, "\n", "  \n"),
		"trailing tabs":        strings.ReplaceAll(clean, "\n", " \t\n"),
		"comments":             strings.ReplaceAll(clean, "\n", " # it's [a]: note\n"),
		"no last newline":      strings.TrimSpace(clean),
		"document markers":     "--- " + clean + "...\n",
		"no spaces in lists":   edited(t, "[1, 1, 1.5]", "[1,1,1.5]"),
		"corners in pairs":     edited(t, "[8, 3, 12, 6]", "[8,3, 12,6]"),
		"exponent":             edited(t, "threshold: 0.1", "threshold: 1e-1"),
		"bare point":           edited(t, "threshold: 0.1", "threshold: +.1"),
		"leading zero":         edited(t, "horizon: 30", "horizon: 030"),
		"whole float":          edited(t, "horizon: 30", "horizon: 30.0"),
		"yes":                  edited(t, "strict: true", "strict: Yes"),
		"standard tag":         edited(t, "duration: 120", "duration: !!float 120"),
		"one rule, no list":    edited(t, `["G (knock -> F !at(nurse, ward))"]`, `G (knock -> F !at(nurse, ward))`),
		"one region, no list":  edited(t, "from: [hall]", "from: hall"),
		"unindented list":      edited(t, "    - {at: 10, cut: mop, for: 5}\n    - {", "  - {at: 10, cut: mop, for: 5}\n  - {"),
		"list over many lines": edited(t, "[[0, 10, 5], [8, 4, 3]]", "[[0, 10,\n        5], [8, 4, 3],\n      ]"),
		"alias":                edited(t, "set: alarm}, {at: 9, clear: alarm", "set: &a alarm}, {at: 9, clear: *a"),
	} {
		t.Run(name, func(t *testing.T) { same(t, parse(t, text), parse(t, clean)) })
	}
}

func TestMergeKeys(t *testing.T) {
	f := parse(t, `
version: 1
site: {size: [9, 9]}
regions: {a: {rect: [0, 0, 1, 1]}, b: {rect: [1, 1, 2, 2]}}
robots:
  r1: &careful
    start: [1, 1]
    strict: true
    dock: a
  r2: &other {start: [2, 2], dock: b}
  r3:
    start: [3, 3]
    <<: *careful
  r4: {<<: [*other, *careful], start: [4, 4]}
`)
	same(t, f.Robots[2:], []fleet.Robot{
		{Name: "r3", Model: "turtlebot4", Start: site.Pose{X: 3, Y: 3}, Strict: true, Dock: "a"},
		{Name: "r4", Model: "turtlebot4", Start: site.Pose{X: 4, Y: 4}, Strict: true, Dock: "b"},
	})
}

func TestRegionNamesStayAsSpelt(t *testing.T) {
	for _, name := range []string{"no", "On", "007", "1e3", "1.10", "Loading Bay 2", "Küche", "倉庫", "склад", "a.b", "it's"} {
		f := parse(t, strings.ReplaceAll(`
version: 1
site: {size: [4, 4]}
regions:
  NAME: {rect: [0, 0, 1, 1]}
robots:
  r1:
    start: [2, 2]
    guarantee: G F at(self, "NAME")
simulation: {orders: [{visit: NAME}]}`, "NAME", name))
		same(t, []string{f.Site.Regions[0].Name, f.Simulation.Orders[0].Visit[0]}, []string{name, name})
	}
}

func TestMaps(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "étage 2")
	if err := os.MkdirAll(filepath.Join(folder, "my maps"), 0o755); err != nil {
		t.Fatal(err)
	}
	nav2 := "image: %s\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n"
	for name, text := range map[string]string{
		"rooms.map":  "type octile\nheight 2\nwidth 3\nmap\n..@\n...\n",
		"floor.yaml": fmt.Sprintf(nav2, "floor.pgm"),
		"floor.pgm":  "P2 3 2 255\n255 255 0\n255 255 255\n",
		"mask.yaml":  fmt.Sprintf(nav2, "mask.pgm"),
		"mask.pgm":   "P2 3 2 255\n0 255 255\n255 255 255\n",
		"bad.map":    "type octile\nheight two\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, "my maps", name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for floor, fault := range map[string]string{
		"map: my maps/rooms.map, cell: 1":                     "",
		"map: my maps/floor.yaml":                             "",
		`map: my maps\floor.yaml`:                             "",
		`map: '.\my maps\floor.yaml'`:                         "",
		"map: '" + folder + "/my maps/floor.yaml'":            "",
		"map: my maps/floor.yaml, keepout: my maps/mask.yaml": "r1 starts in a keep-out area",
		"map: my maps/floor.yaml, keepout: my maps/rooms.map": "must be a Nav2 map",
		"map: my maps/floor.yaml, cell: 1":                    "fleet.yaml:2:39: only a MovingAI map",
		"map: my maps/rooms.map":                              "add cell",
		"map: my maps/rooms.map, cell: 0":                     "cell is 0 m",
		"map: my maps/bad.map, cell: 1":                       "bad.map:2",
		"map: gone.yaml":                                      "fleet.yaml:2:13: " + filepath.Join(folder, "gone.yaml"),
		`map: "my maps\floor.yaml"`:                           "use single quotes",
		`map: "my maps\mask.yaml"`:                            "use single quotes",
	} {
		text := "version: 1\nsite: {" + floor + "}\nrobots: {r1: {start: [0.5, 1.5]}}"
		f, err := fleetfile.Parse(filepath.Join(folder, "fleet.yaml"), []byte(text))
		switch {
		case fault == "" && err == nil:
			same(t, f.Site.Grid.Cells, []site.Cell{site.Free, site.Free, site.Free, site.Free, site.Free, site.Occupied})
		case fault == "" || err == nil || !strings.Contains(err.Error(), fault):
			t.Errorf("%s: got %v, want %q", floor, err, fault)
		}
	}
}

// BenchmarkParse shows that time and memory grow in step with the fleet.
func BenchmarkParse(b *testing.B) {
	for _, robots := range []int{100, 1000} {
		var regions, starts, orders strings.Builder
		for i := range robots {
			x, y := 1+i%40, 1+i/40
			fmt.Fprintf(&starts, "  r%d:\n    start: [%d, %d, 0]\n    guarantee: ['G F at(self, g%[1]d-0)']\n", i, x, y)
			for j := range 3 {
				fmt.Fprintf(&regions, "  g%d-%d:\n    circle: [%d.%[2]d, %[4]d, 0.25]\n", i, j, x, y)
				fmt.Fprintf(&orders, "  - {at: 0, robot: r%d, visit: g%[1]d-%d, dwell: 1}\n", i, j)
			}
		}
		text := fmt.Sprintf("version: 1\nsite: {size: [42, 27]}\nregions:\n%srobots:\n%ssimulation:\n  orders:\n%s", &regions, &starts, &orders)
		b.Run(fmt.Sprint(robots, " robots"), func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				parse(b, text)
			}
		})
	}
}
