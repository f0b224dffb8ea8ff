package roadmap

import (
	"github.com/hedgefleet/hedge/site"
)

// Islands are the parts of a roadmap that routes connect when they keep [AvoidMargin] from some areas.
type Islands struct {
	m    *Roadmap
	part groups // by node
	shut []bool
}

// Islands cuts the roadmap by areas to avoid. It visits every node.
func (m *Roadmap) Islands(avoid []site.Area) *Islands {
	is := &Islands{m, newGroups(m.Len()), make([]bool, m.Len())}
	barrier := m.site.Barrier(avoid)
	for n := range Node(m.Len()) {
		if is.shut[n] = barrier.Distance(m.Point(n)) < AvoidMargin; is.shut[n] {
			continue
		}
		neighbours := m.Neighbours(n)
		for _, earlier := range neighbours[4:] {
			if earlier != None && !is.shut[earlier] {
				is.part.join(int32(n), int32(earlier))
			}
		}
	}
	return is
}

// Of numbers the island at a point. There is none in an area to avoid, or in its margin.
func (is *Islands) Of(p site.Point) (island int, ok bool) {
	n := is.m.Nearest(p)
	if n == None || is.shut[n] {
		return 0, false
	}
	return int(is.part.root(int32(n))), true
}

// Touches reports whether an island has a node in a shape.
func (is *Islands) Touches(island int, shape site.Shape) bool {
	for n := range is.m.Within(shape.Bounds()) {
		if int(is.part.root(int32(n))) == island && shape.Contains(is.m.Point(n)) {
			return true
		}
	}
	return false
}
