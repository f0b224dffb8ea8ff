package walk

import (
	"math"
	"slices"
	"sync"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Distances in metres.
const (
	// Farthest is the longest way that is known.
	Farthest = 80.0

	slimmest  = 0.18 // Someone of this radius fits wherever a person does.
	elbowRoom = 0.35 // People keep their centre this far from a wall, where they can.
)

// Goal is the inside of a region, or its outside.
type Goal struct {
	Region string
	Inside bool
}

// Ways holds a map of distances for each goal that it has been asked about. It is safe for
// concurrent use, and no answer depends on what was asked before.
type Ways struct {
	site    *site.Site
	roadmap func() *roadmap.Roadmap

	mutex  sync.Mutex
	fields map[Goal]field
}

// field gives each node that is within reach of a goal the next one on its way there. A node
// of the goal leads to itself, and any other to [roadmap.None].
type field []roadmap.Node

// New returns a site's ways. It does no work until it is asked for one.
func New(s *site.Site) *Ways {
	return &Ways{site: s, fields: map[Goal]field{}, roadmap: sync.OnceValue(func() *roadmap.Roadmap {
		// People heed no mask and no region.
		layout := s.Layout()
		physical, err := site.New(site.Layout{Size: layout.Size, Grid: layout.Grid, Walls: layout.Walls})
		if err != nil {
			physical = s
		}
		return roadmap.New(physical, roadmap.Fit{Radius: slimmest})
	})}
}

// Prepare does the work for a goal ahead of time, so that [Ways.To] is always quick.
func (w *Ways) Prepare(goal Goal) { w.field(goal) }

func (w *Ways) field(goal Goal) field {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.fields[goal] == nil {
		w.fields[goal] = w.flood(goal)
	}
	return w.fields[goal]
}

// flood is Dijkstra's search outwards from a goal.
func (w *Ways) flood(goal Goal) field {
	lattice := w.roadmap()
	next, cost := slices.Repeat(field{roadmap.None}, lattice.Len()), slices.Repeat([]float64{Farthest}, lattice.Len())
	region, known := w.site.Region(goal.Region)
	if !known {
		return next
	}
	var open frontier.Queue[roadmap.Node]
	for n := range lattice.Within(region.Bounds().Grow(3 * roadmap.Step)) {
		if d := region.Distance(lattice.Point(n)); d != 0 && d < 0 == goal.Inside {
			next[n], cost[n] = n, 0
			open.Push(n, 0)
		}
	}
	for open.Len() > 0 {
		n, sofar := open.Pop()
		if sofar > cost[n] {
			continue
		}
		for _, m := range lattice.Neighbours(n) {
			if m == roadmap.None || !goal.Inside && region.Distance(lattice.Point(m)) > 0 {
				continue
			}
			if c := sofar + lattice.Cost(m)*lattice.Point(m).Dist(lattice.Point(n)); c < cost[m] {
				next[m], cost[m] = n, c
				open.Push(m, c)
			}
		}
	}
	return next
}

// To returns the corners of the shortest way from a point to just within a goal, or nil if
// there is none within [Farthest].
func (w *Ways) To(goal Goal, from site.Point) []site.Point {
	next, lattice := w.field(goal), w.roadmap()
	n := lattice.Nearest(from)
	if n == roadmap.None || next[n] == roadmap.None {
		return nil
	}
	points := []site.Point{from}
	for ; next[n] != n; n = next[n] {
		points = append(points, lattice.Point(next[n]))
	}
	corners := []site.Point{from}
	for len(points) > 1 {
		points = points[w.farthestInSight(points):]
		corners = append(corners, points[0])
	}
	return corners
}

// farthestInSight finds a far point that the first can go straight to, by halving.
func (w *Ways) farthestInSight(points []site.Point) int {
	need := min(slimmest, w.site.Physical(points[0])-0.01)
	good, bad := 1, len(points)
	for try := bad - 1; good+1 < bad; try = (good + bad) / 2 {
		if w.roadmap().Straight(points[0], points[try], need) {
			good = try
		} else {
			bad = try
		}
	}
	return good
}

// Ahead returns where someone who keeps a unit heading stops, after some metres or before a wall.
func (w *Ways) Ahead(from, heading site.Point, metres float64) site.Point {
	free := w.site.Cast(from, heading, metres+elbowRoom) - elbowRoom
	return from.Add(heading.Scale(math.Max(0, math.Min(free, metres))))
}
