package roadmap

import "github.com/hedgefleet/hedge/site"

// Islands are the parts of a roadmap that routes connect when they keep [Fit.AreaMargin] from some areas.
type Islands struct {
	m  *Roadmap
	of []int32 // by node; -1 where it is shut
}

// Islands cuts the roadmap by areas to avoid. It visits every node.
func (m *Roadmap) Islands(avoid []site.Area) *Islands {
	barrier, joined, of := m.site.Barrier(avoid), newGroups(m.Len()), make([]int32, m.Len())
	for n := range Node(m.Len()) {
		if barrier.Distance(m.Point(n)) < m.areaMargin {
			of[n] = -1
			continue
		}
		neighbours := m.Neighbours(n)
		for _, earlier := range neighbours[4:] { // to the left and below, so already visited
			if earlier != None && of[earlier] >= 0 {
				joined.join(int32(n), int32(earlier))
			}
		}
	}
	for n := range of {
		if of[n] >= 0 {
			of[n] = joined.root(int32(n))
		}
	}
	return &Islands{m, of}
}

// Of numbers the island at a point. There is none in an area to avoid, or in its margin.
func (is *Islands) Of(p site.Point) (island int, ok bool) {
	n := is.m.Nearest(p)
	if n == None || is.of[n] < 0 {
		return 0, false
	}
	return int(is.of[n]), true
}

// Touches reports whether an island has a node in a shape.
func (is *Islands) Touches(island int, shape site.Shape) bool {
	for n := range is.m.Within(shape.Bounds()) {
		if int(is.of[n]) == island && shape.Contains(is.m.Point(n)) {
			return true
		}
	}
	return false
}
