package fleet

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// DefaultFacility is the name of the credential that speaks for a door or a lift, unless the
// fleet file names another.
const DefaultFacility = "building"

// Building is a site's levels, doors and lifts. All levels share one frame of x and y.
type Building struct {
	Levels []Level `json:"levels,omitempty"` // lowest first; none on a site with one, unnamed level
	Doors  []Door  `json:"doors,omitempty"`  // sorted by name
	Lifts  []Lift  `json:"lifts,omitempty"`  // sorted by name
}

// Level is a storey.
type Level struct {
	Name string `json:"name"`
	// Site is nil for the lowest level, whose floor is [Config.Site]. That also has the regions
	// of all levels. [Config.Layout] puts a level together.
	Site *site.Layout `json:"site,omitempty"`
}

// Door is a door that opens when it is asked to.
type Door struct {
	Name     string     `json:"name"`
	Level    string     `json:"level,omitempty"`
	From     site.Point `json:"from"`
	To       site.Point `json:"to"`
	Seconds  float64    `json:"seconds"` // It takes so long to open.
	Facility string     `json:"facility"`
	Alias    string     `json:"alias,omitempty"` // Its building file calls it this, if that is not Name.
}

// Distance is the metres from a point to the door's line.
func (d Door) Distance(p site.Point) float64 {
	way := d.To.Sub(d.From)
	return p.Dist(d.From.Lerp(d.To, min(max(p.Sub(d.From).Dot(way)/way.Dot(way), 0), 1)))
}

// Lift carries one robot at a time between levels. It opens wherever a level's floor adjoins its cabin.
type Lift struct {
	Name     string     `json:"name"`
	Cabin    site.Shape `json:"cabin"`
	Levels   []string   `json:"levels"`  // It serves these.
	Seconds  float64    `json:"seconds"` // It takes so long for each level that it travels.
	Facility string     `json:"facility"`
}

// Centre is the middle of the cabin.
func (l Lift) Centre() site.Point {
	bounds := l.Cabin.Bounds()
	return bounds.Min.Lerp(bounds.Max, 0.5)
}

func (d Door) name() string { return d.Name }
func (l Lift) name() string { return l.Name }

// Door looks a door up by name.
func (c Config) Door(name string) (Door, bool) { return find(c.Building.Doors, name) }

// Lift looks a lift up by name.
func (c Config) Lift(name string) (Lift, bool) { return find(c.Building.Lifts, name) }

// Facilities lists the names of the credentials that speak for doors and lifts, sorted.
func (c Config) Facilities() []string {
	var all []string
	for _, door := range c.Building.Doors {
		all = append(all, door.Facility)
	}
	for _, lift := range c.Building.Lifts {
		all = append(all, lift.Facility)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// LevelNames lists the levels as events name them, lowest first. A site with one level has the empty name.
func (c Config) LevelNames() []string {
	if len(c.Building.Levels) < 2 {
		return []string{""}
	}
	all := make([]string, len(c.Building.Levels))
	for i, level := range c.Building.Levels {
		all[i] = level.Name
	}
	return all
}

// LevelIndex counts levels from the lowest, which the empty name also means. It is -1 for an unknown name.
func (c Config) LevelIndex(name string) int {
	if name == "" {
		return 0
	}
	return slices.IndexFunc(c.Building.Levels, func(l Level) bool { return l.Name == name })
}

// Level returns the name by which events know the level that a region, robot, door or path is
// said to be on. An unknown name stays as it is.
func (c Config) Level(name string) string {
	switch levels := c.Building.Levels; {
	case len(levels) == 1 && name == levels[0].Name:
		return ""
	case len(levels) > 1 && name == "":
		return levels[0].Name
	}
	return name
}

// Layout returns one of the levels, with its own regions only.
func (c Config) Layout(level string) site.Layout {
	layout, index := c.Site, c.LevelIndex(level)
	if index > 0 {
		layout = *c.Building.Levels[index].Site
	}
	layout.Regions = slices.DeleteFunc(slices.Clone(c.Site.Regions), func(r site.Region) bool { return c.LevelIndex(r.Level) != index })
	return layout
}

// RideTakes is the seconds for which a lift travels between two levels.
func (c Config) RideTakes(l Lift, from, to string) float64 {
	return l.Seconds * math.Abs(float64(c.LevelIndex(from)-c.LevelIndex(to)))
}

// Region names the region that hedge itself lays over the lift on each level that it serves. A robot
// whose centre is outside it is clear of the cabin.
func (l Lift) Region() string { return "lift " + l.Name }
