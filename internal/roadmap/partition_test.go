package roadmap

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func box(name string, x0, y0, x1, y1 float64) site.Region {
	r := rect(x0, y0, x1, y1)
	return site.Region{Name: name, Shape: site.Shape{Rect: &r}}
}

// describe lists each cell's regions and its neighbours', with "-" for none.
func describe(p *Partition) string {
	name := func(cell int) string { return max("-", strings.Join(p.Regions(cell), "+")) }
	var cells []string
	for cell := range p.Len() {
		var adjacent []string
		for _, other := range p.Adjacent(cell) {
			adjacent = append(adjacent, name(other))
		}
		slices.Sort(adjacent)
		cells = append(cells, name(cell)+":"+strings.Join(adjacent, ","))
	}
	slices.Sort(cells)
	return strings.Join(cells, " ")
}

func expect(t *testing.T, m *Roadmap, regions, want string) {
	t.Helper()
	if got := describe(m.Partition(strings.Fields(regions))); got != want {
		layout := m.site.Layout()
		t.Fatalf("by %s, the first within %v:\n got %s\nwant %s", regions, layout.Regions[0].Bounds(), got, want)
	}
}

func TestSharedBordersAndCornersMakeNoSlivers(t *testing.T) {
	for offset := range 10 {
		for _, gap := range []float64{-0.025, -0.001, 0, 0.001, 0.025} {
			low, high := 2+float64(offset)/100-gap, 2+float64(offset)/100+gap
			l := floor(4, 4)
			l.Regions = []site.Region{box("a", 0, 0, low, low), box("b", high, 0, 4, low), box("c", 0, high, low, 4), box("d", high, high, 4, 4)}
			m := build(t, l)
			expect(t, m, "d c b a", "a:b,c b:a,d c:a,d d:b,c")
			expect(t, m, "a d gone a", "-:a,d -:a,d a:-,- d:-,-")
			expect(t, m, "", "-:")
		}
	}
}

func TestSlantingBordersMakeNoSlivers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		centre, angle := pt(2+rng.Float64()/10, 2+rng.Float64()/10), 7*rng.Float64()
		l, along := floor(4, 4), site.Polar(9, angle)
		for _, name := range []string{"a", "b", "d", "c"} {
			across := pt(-along.Y, along.X)
			l.Regions = append(l.Regions, site.Region{Name: name, Shape: site.Shape{Polygon: []site.Point{centre, centre.Add(along), centre.Add(across)}}})
			along = across
		}
		expect(t, build(t, l), "a b c d", "a:b,c b:a,d c:a,d d:b,c")
	}
}

func TestDoorsAndSmallRegionsCountAtAnyOffset(t *testing.T) {
	for i := range 100 {
		x, y := float64(i/10)/100, float64(i%10)/100
		// Besides the door, a reaches b the long way through c.
		l := floor(4, 4, rect(2+x, 0, 2.1+x, 1+y), rect(2+x, 1.5+y, 2.1+x, 3))
		l.Regions = []site.Region{
			box("a", 0, 0, 2.05+x, 3), box("b", 2.05+x, 0, 4, 3), box("c", 0, 3, 4, 4),
			{Name: "dot", Shape: disc(pt(1+x, 1+y), 0.1)}, {Name: "dock", Shape: disc(pt(3+x, 0.25+y), 0.1)},
		}
		expect(t, build(t, l), "a b c dot dock", "a+dot:a a:a+dot,b,c b+dock:b b:a,b+dock,c c:a,b")
	}
}

func TestShortContactsAndWallsSeparate(t *testing.T) {
	l := floor(6, 6, rect(0, 5, 6, 5.1))
	l.Regions = []site.Region{box("a", 1, 1, 3, 2.1), box("b", 3, 2, 5, 4), box("c", 1, 4.4, 2, 6)}
	expect(t, build(t, l), "a b c", "-:a,b,c -:c -:c a:- b:- c:- c:-,-")
}

func TestCellsAgreeWithTheRegionsAtEachNode(t *testing.T) {
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 3))
		l := cluttered(rng, 6)
		for i := range 8 {
			l.Regions = append(l.Regions, site.Region{Name: fmt.Sprint(i), Shape: disc(pt(6*rng.Float64(), 6*rng.Float64()), 0.1+rng.Float64())})
		}
		m := build(t, l)
		p := m.Partition([]string{"0", "1", "2", "3"})
		regionsAt := func(at site.Point) []string {
			return slices.DeleteFunc(m.site.RegionsAt(at), func(name string) bool { return name > "3" })
		}
		reached := newGroups(p.Len())
		for cell := range p.Len() {
			if anchor := p.Anchor(cell); p.Locate(anchor, m.site.RegionsAt(anchor)) != cell || !slices.Equal(regionsAt(anchor), p.Regions(cell)) {
				t.Fatalf("seed %d: the anchor of cell %d is outside it", seed, cell)
			}
			for _, other := range p.Adjacent(cell) {
				reached.join(int32(cell), int32(other))
			}
		}
		for n := range Node(m.Len()) {
			byBorder := slices.ContainsFunc(l.Regions, func(r site.Region) bool { d := r.Distance(m.Point(n)); return -0.041 < d && d < 0.041 })
			if !byBorder && !slices.Equal(p.Regions(p.CellOf(n)), regionsAt(m.Point(n))) {
				t.Fatalf("seed %d: %v is put in %v", seed, m.Point(n), p.Regions(p.CellOf(n)))
			}
			for _, next := range m.Neighbours(n) {
				if next != None && reached.root(int32(p.CellOf(n))) != reached.root(int32(p.CellOf(next))) {
					t.Fatalf("seed %d: the cells part at %v, where the floor does not", seed, m.Point(n))
				}
			}
		}
	}
}

func TestLocateBelievesLabelsNearABorder(t *testing.T) {
	l := floor(4, 4)
	l.Regions = []site.Region{box("a", 0, 0, 2, 4), box("b", 2, 0, 4, 4), box("other", 0, 0, 4, 4)}
	p := build(t, l).Partition([]string{"a", "b"})
	const a, b = 0, 1
	for _, c := range []struct {
		x    float64
		in   string
		want int
	}{{2.2, "other a", a}, {2.2, "b", b}, {3, "a", b}, {1.8, "a b", a}, {-1, "a", -1}} {
		if got := p.Locate(pt(c.x, 2), strings.Fields(c.in)); got != c.want {
			t.Errorf("at x = %g in %q: got cell %d, want %d", c.x, c.in, got, c.want)
		}
	}
	if got := p.Anchor(a); got != pt(1, 2) {
		t.Errorf("a's anchor is %v", got)
	}
}
