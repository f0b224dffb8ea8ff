package rmf

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

func annex(t testing.TB) string {
	text, err := os.ReadFile("testdata/annex.building.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func draw(t *testing.T, text string) (*Building, []*site.Site) {
	t.Helper()
	b, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	var sites []*site.Site
	for _, level := range b.Levels {
		grid, err := b.Grid(level)
		if err != nil {
			t.Fatal(err)
		}
		s, err := site.New(site.Layout{Grid: grid})
		if err != nil {
			t.Fatal(err)
		}
		sites = append(sites, s)
	}
	return b, sites
}

func TestLevelsAreScaledTurnedAndSortedByElevation(t *testing.T) {
	b, _ := draw(t, annex(t))
	ground, loft := b.Levels[0].Places[0], b.Levels[1].Places[0]
	if ground.Name != "post room" || !ground.Charger || ground.At.Dist(site.Point{X: 1.5, Y: -3}) > 1e-9 {
		t.Errorf("the ground has %+v", ground)
	}
	if loft.Name != "archive" || loft.Charger || loft.At.Dist(site.Point{X: 2, Y: -3}) > 1e-9 {
		t.Errorf("the loft has %+v", loft)
	}
	if lift := b.Lifts[0]; !slices.Equal(lift.Levels, []string{"ground", "loft"}) || lift.Centre.Point().Dist(site.Point{X: 9, Y: -3}) > 1e-9 {
		t.Errorf("the lift is %+v", lift)
	}
	if unused := strings.Join(b.Unused, "; "); !strings.Contains(unused, "furniture") || !strings.Contains(unused, "doors that nothing can open (1)") {
		t.Errorf("unused are: %s", unused)
	}
}

func TestALevelIsFreeWhereARobotCouldDrive(t *testing.T) {
	_, sites := draw(t, annex(t))
	for _, c := range []struct {
		what  string
		level int
		x, y  float64
		free  bool
	}{
		{"a door", 0, 4, -1.5, true},
		{"a wall", 0, 4, -3, false},
		{"a door that nothing opens", 0, 4, -4.5, false},
		{"beyond the floor's edge", 0, -0.5, -3, false},
		{"the cabin", 1, 9, -3, true},
		{"the gap between the floor and the shaft", 1, 7.9, -3, true},
		{"the cabin's side", 0, 9, -1.95, false},
	} {
		if clearance := sites[c.level].Clearance(site.Point{X: c.x, Y: c.y}); c.free && clearance < 0.4 || !c.free && clearance > 0 {
			t.Errorf("%s has a clearance of %.2f m", c.what, clearance)
		}
	}
}

func TestLanesAloneMakeAFloorAndSlantedWallsAreWhollySolid(t *testing.T) {
	const head = "coordinate_system: cartesian_meters\nlevels: {only: {vertices: [[0, 0], [7, 3], [0, 3], [7, 0]], "
	if _, sites := draw(t, head+"lanes: [[0, 1]]}}"); sites[0].Clearance(site.Point{X: 3.5, Y: 1.5}) < 0.7 || sites[0].Clearance(site.Point{X: 0, Y: 3}) > 0 {
		t.Error("the floor is not along the lane")
	}
	b, sites := draw(t, head+"walls: [[0, 1]]}}")
	box := b.Levels[0].Walls[0].box(wallThickness)
	for share := 0.0; share < 1; share += 0.001 {
		if face := box[0].Lerp(box[1], share); sites[0].Clearance(face) > 1e-6 {
			t.Fatalf("the wall's face at %v is free", face)
		}
	}
	if sites[0].Clearance(site.Point{X: 1, Y: 2.5}) <= 0 {
		t.Error("there is no floor beside the wall")
	}
}

func TestFaultsNameTheirLineAndAMend(t *testing.T) {
	for _, c := range []struct {
		from, to, want string
		line           int
	}{
		{"[6, 7, {}]", "[6, 70, {}]", "no vertex 70", 33},
		{"name: annex", "coordinate_system: wgs84", "not supported", 2},
		{"width: 2\n", "width: 0\n", "the cabin is 0 by 2", 38},
		{"[80, 20, 0", "[80, twenty, 0", "expected a number", 27},
		{"level_name: ground", "level_name: cellar", `no level "cellar"`, 3},
	} {
		_, err := parse(strings.Replace(annex(t), c.from, c.to, 1))
		if fault, ok := errors.AsType[*input.Error](err); !ok || fault.Line != c.line || fault.Mend == "" || !strings.Contains(fault.Problem, c.want) {
			t.Errorf("%s: got %v, want %q on line %d", c.to, err, c.want, c.line)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(annex(f))
	f.Fuzz(func(t *testing.T, text string) {
		b, err := parse(text)
		if err == nil {
			var grid *site.Grid
			if grid, err = b.Grid(b.Levels[0]); err == nil && len(grid.Cells) != grid.Width*grid.Height {
				t.Errorf("%d cells do not fill %d by %d", len(grid.Cells), grid.Width, grid.Height)
			}
		}
		if fault, ok := errors.AsType[*input.Error](err); err != nil && (!ok || fault.Mend == "") {
			t.Errorf("the error has no mend: %v", err)
		}
	})
}
