package sweep

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// freeStarts finds places for more robots like one, the nearest by the floor's own
// ways first. Each is in the same regions as that robot, so its rules hold there too,
// and leaves a gap round it that another can pass through.
func freeStarts(config fleet.Config, like fleet.Robot, count int) (starts []site.Point, err error) {
	const pitch, slack, mostVisited = 0.2, 0.3, 1 << 20 // metres, metres, and points of the lattice
	if config.Site.Road != nil {
		return nil, errors.New("cars cannot be added to a road; write them in the file")
	}
	s, err := site.New(config.Layout(like.Level))
	if err != nil {
		return nil, err
	}
	origin, radius := like.Start.Point(), config.Body(like.Model).Radius
	regions := slices.DeleteFunc(s.RegionsAt(origin), func(name string) bool {
		region, _ := s.Region(name)
		return region.Holds() > 0 || name == like.Dock
	})
	roomy := func(p site.Point) bool {
		near := func(q site.Point, other float64) bool { return p.Dist(q) < 3*radius+other+slack }
		return s.Clearance(p) >= radius+slack && slices.Equal(s.RegionsAt(p), regions) &&
			!slices.ContainsFunc(starts, func(q site.Point) bool { return near(q, radius) }) &&
			!slices.ContainsFunc(config.Robots, func(r fleet.Robot) bool {
				return config.Level(r.Level) == config.Level(like.Level) && near(r.Start.Point(), config.Body(r.Model).Radius)
			}) &&
			!slices.ContainsFunc(config.Building.Doors, func(d fleet.Door) bool { return d.Distance(p) < radius+slack }) &&
			!slices.ContainsFunc(config.Building.Lifts, func(l fleet.Lift) bool { return l.Cabin.Distance(p) < radius+slack })
	}
	queue, seen := [][2]int{{}}, map[[2]int]bool{{}: true}
	for ; len(queue) > 0 && len(starts) < count && len(seen) < mostVisited; queue = queue[1:] {
		x, y := queue[0][0], queue[0][1]
		p := origin.Add(site.Point{X: float64(x), Y: float64(y)}.Scale(pitch)).Round(0.001)
		if p != origin.Round(0.001) && s.Clearance(p) < max(radius, pitch/2) {
			continue
		}
		if roomy(p) {
			starts = append(starts, p)
		}
		for _, next := range [][2]int{{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}} {
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	if len(starts) < count {
		return nil, fmt.Errorf("the floor round %s has room for only %d more robots; write the others in the file", like.Name, len(starts))
	}
	return starts, nil
}
