package plot

import (
	"image"
	"image/color"
	"math"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/site"
)

// view puts points of the floor on a canvas.
type view struct {
	draw.Canvas
	plot        *gonum.Plot
	turned      bool // y runs to the right, and x down
	toScale     bool
	firstColour int    // It is that of the level's first region.
	level       string // Only what happened on it is shown.
}

func (v view) point(p site.Point) vg.Point {
	if v.turned {
		p.X, p.Y = p.Y, p.X
	}
	return vg.Point{X: v.X(v.plot.X.Norm(p.X)), Y: v.Y(v.plot.Y.Norm(p.Y))}
}

func (v view) points(points []site.Point) []vg.Point {
	var placed []vg.Point
	for _, p := range points {
		placed = append(placed, v.point(p))
	}
	return placed
}

func (v view) outline(shape site.Shape) []vg.Point { return v.points(shape.Outline()) }

func (v view) fill(colour color.Color, shape site.Shape) {
	v.FillPolygon(colour, v.ClipPolygonXY(v.outline(shape)))
}

// place is the point of the floor that is those fractions of the way across and down the canvas.
func (v view) place(across, down float64) site.Point {
	x, y := v.plot.X, v.plot.Y
	if v.turned {
		return site.Point{X: y.Min + down*(y.Max-y.Min), Y: x.Min + across*(x.Max-x.Min)}
	}
	return site.Point{X: x.Min + across*(x.Max-x.Min), Y: y.Max - down*(y.Max-y.Min)}
}

// drawFloor draws a site, with obstacles that are not on its map. The cover, from [survey.Cover], may be nil.
func drawFloor(v view, s *site.Site, obstacles []site.Rect, cover *site.Grid) {
	layout := s.Layout()
	if layout.Grid != nil || layout.Keepout != nil || cover != nil {
		v.DrawImage(v.Rectangle, picture(v, layout, cover))
	}
	for i, region := range s.Regions() {
		v.fill(fade(regionColour(v.firstColour+i), 0.45), region.Shape)
		v.StrokeLines(stroke(regionColour(v.firstColour+i), 0.7), v.ClipLinesXY(closed(v.outline(region.Shape)))...)
	}
	for _, wall := range layout.Walls {
		v.fill(solid, site.Shape{Rect: &wall})
	}
	for _, obstacle := range obstacles {
		v.fill(unmapped, site.Shape{Rect: &obstacle})
	}
	if layout.Size != nil && layout.Road == nil { // a road is open at its ends
		v.StrokeLines(stroke(solid, 1.5), v.ClipLinesXY(closed(v.outline(site.Shape{Rect: &site.Rect{Max: *layout.Size}})))...)
	}
}

// picture paints a map at the size that it is shown in. A pixel is solid if any of its
// cells is, so that thin walls survive on a large map.
func picture(v view, layout site.Layout, cover *site.Grid) image.Image {
	const pixelsPerPoint, mostSamples = 2, 6
	width, height := max(1, int(pixelsPerPoint*v.Size().X)), max(1, int(pixelsPerPoint*v.Size().Y))
	samples := 1
	if layout.Grid != nil {
		pixel := v.place(0, 0).Dist(v.place(1/float64(width), 0))
		samples = min(mostSamples, int(math.Ceil(pixel/layout.Grid.Resolution)))
	}
	const free, apart, tight, masked, unseen, occupied = 0, 1, 2, 3, 4, 5
	img := image.NewPaletted(image.Rect(0, 0, width, height), color.Palette{free: paper, apart: cutOff, tight: narrow, masked: keepOut, unseen: unknown, occupied: solid})
	floor, mask, covered := cells(layout.Grid), cells(layout.Keepout), cells(cover)
	for i := range img.Pix {
		for s := range samples * samples {
			across := (float64(i%width) + (float64(s%samples)+0.5)/float64(samples)) / float64(width)
			down := (float64(i/width) + (float64(s/samples)+0.5)/float64(samples)) / float64(height)
			switch p := v.place(across, down); {
			case floor(p) == site.Occupied:
				img.Pix[i] = occupied
			case floor(p) == site.Unknown:
				img.Pix[i] = max(img.Pix[i], unseen)
			case mask(p) == site.Occupied:
				img.Pix[i] = max(img.Pix[i], masked)
			case covered(p) == survey.Narrow:
				img.Pix[i] = max(img.Pix[i], tight)
			case covered(p) == survey.CutOff:
				img.Pix[i] = max(img.Pix[i], apart)
			}
		}
	}
	return img
}

// cells looks up points of the floor in a grid, which may be turned, or nil.
func cells(g *site.Grid) func(site.Point) site.Cell {
	if g == nil {
		return func(site.Point) site.Cell { return site.Free }
	}
	along := site.Polar(1/g.Resolution, g.Origin.Yaw)
	return func(p site.Point) site.Cell {
		p = p.Sub(g.Origin.Point())
		return g.At(int(math.Floor(along.Dot(p))), int(math.Floor(along.Cross(p))))
	}
}

// mapped is the part of a site that is worth showing: a Nav2 map is often mostly unknown.
func mapped(s *site.Site) site.Rect {
	g := s.Layout().Grid
	if g == nil {
		return s.Bounds()
	}
	along, up := site.Polar(g.Resolution, g.Origin.Yaw), site.Polar(g.Resolution, g.Origin.Yaw+math.Pi/2)
	known := nowhere
	for i, cell := range g.Cells {
		if cell != site.Unknown {
			known = known.Including(g.Origin.Point().Add(along.Scale(float64(i%g.Width) + 0.5)).Add(up.Scale(float64(i/g.Width) + 0.5)))
		}
	}
	if known == nowhere {
		return s.Bounds()
	}
	return known.Grow(g.Resolution / 2)
}

var nowhere = site.Rect{Min: site.Point{X: math.Inf(1), Y: math.Inf(1)}, Max: site.Point{X: math.Inf(-1), Y: math.Inf(-1)}}
