package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

const room = `version: 1
site: {size: [8, 2]}
regions:
  "<a & b>": {rect: [0, 0, 4.01, 2]}
  east: {rect: [2.99, 0, 8, 2]}
visitors: {guest: {radius: 0.2, speed: 1}}
robots: {r: {start: [1, 1]}}
simulation:
  paths: [{visitor: guest, points: [[1, 7, 1], [2, 7, 1.5]]}]
`

func parse(t *testing.T, text string) *fleet.Fleet {
	t.Helper()
	f, err := fleetfile.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// record slides every robot along at a velocity for five seconds.
func record(t *testing.T, f *fleet.Fleet, velocity site.Point) *Recording {
	t.Helper()
	w, err := world.New(f)
	if err != nil {
		t.Fatal(err)
	}
	r := NewRecording(f)
	for ; w.Time() <= 5; w.Step() {
		for i, robot := range w.Robots {
			at := f.Robots[i].Start.Point().Add(velocity.Scale(w.Time()))
			robot.Pose.X, robot.Pose.Y = at.X, at.Y
		}
		r.Add(w)
		if t := w.Time(); t <= 1 || t >= 3 {
			r.Decided(w.Robots[0].Name, events.Decision{Beliefs: []events.Belief{{Move: events.Move{Agent: "guest", Region: "east"}, P: min(t/4, 0.75)}}})
		}
	}
	return r
}

func render(t *testing.T, f Figure) image.Image {
	t.Helper()
	var file bytes.Buffer
	if err := f.Write(&file, PNG); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// extent bounds the pixels of about a colour.
func extent(img image.Image, want color.NRGBA) (found image.Rectangle) {
	near := func(a uint32, b uint8) bool { return math.Abs(float64(a>>8)-float64(b)) < 6 }
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if r, g, b, _ := img.At(x, y).RGBA(); near(r, want.R) && near(g, want.G) && near(b, want.B) {
				found = found.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return found
}

func TestRecordingKeepsStaysAndBeliefs(t *testing.T) {
	r := record(t, parse(t, room), site.Point{X: 1})
	want := []stay{{0, 2, []string{"<a & b>"}}, {2, 3.05, []string{"<a & b>", "east"}}, {3.05, 5, []string{"east"}}}
	if got := r.rows[0].stays; !reflect.DeepEqual(got, want) {
		t.Errorf("the robot: got %v, want %v", got, want)
	}
	if got, want := r.rows[1].stays, []stay{{0, 1, nil}, {1, 2.05, []string{"east"}}, {2.05, 5, nil}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the guest: got %v, want %v", got, want)
	}
	if runs := r.beliefs[0].runs; len(runs) != 2 || len(runs[0]) != 21 || !reflect.DeepEqual(runs[1], []sample{{3, 0.75}, {5, 0.75}}) {
		t.Errorf("want a ramp, a gap and a level line, got %v", runs)
	}
}

func TestRedIsForBrokenRulesAlone(t *testing.T) {
	r := record(t, parse(t, room), site.Point{X: 1})
	if got := extent(render(t, r.Figure()), red); !got.Empty() {
		t.Errorf("a clean run has red at %v", got)
	}
	r.Finish(sim.Result{Broken: []sim.Breach{{At: 2, Breach: events.Breach{Robot: "r", Rule: "G p", Seconds: 1}}}})

	// The robot was between 3 and 4 m of the 8, and it was from 2 to 3 s of the 5.
	paths, regions := r.Paths(), r.Regions()
	for _, test := range []struct {
		panel      *Panel
		low, high  float64
		start, end color.NRGBA
	}{{paths, 3.0 / 8, 4.0 / 8, solid, solid}, {regions, 2.0 / 5, 3.0 / 5, regionColour(0), regionColour(1)}} {
		test.panel.key, test.panel.Heading = nil, ""
		test.panel.HideAxes()
		test.panel.X.Label.Text, test.panel.Y.Label.Text = "", ""
		img := render(t, Figure{Width: 600, Height: 200, Draw: test.panel.Draw})
		left, right, marked := extent(img, test.start).Min.X, extent(img, test.end).Max.X, extent(img, red)
		low, high := float64(marked.Min.X-left)/float64(right-left), float64(marked.Max.X-left)/float64(right-left)
		if math.Abs(low-test.low) > 0.02 || math.Abs(high-test.high) > 0.02 {
			t.Errorf("red from %.3f to %.3f of the width, want %.3f to %.3f", low, high, test.low, test.high)
		}
	}
}

func TestMapIsToScaleOnAnyCanvas(t *testing.T) {
	panel := record(t, parse(t, room), site.Point{}).Paths()
	panel.key, panel.Heading = nil, ""
	for _, f := range []Figure{{400, 400, panel.Draw}, {900, 150, panel.Draw}} {
		img := render(t, f)
		floor := extent(img, color.NRGBA{210, 230, 248, 255}) // the first region, faded
		if got := float64(floor.Dx()) / float64(floor.Dy()); math.Abs(got-1.5) > 0.06 {
			t.Errorf("on %v by %v, 3 m by 2 is drawn as %.2f to 1", f.Width, f.Height, got)
		}
	}
}

func TestTurnedGridIsReadWhereTheSiteHasIt(t *testing.T) {
	grid := &site.Grid{Width: 3, Height: 2, Resolution: 0.5, Origin: site.Pose{X: 2, Y: -1, Yaw: 0.7}, Cells: []site.Cell{0, 1, 0, 0, 0, 2}}
	s, err := site.New(site.Layout{Grid: grid})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 900 {
		p := site.Point{X: 1 + float64(i%30)/11, Y: -1.13 + float64(i/30)/11}
		if free := cells(grid)(p) == site.Free; free != (s.Physical(p) > 0) {
			t.Fatalf("at %v free is %v", p, free)
		}
	}
}

func TestRowsAreInCountingOrder(t *testing.T) {
	r := record(t, parse(t, "version: 1\nsite: {size: [8, 2]}\nregions: {west: {rect: [0, 0, 2, 2]}}\n"+
		"robots: {r10: {start: [1, 1]}, r2: {start: [3, 1]}, ada: {start: [5, 1]}}"), site.Point{})
	var got []string
	for _, row := range r.rows {
		got = append(got, fmt.Sprint(row.label, row.stays[0].in))
	}
	if want := []string{"ada[]", "r2[]", "r10[west]"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestANameKeepsOffItsPath(t *testing.T) {
	for _, velocity := range []site.Point{{Y: 0.15}, {Y: -0.15}, {X: 0.15}} {
		r := record(t, parse(t, "version: 1\nsite: {size: [2, 2]}\nrobots: {robot: {start: [1, 1]}}"), velocity)
		var page recorder.Canvas
		r.Paths().Draw(draw.NewCanvas(&page, 300, 300))
		var path []vg.Point
		var name *recorder.FillString
		for _, action := range page.Actions {
			if line, ok := action.(*recorder.Stroke); ok && len(line.Path) > 10 {
				for _, part := range line.Path {
					path = append(path, part.Pos)
				}
			} else if words, ok := action.(*recorder.FillString); ok && words.String == "robot" {
				name = words
			}
		}
		if name == nil || path == nil {
			t.Fatalf("going %v: the name is %v, and the path %v", velocity, name, path)
		}
		for _, at := range path {
			if in := at.Sub(name.Point); in.X > 0 && in.X < lettering(9, ink).Width("robot") && in.Y > 0 && in.Y < 9 {
				t.Errorf("going %v: the path crosses the name at %v", velocity, at)
			}
		}
	}
}

func TestEverySizeMakesAValidPicture(t *testing.T) {
	crowded := "version: 1\nsite: {size: [30, 30]}\nrobots:\n"
	for i := range 100 {
		crowded += fmt.Sprintf("  r%d: {start: [%d, %d]}\n", i, 1+i%10*2, 1+i/10*2)
	}
	road := "version: 1\nsite: {size: [10, 2000]}\nrobots: {ego: {start: [8, 500]}}\n"
	for text, want := range map[string]string{room: "<a & b>", crowded: "r99", road: "not to scale"} {
		figure := record(t, parse(t, text), site.Point{Y: 0.1}).Figure()
		var file bytes.Buffer
		if err := figure.Write(&file, SVG); err != nil {
			t.Fatal(err)
		}
		var words strings.Builder
		for decoder := xml.NewDecoder(bytes.NewReader(file.Bytes())); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			if text, ok := token.(xml.CharData); ok {
				words.Write(text)
			}
		}
		if !strings.Contains(words.String(), want) || bytes.Contains(file.Bytes(), []byte("NaN")) || !bytes.Contains(file.Bytes(), []byte("sans-serif")) || figure.Height > 2*figure.Width {
			t.Errorf("the picture with %q is %v high and says %q", want, figure.Height, strings.Fields(words.String()))
		}
	}
}
