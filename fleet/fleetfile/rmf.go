package fleetfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/rmf"
	"github.com/hedgefleet/hedge/site"
)

// placeRadius is the metres round a building file's named place that make its region.
const placeRadius = 0.3

// LoadBuilding reads an Open-RMF building file as `site: {building: FILE}` does. The
// configuration has its levels, doors and lifts, its named places as regions, and no robots.
// Each of unused names something in the file that has no effect.
func LoadBuilding(path string) (config fleet.Config, unused []string, err error) {
	b, err := rmf.Load(path)
	if err != nil {
		return config, nil, err
	}
	c := converter{names: labels{}, facilities: labels{}, levels: labels{}, levelNames: map[string]string{}, unused: map[string]int{}}
	for _, level := range b.Levels {
		for _, place := range level.Places {
			c.names[place.Name] = false
		}
		for _, door := range level.Doors {
			c.facilities[door.Name] = false
		}
	}
	for _, level := range b.Levels {
		grid, err := b.Grid(level)
		if err != nil {
			return config, nil, input.InFile(path, err)
		}
		c.addLevel(level, grid, b.Lifts)
	}
	for _, lift := range b.Lifts {
		c.addLift(lift)
	}
	furnish(&config, &c.Config)
	config.Site.Grid, config.Building.Levels = c.Site.Grid, c.Building.Levels
	for _, what := range slices.Sorted(maps.Keys(c.unused)) {
		unused = append(unused, fmt.Sprintf("%s (%d)", what, c.unused[what]))
	}
	return config, append(b.Unused, unused...), nil
}

// converter turns a building into a fleet's configuration.
type converter struct {
	fleet.Config
	names, facilities, levels labels
	levelNames                map[string]string // It has the fleet's, by the file's.
	grids                     []*site.Grid      // by level
	unused                    map[string]int
}

func (c *converter) addLevel(level rmf.Level, grid *site.Grid, lifts []rmf.Lift) {
	l := fleet.Level{Name: c.levels.give(level.Name, "level")}
	if len(c.grids) == 0 {
		c.Site.Grid = grid
	} else {
		l.Site = &site.Layout{Grid: grid}
	}
	c.Building.Levels, c.grids, c.levelNames[level.Name] = append(c.Building.Levels, l), append(c.grids, grid), l.Name
	for _, place := range level.Places {
		if !isFree(grid, place.At) {
			c.unused["named places that are not on free floor"]++
			continue
		}
		if slices.ContainsFunc(lifts, func(lift rmf.Lift) bool {
			return slices.Contains(lift.Levels, level.Name) && site.Shape{Polygon: lift.Cabin()}.Contains(place.At)
		}) {
			c.unused["named places in lifts"]++
			continue
		}
		shape := site.Shape{Circle: &site.Circle{Centre: place.At.Round(0.001), Radius: placeRadius}}
		c.Site.Regions = append(c.Site.Regions, site.Region{Name: c.names.give(place.Name, "place"), Level: l.Name, Shape: shape, Charger: place.Charger, Parking: place.Parking})
	}
	for _, d := range level.Doors {
		const narrowest, widest = 0.11, 49 // metres
		if width := d.From.Dist(d.To); width < narrowest || width > widest {
			c.unused["doors of no plausible width"]++
		} else if !d.Manual {
			door := fleet.Door{Name: c.facilities.give(d.Name, "door"), Level: l.Name, From: d.From.Round(0.001), To: d.To.Round(0.001), Seconds: defaultDoorSeconds, Facility: fleet.DefaultFacility}
			if door.Name != d.Name {
				door.Alias = d.Name
			}
			c.Building.Doors = append(c.Building.Doors, door)
		}
	}
}

func (c *converter) addLift(lift rmf.Lift) {
	l := fleet.Lift{Seconds: defaultLiftSeconds, Facility: fleet.DefaultFacility}
	for _, corner := range lift.Cabin() {
		l.Cabin.Polygon = append(l.Cabin.Polygon, corner.Round(0.001))
	}
	for _, level := range lift.Levels {
		if name := c.levelNames[level]; isFree(c.grids[c.LevelIndex(name)], lift.Centre.Point()) {
			l.Levels = append(l.Levels, name)
		}
	}
	switch {
	case lift.Manual:
	case len(l.Levels) < 2 || l.Cabin.Validate() != nil:
		c.unused["lifts that join no two levels"]++
	default:
		l.Name = c.facilities.give(lift.Name, "lift")
		c.Building.Lifts = append(c.Building.Lifts, l)
	}
}

// isFree reports whether a grid that is square to the axes is free at a point, and in the cells round it.
func isFree(g *site.Grid, p site.Point) bool {
	cell := p.Sub(g.Origin.Point()).Scale(1 / g.Resolution)
	for _, dx := range []float64{-1, 0, 1} {
		for _, dy := range []float64{-1, 0, 1} {
			if !g.Bounds().Contains(p) || g.At(int(cell.X+dx), int(cell.Y+dy)) != site.Free {
				return false
			}
		}
	}
	return true
}

// labels hands out names that are valid and differ. One that it maps to false is kept for its owner.
type labels map[string]bool

// give returns the name, tidied, and with _2, _3 and so on added to repeats.
func (l labels) give(name, unnamed string) string {
	const longest = 100 // bytes, which leaves room for the number
	name = strings.Join(strings.FieldsFunc(name, unicode.IsControl), " ")
	if name = strings.TrimSpace(strings.ToValidUTF8(name[:min(len(name), longest)], "")); name == "" {
		name = unnamed
	}
	given := name
	for n, taken := 2, l[name]; taken; n++ {
		given = fmt.Sprintf("%s_%d", name, n)
		_, taken = l[given]
	}
	l[given] = true
	return given
}
