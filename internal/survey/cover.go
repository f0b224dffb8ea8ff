package survey

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// What a cell of a [Cover] holds. A grid has three values, and these give them other meanings.
const (
	Open   = site.Free     // The body can get there, or the cell is solid.
	Narrow = site.Occupied // The floor is free, and too narrow for the body.
	CutOff = site.Unknown  // The body fits, and no route leads there.
)

// Starts lists where each model's robots start on a level. A model that has none there, or none at all, is there too, with no starts.
func Starts(c fleet.Config, level string) map[string][]site.Point {
	starts := map[string][]site.Point{}
	for _, model := range c.Models {
		starts[model.Name] = nil
	}
	for _, robot := range c.Robots {
		here := starts[robot.Model]
		if c.Level(robot.Level) == level {
			here = append(here, robot.Start.Point())
		}
		starts[robot.Model] = here
	}
	return starts
}

// Cover maps the free floor that a body cannot get to from some starts. Without starts it sets
// out from the floor's main island.
func Cover(s *space.Space, starts []site.Point) *site.Grid {
	roads, bounds := s.Roadmap, s.Site.Bounds()
	size := bounds.Max.Sub(bounds.Min)
	g := &site.Grid{
		Width: int(math.Ceil(size.X / roadmap.Step)), Height: int(math.Ceil(size.Y / roadmap.Step)),
		Resolution: roadmap.Step, Origin: site.Pose{X: bounds.Min.X, Y: bounds.Min.Y},
	}
	g.Cells = make([]site.Cell, g.Width*g.Height)
	var from []roadmap.Node
	for _, start := range starts {
		from = append(from, roads.Nearest(start))
	}
	if len(starts) == 0 {
		from = mainIsland(s)
	}
	reached := make([]bool, roads.Len())
	flood(roads.Successors, from, reached, math.MaxInt)
	swept, body := make([]sweep, len(g.Cells)), s.Radius+s.Wall.Route
	for n := range roadmap.Node(roads.Len()) {
		under, beside := underCutOff, besideCutOff
		if reached[n] {
			under, beside = underOpen, besideOpen
		}
		// The discs at an island's edge cover all that those inside it would add.
		if neighbours := roads.Neighbours(n); slices.Contains(neighbours[:], roadmap.None) {
			stamp(g, swept, roads.Point(n), body, under)
			stamp(g, swept, roads.Point(n), body+roadmap.Step, beside)
		} else {
			stamp(g, swept, roads.Point(n), roadmap.Step, under)
		}
	}
	for i, by := range swept {
		if kind := by.cell(); kind != Open && s.Site.Clearance(centre(g, i%g.Width, i/g.Width)) > 0 {
			g.Cells[i] = kind
		}
	}
	return g
}

// A sweep tells whether a body could lie over a cell or within a step of it, at a place that
// it can get to or at one that it cannot. The step hides the slivers that the lattice leaves along every wall.
type sweep uint8

const (
	underOpen sweep = 1 << iota
	underCutOff
	besideOpen
	besideCutOff
)

func (s sweep) cell() site.Cell {
	switch {
	case s == 0, s&underOpen != 0 && s&underCutOff != 0: // It is a door that the body reaches into from both sides.
		return Narrow
	case s&underOpen != 0, s&underCutOff == 0 && s&besideOpen != 0:
		return Open
	}
	return CutOff
}

func centre(g *site.Grid, column, row int) site.Point {
	return g.Origin.Point().Add(site.Point{X: float64(column) + 0.5, Y: float64(row) + 0.5}.Scale(g.Resolution))
}

// stamp marks the cells whose centres lie in a disc.
func stamp(g *site.Grid, swept []sweep, at site.Point, radius float64, mark sweep) {
	p, r := at.Sub(g.Origin.Point()).Scale(1/g.Resolution), radius/g.Resolution
	for row := max(0, int(p.Y-r)); row < min(g.Height, int(p.Y+r)+1); row++ {
		for column := max(0, int(p.X-r)); column < min(g.Width, int(p.X+r)+1); column++ {
			if x, y := float64(column)+0.5-p.X, float64(row)+0.5-p.Y; x*x+y*y <= r*r {
				swept[row*g.Width+column] |= mark
			}
		}
	}
}

// flood marks and returns the unmarked nodes within a number of moves of some others, nearest first.
func flood(next func(roadmap.Node) [8]roadmap.Node, from []roadmap.Node, marked []bool, moves int) []roadmap.Node {
	var found []roadmap.Node
	add := func(nodes []roadmap.Node) {
		for _, n := range nodes {
			if n != roadmap.None && !marked[n] {
				marked[n], found = true, append(found, n)
			}
		}
	}
	add(from)
	for done := 0; done < len(found) && moves > 0; moves-- {
		ring := found[done:]
		done = len(found)
		for _, n := range ring {
			neighbours := next(n)
			add(neighbours[:])
		}
	}
	return found
}

// mainIsland returns the nodes of the part of the floor that robots most likely work in: the
// largest. Many maps call the unmapped space round a building free, so an island that runs to
// the map's edge counts for less.
func mainIsland(s *space.Space) []roadmap.Node {
	const outsideCounts = 0.1
	inner := s.Site.Bounds().Grow(-(s.Radius + s.Wall.Route + roadmap.Step))
	marked := make([]bool, s.Roadmap.Len())
	var best []roadmap.Node
	most := 0.0
	for n := range roadmap.Node(s.Roadmap.Len()) {
		if marked[n] {
			continue
		}
		island := flood(s.Roadmap.Neighbours, []roadmap.Node{n}, marked, math.MaxInt)
		worth := float64(len(island))
		if s.Site.Layout().Grid != nil && slices.ContainsFunc(island, func(n roadmap.Node) bool { return !inner.Contains(s.Roadmap.Point(n)) }) {
			worth *= outsideCounts
		}
		if worth > most {
			best, most = island, worth
		}
	}
	return best
}
