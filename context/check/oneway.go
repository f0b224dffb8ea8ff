package check

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// flows knows where one-way regions let a robot go from a place, and from where they let it
// come back. Both are the same all over a part of the floor, so it keeps its last answer.
type flows struct {
	there, back []bool
	found       []Finding
}

// findings warns of the regions that one-way regions keep a robot from, or keep it in.
func (f *flows) findings(s *space.Space, start site.Point) []Finding {
	from := s.Roadmap.Nearest(start)
	if !s.Site.HasDirections() || from == roadmap.None {
		return nil
	}
	if f.there == nil || !f.there[from] || !f.back[from] {
		f.there, f.back = s.Roadmap.Reachable(from, false), s.Roadmap.Reachable(from, true)
		f.found = f.judge(s, start)
	}
	return f.found
}

func (f *flows) judge(s *space.Space, start site.Point) []Finding {
	shut := Finding{Kind: Unreachable, Warning: true, Text: "it would find no route: one-way regions leave none from its start; turn one round, or open another way"}
	trap := Finding{Kind: Unreachable, Warning: true, Text: "it could not come back to its start: one-way regions lead only there; open a way back"}
	floor := s.Roadmap.Islands(nil)
	own, _ := floor.Of(start)
	for _, region := range s.Site.Regions() {
		var there, back bool
		for n := range s.Roadmap.Within(region.Bounds()) {
			if f.there[n] && region.Contains(s.Roadmap.Point(n)) {
				there, back = true, back || f.back[n]
			}
		}
		switch {
		case !there && floor.Touches(own, region.Shape):
			shut.Regions = append(shut.Regions, region.Name)
		case there && !back:
			trap.Regions = append(trap.Regions, region.Name)
		}
	}
	return slices.DeleteFunc([]Finding{shut, trap}, func(f Finding) bool { return len(f.Regions) == 0 })
}
