package game

import (
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// partition is the cells of every level, numbered from the lowest. A ride is a move like any
// other: the cells that hold one lift's cabin are adjacent.
type partition struct {
	spaces []*space.Space
	levels []*roadmap.Partition
	first  []int         // It has each level's first cell, and then the number of cells.
	rides  map[int][]int // by cell
}

// spot is a node of one level's roadmap.
type spot struct {
	level int
	node  roadmap.Node
}

func newPartition(spaces []*space.Space, lifts []fleet.Lift, regions []string) *partition {
	p := &partition{spaces: spaces, first: []int{0}, rides: map[int][]int{}}
	for _, s := range spaces {
		level := s.Roadmap.Partition(regions)
		p.levels, p.first = append(p.levels, level), append(p.first, p.Len()+level.Len())
	}
	for _, lift := range lifts {
		var landings []int
		for level, s := range spaces {
			if berth, ok := s.Berth(lift); ok {
				landings = append(landings, p.CellOf(spot{level, s.Roadmap.Nearest(berth.Centre)}))
			}
		}
		for i, c := range landings {
			p.rides[c] = slices.Concat(p.rides[c], landings[:i], landings[i+1:])
		}
	}
	return p
}

func (r *Rules) partition(regions []string) *partition {
	return newPartition(r.spaces, r.floor.Config.Building.Lifts, regions)
}

func (p *partition) Len() int { return p.first[len(p.first)-1] }

func (p *partition) Level(c int) int {
	next, _ := slices.BinarySearch(p.first, c+1)
	return next - 1
}

// own returns the partition of a cell's level, and the cell's number in that.
func (p *partition) own(c int) (*roadmap.Partition, int) {
	level := p.Level(c)
	return p.levels[level], c - p.first[level]
}

func (p *partition) Space(c int) *space.Space { return p.spaces[p.Level(c)] }

func (p *partition) Regions(c int) []string  { return (*roadmap.Partition).Regions(p.own(c)) }
func (p *partition) Anchor(c int) site.Point { return (*roadmap.Partition).Anchor(p.own(c)) }
func (p *partition) Bounds(c int) site.Rect  { return (*roadmap.Partition).Bounds(p.own(c)) }

// Spot is the node at a cell's anchor.
func (p *partition) Spot(c int) spot {
	return spot{p.Level(c), p.Space(c).Roadmap.Nearest(p.Anchor(c))}
}

func (p *partition) Adjacent(c int) []int {
	adjacent, first := slices.Clone(p.rides[c]), p.first[p.Level(c)]
	for _, d := range (*roadmap.Partition).Adjacent(p.own(c)) {
		adjacent = append(adjacent, first+d)
	}
	slices.Sort(adjacent)
	return slices.Compact(adjacent)
}

func (p *partition) CellOf(s spot) int { return p.first[s.level] + p.levels[s.level].CellOf(s.node) }

// Locate is [roadmap.Partition.Locate] on a level.
func (p *partition) Locate(level int, at site.Point, in []string) int {
	c := p.levels[level].Locate(at, in)
	if c < 0 {
		return c
	}
	return p.first[level] + c
}
