package foxglove

import (
	"image/color"
	"math"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/site"
)

const mapFrame = "map"

// storeyHeight is the metres at which levels are stacked. A fleet knows no true heights.
const storeyHeight = 5

// levelFrame is the frame of a level's floor.
func levelFrame(level string) string {
	if level == "" {
		return mapFrame
	}
	return level + "/floor"
}

// frameOf is a robot's frame, named as ROS would, and never that of the map.
func frameOf(robot string) string { return robot + "/base_link" }

var (
	blue   = colour{0.16, 0.42, 0.85, 1}
	green  = colour{0.1, 0.62, 0.4, 1}
	orange = colour{0.92, 0.52, 0.1, 1}
	grey   = colour{0.45, 0.47, 0.52, 1}
)

func (c colour) faded(alpha float64) colour { return colour{c.R, c.G, c.B, alpha} }

// Heights above the floor in metres, so that flat things do not flicker in one another.
const regionHeight, routeHeight, branchHeight, bodyHeight = 0.01, 0.02, 0.04, 0.3

// fleeting is how long something that is drawn again and again outlasts its last drawing.
var fleeting = stamp{Nsec: 600e6}

func newEntity(frame string, at time.Time) entity {
	return entity{Timestamp: stampOf(at), Frame: frame, Cylinders: []cylinder{}, Lines: []line{}, Texts: []label{}}
}

func (e *entity) update() sceneUpdate { return sceneUpdate{Entities: [1]entity{*e}} }

func (e *entity) line(kind int, points []site.Point, height, thickness float64, c colour) {
	if len(points) < 2 {
		return
	}
	l := line{Type: kind, Pose: poseAt(site.Point{}, height), Thickness: thickness, Colour: c}
	for _, p := range points {
		l.Points = append(l.Points, vector{X: p.X, Y: p.Y})
	}
	e.Lines = append(e.Lines, l)
}

func (e *entity) label(text string, at site.Point, height float64, c colour) {
	e.Texts = append(e.Texts, label{poseAt(at, height), true, 12, true, c, text})
}

func (e *entity) body(name string, at site.Point, radius float64, c colour) {
	e.Cylinders = append(e.Cylinders, cylinder{poseAt(at, bodyHeight/2), vector{2 * radius, 2 * radius, bodyHeight}, 1, 1, c})
	e.label(name, at, 2*bodyHeight, c.faded(1))
}

func drawMap(s *site.Site, frame string, at time.Time) grid {
	const mostCells, channels = 2048, 4
	picture, bounds := plot.Raster(s, mostCells)
	size := picture.Rect.Size()
	g := grid{Timestamp: stampOf(at), Frame: frame, Pose: poseAt(bounds.Min, 0), Columns: size.X, RowStride: channels * size.X, CellStride: channels}
	g.CellSize.X = (bounds.Max.X - bounds.Min.X) / float64(size.X)
	g.CellSize.Y = g.CellSize.X
	for i, name := range [channels]string{"red", "green", "blue", "alpha"} {
		g.Fields = append(g.Fields, field{name, i, fieldUint8})
	}
	for y := size.Y - 1; y >= 0; y-- {
		for x := range size.X {
			c, _ := picture.At(x, y).(color.NRGBA)
			g.Data = append(g.Data, c.R, c.G, c.B, c.A)
		}
	}
	return g
}

func drawRegions(s *site.Site, fixtures plot.Fixtures, frame string, at time.Time) sceneUpdate {
	e := newEntity(frame, at)
	for _, door := range fixtures.Doors {
		e.line(lineStrip, []site.Point{door.From, door.To}, regionHeight, 0.08, orange)
	}
	for _, region := range slices.Concat(s.Regions(), fixtures.Cabins) {
		bounds := region.Bounds()
		e.line(lineLoop, region.Outline(), regionHeight, 0.02, grey)
		e.label(region.Name, bounds.Min.Lerp(bounds.Max, 0.5), regionHeight, grey)
	}
	return e.update()
}

func drawRobot(name string, radius float64, at time.Time) sceneUpdate {
	e := newEntity(frameOf(name), at)
	e.FrameLocked = true
	e.body(name, site.Point{}, radius, blue.faded(0.8))
	e.line(lineStrip, []site.Point{{}, {X: radius}}, bodyHeight+regionHeight, 0.03, orange)
	return e.update()
}

// drawRoute shows the granted stretch over the rest.
func drawRoute(g events.Grant, frame string, at time.Time) sceneUpdate {
	e := newEntity(frame, at)
	e.line(lineStrip, g.Path, routeHeight, 0.02, green.faded(0.4))
	var granted []site.Point
	left := g.Limit - g.From
	for i, p := range g.Path {
		if i > 0 {
			step := p.Dist(g.Path[i-1])
			if left -= step; left < 0 && step > 0 {
				granted = append(granted, p.Lerp(g.Path[i-1], min(-left/step, 1)).Round(0.001))
				break
			}
		}
		granted = append(granted, p)
	}
	e.line(lineStrip, granted, routeHeight, 0.06, green)
	return e.update()
}

// drawGame shows each branch as strongly as it is believed.
func drawGame(game *events.Game, frame string, at time.Time) sceneUpdate {
	e := newEntity(frame, at)
	e.Lifetime = fleeting
	for _, b := range game.Branches {
		alpha := math.Round(25+75*b.Belief) / 100
		e.line(lineStrip, b.Path, branchHeight, 0.04, blue.faded(alpha))
		for _, other := range b.Others {
			e.line(lineStrip, other.Path, branchHeight, 0.03, orange.faded(alpha))
		}
		if n := len(b.Path); n > 0 && b.Intent != "" {
			e.label(b.Intent, b.Path[n-1], branchHeight, blue)
		}
	}
	return e.update()
}

func scanOf(robot string, scan *events.Scan, at time.Time) laserScan {
	n := float64(len(scan.Ranges))
	s := laserScan{
		Timestamp: stampOf(at), Frame: frameOf(robot), Pose: poseAt(site.Point{}, bodyHeight/2),
		EndAngle: 2 * math.Pi * (n - 1) / n, Ranges: make([]float64, len(scan.Ranges)),
	}
	for i, centimetres := range scan.Ranges {
		s.Ranges[i] = float64(max(centimetres, 0)) / 100 // JSON has no NaN, so no return is 0.
	}
	return s
}
