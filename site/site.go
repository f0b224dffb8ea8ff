package site

import (
	"fmt"
	"slices"
	"strings"
)

// Site answers geometric questions about a [Layout].
type Site struct {
	layout  Layout
	bounds  Rect
	regions []Region // sorted by name

	grid, keepout placedGrid
	physical      *field
	drivable      *field // physical, the keep-out mask and no-go regions

	surface, walls, regionBoxes index // of physical.edges, layout.Walls and regions

	noGo      []Shape // those regions as solids
	noGoBoxes index

	borders borders
	manners manners
}

// indexTile is the side of an index's tiles. A ray pays for each tile that it
// crosses and for each edge in them.
const indexTile = 0.5

// New checks a layout and prepares it for queries.
func New(l Layout) (*Site, error) {
	if err := l.validate(); err != nil {
		return nil, err
	}
	s := &Site{layout: l, bounds: l.bounds(), regions: slices.Clone(l.Regions)}
	slices.SortFunc(s.regions, func(a, b Region) int { return strings.Compare(a.Name, b.Name) })
	boxes := make([]Rect, len(s.regions))
	for i, region := range s.regions {
		boxes[i] = region.Bounds()
	}
	s.regionBoxes = newIndex(s.bounds, boxes)
	s.manners = newManners(s)
	if err := s.indexSolids(); err != nil {
		return nil, err
	}
	if err := s.indexKeepout(); err != nil {
		return nil, fmt.Errorf("keep-out areas: %w", err)
	}
	return s, nil
}

func (s *Site) indexSolids() (err error) {
	edges := s.bounds.innerEdges()
	if s.layout.Grid != nil {
		s.grid = place(s.layout.Grid)
		if edges, err = s.grid.edges([...]bool{Occupied: true, Unknown: true}); err != nil {
			return err
		}
	}
	for _, wall := range s.layout.Walls {
		edges = append(edges, wall.edges()...)
	}
	boxes := make([]Rect, len(edges))
	for i := range edges {
		boxes[i] = edges[i].bounds()
	}
	s.surface = newIndex(s.bounds, boxes)
	s.walls = newIndex(s.bounds, s.layout.Walls)
	s.physical, err = newField(s.bounds, edges, s.isSolid)
	return err
}

func (s *Site) indexKeepout() (err error) {
	var edges []edge
	if s.layout.Keepout != nil {
		s.keepout = place(s.layout.Keepout)
		if edges, err = s.keepout.edges([...]bool{Occupied: true, Unknown: false}); err != nil {
			return err
		}
	}
	var boxes []Rect
	for _, region := range s.regions {
		if region.NoGo {
			solid := region.solid()
			s.noGo, boxes, edges = append(s.noGo, solid), append(boxes, solid.Bounds()), append(edges, solid.sides(1)...)
		}
	}
	if len(boxes) > 0 {
		s.noGoBoxes = newIndex(s.bounds, boxes)
	}
	if s.drivable = s.physical; len(edges) > 0 {
		s.drivable, err = newField(s.bounds, append(edges, s.physical.edges...), func(p Point) bool { return s.isKeptOut(p) || s.isSolid(p) })
	}
	return err
}

func (s *Site) isKeptOut(p Point) bool {
	if s.keepout.Grid != nil && s.keepout.under(p) == Occupied {
		return true
	}
	return len(s.noGo) > 0 && slices.ContainsFunc(s.noGoBoxes.around(p), func(i int32) bool { return s.noGo[i].Contains(p) })
}

func (s *Site) isSolid(p Point) bool {
	if !s.bounds.Contains(p) || s.grid.Grid != nil && s.grid.under(p) != Free {
		return true
	}
	for _, i := range s.walls.around(p) {
		if s.layout.Walls[i].Contains(p) {
			return true
		}
	}
	return false
}

// Layout returns what the site was made from.
func (s *Site) Layout() Layout { return s.layout }

// Bounds returns a rectangle outside which everything is solid.
func (s *Site) Bounds() Rect { return s.bounds }

// Regions returns the regions, sorted by name.
func (s *Site) Regions() []Region { return slices.Clip(s.regions) }

// Region finds a region by name.
func (s *Site) Region(name string) (Region, bool) {
	i, ok := slices.BinarySearchFunc(s.regions, name, func(r Region, name string) int { return strings.Compare(r.Name, name) })
	if !ok {
		return Region{}, false
	}
	return s.regions[i], true
}

// RegionsAt returns the sorted names of the regions that contain p.
func (s *Site) RegionsAt(p Point) []string {
	var names []string
	for _, i := range s.regionBoxes.around(p) {
		if region := &s.regions[i]; region.Contains(p) {
			names = append(names, region.Name)
		}
	}
	return names
}

// Clearance returns the distance from p to the nearest solid, exactly, up to
// [Reach]. Walls, keep-out areas, cells that are not free and everything off
// the floor are solid. Inside them it is zero or less: minus the distance to the
// nearest surface, which where solids overlap may be a buried one. On the floor
// and within Reach of its bounds, it changes by no more than p moves.
func (s *Site) Clearance(p Point) float64 {
	_, d := s.drivable.nearest(p)
	return d
}

// Away returns [Site.Clearance] and its gradient: a unit vector, or zero where
// clearance has saturated.
func (s *Site) Away(p Point) (clearance float64, gradient Point) { return s.drivable.away(p) }

// Physical is [Site.Clearance] without the keep-out mask and no-go regions.
func (s *Site) Physical(p Point) float64 {
	_, d := s.physical.nearest(p)
	return d
}

// Surface returns [Site.Physical] and its gradient, which is the outward normal of the
// nearest surface that a lidar could see, or zero where the distance has saturated.
func (s *Site) Surface(p Point) (distance float64, normal Point) { return s.physical.away(p) }
