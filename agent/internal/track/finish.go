package track

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// FinishInside lengthens a track that ends barely in its goal. Routes end on a lattice, which may
// only graze a small region. Traffic's margin between robots allows for the difference.
func (t *Track) FinishInside(s *space.Space, goal site.Area) {
	const stride, strides = 0.01, 9 // metres, and how many at most
	border, end := s.Site.Barrier([]site.Area{goal}), t.Path[len(t.Path)-1]
	inner := end
	for range strides {
		d, out := border.Away(inner)
		next := inner.Sub(out.Scale(stride))
		if d <= -space.Depth || border.Distance(next) > d+stride/10 || s.Site.Clearance(next) < s.Radius+s.Wall.Planner+s.Deviation {
			break
		}
		inner = next
	}
	if inner == end {
		return
	}
	granted := t.End()-t.Limit < Arrival
	if t.Path = append(slices.Clip(t.Path), inner); granted {
		t.Limit = t.End()
	}
}
