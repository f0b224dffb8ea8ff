package traffic

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

const (
	zoneMargin = 0.12 // a step this near a zone counts as in it
	zoneTile   = 2.0  // metres; the side of the squares by which zones are looked up
)

// zone is a [turns.Zone] with the routes through it. One that holds several robots has that many
// seats. A robot picks one before its route goes there, and takes turns only with those on the same.
type zone struct {
	turns.Zone
	number int       // This is its index in zoneMap.all.
	steps  []stepRef // every route's steps in it
}

type zoneMap struct {
	all    []*zone
	seated []*zone // These hold several robots.
	byTile map[events.Tile][]*zone
}

func newZoneMap(zones []turns.Zone) zoneMap {
	m := zoneMap{byTile: map[events.Tile][]*zone{}}
	for i, given := range zones {
		z := &zone{Zone: given, number: i}
		if m.all = append(m.all, z); z.Capacity > 1 {
			m.seated = append(m.seated, z)
		}
		if m.add(z, z.Region); z.Robots != nil {
			m.add(z, z.Opposite)
		}
	}
	return m
}

func (m zoneMap) add(z *zone, region site.Region) {
	bounds := region.Bounds().Grow(zoneMargin)
	low, high := events.TileAt(bounds.Min, zoneTile), events.TileAt(bounds.Max, zoneTile)
	for x := low.X; x <= high.X; x++ {
		for y := low.Y; y <= high.Y; y++ {
			if tile := (events.Tile{X: x, Y: y}); !slices.Contains(m.byTile[tile], z) {
				m.byTile[tile] = append(m.byTile[tile], z)
			}
		}
	}
}

// at returns the zones that a robot takes up by standing at p.
func (m zoneMap) at(robot string, p site.Point) []*zone {
	if len(m.all) == 0 {
		return nil
	}
	var found []*zone
	for _, z := range m.byTile[events.TileAt(p, zoneTile)] {
		if region := z.RegionOf(robot); region != nil && region.Distance(p) < zoneMargin {
			found = append(found, z)
		}
	}
	return found
}

func (z *zone) seat(r *robot) int {
	if z.Capacity == 1 {
		return 0
	}
	return r.Seats[z.Region.Name] % z.Capacity // A new configuration may have fewer.
}

// takeSeats gives r the seat that is free soonest, in each zone that its route does not yet touch.
func (t *Traffic) takeSeats(r *robot) {
	for _, z := range t.zones.seated {
		if slices.ContainsFunc(z.steps, func(s stepRef) bool { return s.robot == r }) {
			continue
		}
		taken := make([]float64, min(z.Capacity, len(t.state.Robots))) // Each seat is taken until this time.
		for _, s := range z.steps {
			if _, until := s.span(); z.seat(s.robot) < len(taken) {
				taken[z.seat(s.robot)] = max(taken[z.seat(s.robot)], until)
			}
		}
		if r.Seats == nil {
			r.Seats = map[string]int{}
		}
		r.Seats[z.Region.Name] = slices.Index(taken, slices.Min(taken))
	}
}

// Sighted notes the regions that hold a visitor of some name.
func (t *Traffic) Sighted(visitor string, in []string) {
	if t.visitors == nil {
		t.visitors = map[string][]string{}
	}
	t.visitors[visitor] = in
}

// fills names one of those who leave r no room in a zone, and the region that it is in.
func (t *Traffic) fills(z *zone, r *robot) (name, region string) {
	room := z.Capacity
	if z.Robots == nil && z.Region.CountsVisitors {
		for visitor, in := range t.visitors {
			if slices.Contains(in, z.Region.Name) {
				room, name = room-1, max(name, visitor) // So the map's order does not matter.
			}
		}
		if room <= 0 {
			return name, z.Region.Name
		}
	}
	// Seats keep robots that are on their way in to the capacity, but not to what visitors leave of it.
	reduced := room < z.Capacity
	for _, other := range t.state.Robots {
		theirs := z.RegionOf(other.Name)
		if other != r && theirs != nil && (theirs.Contains(other.Pose.Point()) || reduced && t.Holds(other.Name, theirs.Contains)) {
			if room--; room == 0 {
				return other.Name, theirs.Name
			}
		}
	}
	return "", ""
}
