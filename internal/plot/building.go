package plot

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

var (
	doorColour  = color.NRGBA{R: 0xb0, G: 0x5a, B: 0x10, A: 0xff}
	cabinColour = color.NRGBA{R: 0x55, G: 0x4a, B: 0xa8, A: 0xff}
)

// cabin is a lift's cabin as a region, to be drawn and named like one.
func cabin(l fleet.Lift) site.Region { return site.Region{Name: l.Name, Shape: l.Cabin} }

// Fixtures is the doors and the cabins of one level.
type Fixtures struct {
	Doors  []fleet.Door
	Cabins []site.Region
}

// FixturesOn picks out a level's.
func FixturesOn(c fleet.Config, level string) (f Fixtures) {
	for _, d := range c.Building.Doors {
		if c.Level(d.Level) == level {
			f.Doors = append(f.Doors, d)
		}
	}
	for _, l := range c.Building.Lifts {
		if slices.Contains(l.Levels, level) {
			f.Cabins = append(f.Cabins, cabin(l))
		}
	}
	return f
}

func (f Fixtures) draw(v view) {
	for _, c := range f.Cabins {
		v.fill(fade(cabinColour, 0.2), c.Shape)
		v.StrokeLines(stroke(cabinColour, 1.2), v.ClipLinesXY(closed(v.outline(c.Shape)))...)
	}
	for _, d := range f.Doors {
		v.StrokeLines(stroke(doorColour, 2.5), v.ClipLinesXY(v.points([]site.Point{d.From, d.To}))...)
	}
}

func (f Fixtures) explain(p *Panel) {
	if len(f.Doors) > 0 {
		p.explainLine("door", stroke(doorColour, 2.5))
	}
	if len(f.Cabins) > 0 {
		p.explainArea("lift", fade(cabinColour, 0.2))
	}
}

// onLevel adds a level's name to a heading, on a site that has several.
func onLevel(heading, level string) string {
	if level == "" {
		return heading
	}
	return heading + " on " + level
}

// levelsFigure has a map for each level, over the panels that follow time.
func (r *Recording) levelsFigure() Figure {
	const width, margin, axisWidth, highestMap, columns = 900, 16, 34, 420, 2
	const mapWidth = (width - 3*margin) / columns
	var parts []Figure
	for levels := range slices.Chunk(r.fleet.LevelNames(), columns) {
		var panels []*Panel
		var height vg.Length
		for _, level := range levels {
			p := r.pathsOn(level)
			aspect := vg.Length((p.Y.Max - p.Y.Min) / (p.X.Max - p.X.Min))
			if !p.toScale {
				aspect = 0.3
			}
			panels, height = append(panels, p), max(height, p.heightFor(mapWidth, min(highestMap, aspect*(mapWidth-axisWidth))))
		}
		parts = append(parts, Grid(width, height+2*margin, columns, panels...))
	}
	add := func(p *Panel, height vg.Length) {
		parts = append(parts, Grid(width, p.heightFor(width-2*margin, height)+2*margin, 1, p))
	}
	add(r.Regions(), r.rowHeight()*vg.Length(len(r.rows)))
	if len(r.beliefs) > 0 {
		add(r.Beliefs(), 130)
	}
	return Stack(parts...)
}
