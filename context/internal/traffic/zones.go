package traffic

import (
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/turns"
	"github.com/hedgefleet/hedge/site"
)

const (
	zoneMargin = 0.12 // a step this near a zone counts as in it
	zoneTile   = 2.0  // metres; the side of the squares by which zones are looked up
)

type zone struct {
	turns.Zone
	steps []stepRef // every route's steps in it
}

type zoneMap struct {
	all    []*zone
	byTile map[events.Tile][]*zone
}

func newZoneMap(zones []turns.Zone) zoneMap {
	m := zoneMap{byTile: map[events.Tile][]*zone{}}
	for _, given := range zones {
		z := &zone{Zone: given}
		m.all = append(m.all, z)
		bounds := z.Region.Bounds().Grow(zoneMargin)
		low, high := events.TileAt(bounds.Min, zoneTile), events.TileAt(bounds.Max, zoneTile)
		for x := low.X; x <= high.X; x++ {
			for y := low.Y; y <= high.Y; y++ {
				tile := events.Tile{X: x, Y: y}
				m.byTile[tile] = append(m.byTile[tile], z)
			}
		}
	}
	return m
}

// at returns the zones that r takes up by standing at p.
func (m zoneMap) at(r *robot, p site.Point) []*zone {
	if len(m.all) == 0 {
		return nil
	}
	var found []*zone
	for _, z := range m.byTile[events.TileAt(p, zoneTile)] {
		if z.Binds(r.Name) && z.Region.Distance(p) < zoneMargin {
			found = append(found, z)
		}
	}
	return found
}
