package mapf

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/site"
)

// Forecast is where the robots of a crowd are expected, by place. Times are in seconds from any
// origin that keeps them small. One Forecast serves crowd after crowd, to save memory.
type Forecast struct {
	crowd  *Crowd
	tables []*table
	issue  []int32 // It counts each robot's guides, so that those replaced are ignored.

	visits []visit
	open   frontier.Queue[int32]
	seen   map[moment]int32
}

// table is the forecast on one graph.
type table struct {
	graph    *Graph
	heads    []int32 // Each is one more than the index of a place's newest passing.
	passings []passing
}

type passing struct {
	robot, issue int32 // The issue is zero for what is certain.
	next         int32
	place        Place
	came, goes   Place // They are Loose if unknown.
	from, until  float32
	idle         bool
}

// Reset empties the forecast, for a crowd.
func (f *Forecast) Reset(c *Crowd) {
	f.crowd, f.issue = c, slices.Repeat([]int32{1}, len(c.Robots))
	old := f.tables
	f.tables = nil
	for i := range c.Robots {
		if chart := c.Robots[i].Chart; chart != nil && f.table(chart.graph) == nil {
			t := &table{graph: chart.graph}
			if j := slices.IndexFunc(old, func(t *table) bool { return t.graph == chart.graph }); j >= 0 {
				t = old[j]
			} else {
				t.heads = make([]int32, t.graph.Len()+1)
			}
			for _, p := range t.passings {
				t.heads[p.place] = 0
			}
			t.passings, f.tables = t.passings[:0], append(f.tables, t)
		}
	}
}

func (f *Forecast) table(g *Graph) *table {
	for _, t := range f.tables {
		if t.graph == g {
			return t
		}
	}
	return nil
}

// Occupy notes that a robot is sure to be at a point for a time. If it is idle, it can be pushed from there.
func (f *Forecast) Occupy(robot int, at site.Point, from, until float64, idle bool) {
	for _, t := range f.tables {
		f.spread(t, at, passing{robot: int32(robot), came: Loose, goes: Loose, from: float32(from), until: float32(until), idle: idle})
	}
}

// Expect notes a robot's guide, in place of any before, as if it were so many seconds late.
func (f *Forecast) Expect(robot int, guide Guide, late float64) {
	f.issue[robot]++
	r := &f.crowd.Robots[robot]
	for i, s := range guide {
		p := passing{robot: int32(robot), issue: f.issue[robot], came: Loose, goes: Loose, from: s.Arrive + float32(late), until: s.Leave + float32(late)}
		for _, t := range f.tables {
			switch {
			case s.Place == Loose:
				f.spread(t, r.At, p)
			case t.graph != r.Chart.graph || int(s.Place) == t.graph.Len():
				f.spread(t, r.Chart.point(s.Place), p)
			default:
				own := p
				if i > 0 {
					own.came = guide[i-1].Place
				}
				if i+1 < len(guide) {
					own.goes = guide[i+1].Place
				}
				t.add(s.Place, own)
			}
		}
	}
	f.crowd.Work += len(guide) / 2
}

func (f *Forecast) spread(t *table, at site.Point, p passing) {
	f.crowd.Work += 2
	for place := range t.graph.index.Within(at.X, at.Y, t.graph.space.Gap(f.crowd.Robots[p.robot].Profile)) {
		t.add(place, p)
	}
}

func (t *table) add(place Place, p passing) {
	p.place, p.next = place, t.heads[place]
	t.passings = append(t.passings, p)
	t.heads[place] = int32(len(t.passings))
}
