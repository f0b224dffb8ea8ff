package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

// zonesOf lists the regions that a robot enters only on a grant.
func zonesOf(f *floor.Floor, level *site.Site, robot string) []site.Region {
	var regions []site.Region
	for _, zone := range turns.Zones(f.Config, level) {
		if own := zone.RegionOf(robot); own != nil && !slices.ContainsFunc(regions, func(r site.Region) bool { return r.Name == own.Name }) {
			regions = append(regions, *own)
		}
	}
	return regions
}

// unheldZones lists the zones near by that the robot is neither in nor granted.
func (a *mind) unheldZones() []site.Area {
	const granted = 0.06 // metres
	var areas []site.Area
	for _, zone := range a.zones {
		if d := zone.Distance(a.at()); d <= 0 || d > a.space.SenseRange {
			continue
		}
		if way := &a.Route.Track; len(way.Path) > 0 {
			if _, held := way.First(way.Limit, func(p site.Point) bool { return zone.Distance(p) < granted }); held {
				continue
			}
		}
		areas = append(areas, site.Area{In: []string{zone.Name}})
	}
	return areas
}

// closedAreas is where the robot may not go, whatever its route says. An area that it is
// in already is left out, since the way out may lead further in.
func (a *mind) closedAreas() site.Barrier {
	areas := a.unheldZones()
	for i, area := range a.transition().Plan.Avoid {
		if a.space.Site.Barrier(a.transition().Plan.Avoid[i:i+1]).Distance(a.at()) > 0 {
			areas = append(areas, area)
		}
	}
	return a.space.Site.Barrier(areas)
}

// wayToDrive is the escape, or else the granted route as far as the present context allows.
func (a drive) wayToDrive(c choice, closed site.Barrier) track.Track {
	if c.escape != nil {
		return a.inFile(*c.escape, slices.Concat(a.transition().Plan.Avoid, c.leaving))
	}
	return a.shortOf(a.Route.Track, closed)
}

// shortOf limits a track to before it enters a barrier.
func (a drive) shortOf(way track.Track, closed site.Barrier) track.Track {
	if way.Left() <= 0 {
		return way
	}
	if entry, enters := way.First(way.Limit, func(p site.Point) bool { return closed.Distance(p) < 0 }); enters {
		const standOff = 0.16 // metres
		if way.Limit = entry - standOff; way.Left() < standOff/3 {
			way.Limit = way.Along
		}
	}
	return way
}
