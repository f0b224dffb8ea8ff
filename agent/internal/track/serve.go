package track

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Serves reports whether a track that ends in the goal of the claimed plan will do for another,
// and returns the plan that it is then driven for. A goal is reached at its border, but the track
// goes on to a better place to stand: so one with less than lastStretch metres to go is finished
// even if the new plan has no goal.
func (t *Track) Serves(s *space.Space, claimed, plan events.Plan, lastStretch float64) (drivenFor events.Plan, serves bool) {
	left := t.End() - t.Along
	finishing := plan.Goal == nil && left < lastStretch
	if left < Arrival || !finishing && !plan.Goal.Equal(claimed.Goal) {
		return claimed, false
	}
	shut := s.Site.Barrier(slices.Concat(plan.Avoid, plan.Detour))
	_, crosses := t.First(t.End(), func(p site.Point) bool { return shut.Distance(p) < s.Area.Route/2 })
	if crosses || finishing {
		return claimed, !crosses
	}
	return plan, true
}
