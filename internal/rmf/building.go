package rmf

import "github.com/hedgefleet/hedge/site"

// Building is what a file describes. Lengths are metres.
type Building struct {
	Levels []Level  // lowest first
	Lifts  []Lift   // in the file's order
	Unused []string // Each names something in the file that has no effect in hedge.
}

// Level is one storey.
type Level struct {
	Name      string
	Elevation float64
	Walls     []Segment // their centre lines
	Doors     []Door
	Places    []Place

	floors, holes [][]site.Point
	lanes         []Segment
}

// Segment is a straight line between two points.
type Segment struct{ From, To site.Point }

// Door spans a gap between walls. Names are as in the file, and may repeat.
type Door struct {
	Name string
	Segment
	// Manual says that nothing can ask the door to open. [Building.Grid] draws it shut, unless a
	// lane leads through it, which shows that it stands open.
	Manual bool
}

// Place is a named vertex. Names are as in the file, and may repeat.
type Place struct {
	Name             string
	At               site.Point
	Charger, Parking bool
}

// Lift is a cabin and its shaft.
type Lift struct {
	Name         string
	Centre       site.Pose
	Width, Depth float64  // along the cabin's own x and y
	Levels       []string // that it opens on, lowest first
	Manual       bool     // Nothing can call it.

	doors           map[string][]Segment // by level
	lowest, highest float64              // The shaft spans these elevations.
}

// Cabin returns the cabin's corners, anticlockwise.
func (l Lift) Cabin() []site.Point { return l.outline(0) }

func (l Lift) outline(grown float64) []site.Point {
	x, y := l.Width/2+grown, l.Depth/2+grown
	return []site.Point{l.point(-x, -y), l.point(x, -y), l.point(x, y), l.point(-x, y)}
}

// point takes a point from the cabin's frame to the building's.
func (l Lift) point(x, y float64) site.Point {
	return l.Centre.Point().Add(turn(site.Point{X: x, Y: y}, l.Centre.Yaw))
}

func turn(p site.Point, angle float64) site.Point {
	by := site.Polar(1, angle)
	return site.Point{X: p.X*by.X - p.Y*by.Y, Y: p.X*by.Y + p.Y*by.X}
}

// box returns the corners of the rectangle that lies within half a width of the segment's line.
func (s Segment) box(width float64) []site.Point {
	way := s.To.Sub(s.From)
	side := site.Point{X: -way.Y, Y: way.X}.Scale(width / 2 / max(way.Len(), 1e-9))
	return []site.Point{s.From.Sub(side), s.To.Sub(side), s.To.Add(side), s.From.Add(side)}
}

// longer returns the segment with so many metres added at each end.
func (s Segment) longer(metres float64) Segment {
	way := s.To.Sub(s.From)
	more := way.Scale(metres / max(way.Len(), 1e-9))
	return Segment{s.From.Sub(more), s.To.Add(more)}
}

func (s Segment) crosses(t Segment) bool {
	parts := func(s, t Segment) bool {
		way := s.To.Sub(s.From)
		return way.Cross(t.From.Sub(s.From))*way.Cross(t.To.Sub(s.From)) < 0
	}
	return parts(s, t) && parts(t, s)
}
