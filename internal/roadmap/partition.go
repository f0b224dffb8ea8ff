package roadmap

import (
	"iter"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/site"
)

// Partition divides a roadmap into cells: connected pieces that lie in the same
// ones of some regions. Cells are numbered from 0 in the order of their first nodes.
//
// An overlap or a gap under 8 cm wide is no cell; its nodes go to the cells
// beside it. Cells that meet in open floor along less than about 0.25 m are not
// adjacent, unless one is itself that small or nothing else connects them.
type Partition struct {
	m       *Roadmap
	pieces  *pieces
	regions []string // sorted
	cellOf  []int    // by piece
	cells   []cell
}

type cell struct {
	regions  []string
	adjacent []int
	roomiest *piece
	bounds   site.Rect
}

// Partition divides the roadmap by the named regions, in any order. A name that
// the site does not have stands for an empty region. The first call visits every
// node; later ones cost only as much as the site has regions.
func (m *Roadmap) Partition(regions []string) *Partition {
	p := &Partition{m: m, pieces: m.pieces()}
	labels := p.chooseRegions(regions)
	same := newGroups(len(labels))
	for _, c := range p.pieces.contacts {
		if slices.Equal(labels[c.a], labels[c.b]) {
			same.join(c.a, c.b)
		}
	}
	p.cellOf = make([]int, len(labels))
	for i := range p.pieces.all {
		piece, root := &p.pieces.all[i], int(same.root(int32(i)))
		if root == i {
			p.cellOf[i] = len(p.cells)
			p.cells = append(p.cells, cell{regions: slices.Clip(labels[i]), roomiest: piece, bounds: piece.bounds})
		}
		p.cellOf[i] = p.cellOf[root]
		c := &p.cells[p.cellOf[i]]
		c.bounds = c.bounds.Including(piece.bounds.Min).Including(piece.bounds.Max)
		if piece.clearance > c.roomiest.clearance || piece.clearance == c.roomiest.clearance && piece.size > c.roomiest.size {
			c.roomiest = piece
		}
	}
	p.joinCells()
	return p
}

// chooseRegions notes the names that the site has, and returns those of each piece.
func (p *Partition) chooseRegions(names []string) [][]string {
	all := p.m.site.Regions()
	chosen := make([]bool, len(all))
	for _, name := range names {
		if i, ok := slices.BinarySearchFunc(all, name, func(r site.Region, name string) int { return strings.Compare(r.Name, name) }); ok {
			chosen[i] = true
		}
	}
	for i := range all {
		if chosen[i] {
			p.regions = append(p.regions, all[i].Name)
		}
	}
	labels := make([][]string, len(p.pieces.all))
	for i, piece := range p.pieces.all {
		for _, region := range piece.regions {
			if chosen[region] {
				labels[i] = append(labels[i], all[region].Name)
			}
		}
	}
	return labels
}

func (p *Partition) joinCells() {
	for _, c := range p.pieces.contacts {
		if a, b := p.cellOf[c.a], p.cellOf[c.b]; a != b {
			p.cells[a].adjacent = append(p.cells[a].adjacent, b)
			p.cells[b].adjacent = append(p.cells[b].adjacent, a)
		}
	}
	for i := range p.cells {
		c := &p.cells[i]
		slices.Sort(c.adjacent)
		c.adjacent = slices.Clip(slices.Compact(c.adjacent))
	}
}

// Len returns the number of cells.
func (p *Partition) Len() int { return len(p.cells) }

// Regions returns the sorted names of the partition's regions that a cell is in.
func (p *Partition) Regions(cell int) []string { return p.cells[cell].regions }

// Adjacent returns the other cells that a robot can drive straight into, sorted.
func (p *Partition) Adjacent(cell int) []int { return p.cells[cell].adjacent }

// Anchor returns the point of a node well inside a cell.
func (p *Partition) Anchor(cell int) site.Point { return p.m.Point(p.cells[cell].roomiest.anchor) }

// Bounds returns a rectangle that holds a cell.
func (p *Partition) Bounds(cell int) site.Rect { return p.cells[cell].bounds.Grow(Step) }

// CellOf returns the cell of a node, or -1 for [None].
func (p *Partition) CellOf(n Node) int {
	if n == None {
		return -1
	}
	return p.cellOf[p.pieces.of[n]]
}

// Locate returns the cell of an agent at a point that is said to be in some
// regions, which near a border may disagree with the point. That is the nearest
// cell within 0.6 m that is in exactly those of them that the partition has;
// failing that, the cell of the nearest node; and off the floor, -1.
func (p *Partition) Locate(at site.Point, in []string) int {
	regions := make([]string, 0, 8)
	for _, name := range in {
		if _, ok := slices.BinarySearch(p.regions, name); ok {
			regions = append(regions, name)
		}
	}
	slices.Sort(regions)
	regions = slices.Compact(regions)
	n := p.m.nearest(at, func(n Node) bool { return slices.Equal(p.Regions(p.CellOf(n)), regions) })
	if n == None {
		n = p.m.Nearest(at)
	}
	return p.CellOf(n)
}

// Piece yields the nodes of the connected piece of an area that holds a point,
// each with its distance from the area's border.
func (m *Roadmap) Piece(area site.Area, at site.Point) iter.Seq2[Node, float64] {
	return func(yield func(Node, float64) bool) {
		cells := m.Partition(slices.Concat(area.In, area.Out))
		piece, bounds := cells.Locate(at, area.In), m.site.Bounds()
		if len(area.In) > 0 {
			region, ok := m.site.Region(area.In[0])
			if !ok {
				return
			}
			bounds = region.Bounds()
		}
		barrier := m.site.Barrier([]site.Area{area})
		for n := range m.Within(bounds) {
			if cells.CellOf(n) == piece && !yield(n, -barrier.Distance(m.Point(n))) {
				return
			}
		}
	}
}
