package floor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"sync"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/walk"
	"github.com/hedgefleet/hedge/site"
)

// Floor is a configuration with the geometry that follows from it. It never
// changes and is safe for concurrent use.
type Floor struct {
	Config fleet.Config
	JSON   json.RawMessage // Config as the log has it
	Site   *site.Site      // It is the lowest level; see [Floor.Level].
	Domain *domain.Graph

	// Roads is the first robot's roadmap.
	//
	// Deprecated: each robot plans in its own [Floor.Space].
	Roads *roadmap.Roadmap
	// Body is the first robot's.
	//
	// Deprecated: robots differ; ask [fleet.Config.Body].
	Body fleet.Body

	ways   []*walk.Ways
	levels []*site.Site
	spaces map[fleet.Body][]func() *space.Space // They are by level. Each is made on first use, as an agent needs only its own.
}

// The agents of a simulation are all sent the same configuration, and share its geometry.
var latest struct {
	sync.Mutex
	floor *Floor
}

// Decode prepares a configuration as the log has it.
func Decode(data json.RawMessage) (*Floor, error) {
	latest.Lock()
	defer latest.Unlock()
	if latest.floor != nil && bytes.Equal(latest.floor.JSON, data) {
		return latest.floor, nil
	}
	config, err := fleet.Decode(data)
	if err != nil {
		return nil, err
	}
	var levels []*site.Site
	for _, level := range config.LevelNames() {
		geometry, err := site.New(layoutOf(config, level))
		if err != nil {
			return nil, err
		}
		levels = append(levels, geometry)
	}
	graph, err := config.Domain()
	if err != nil {
		return nil, err
	}
	f := &Floor{Config: config, JSON: data, Site: levels[0], levels: levels, Domain: graph, spaces: map[fleet.Body][]func() *space.Space{}}
	for _, level := range levels {
		f.ways = append(f.ways, walk.New(level))
	}
	for _, robot := range config.Robots {
		if body := config.Body(robot.Model); f.spaces[body] == nil {
			for i, level := range config.LevelNames() {
				f.spaces[body] = append(f.spaces[body], sync.OnceValue(func() *space.Space { return space.New(space.ProfileOf(body), level, levels[i]) }))
			}
		}
	}
	first := f.Space(config.Robots[0].Name, "")
	f.Roads, f.Body, latest.floor = first.Roadmap, first.Body, f
	return f, nil
}

// Space is a level as a robot drives it, or nil if the fleet has no such robot or level. The
// empty name is the lowest level. Spaces are for hedge's own planners: their type is
// internal, and may change.
func (f *Floor) Space(robot, level string) *space.Space {
	r, known := f.Config.Robot(robot)
	if !known || f.Level(level) == nil {
		return nil
	}
	return f.spaces[f.Config.Body(r.Model)][f.Config.LevelIndex(level)]()
}

// Spaces returns each level's [Floor.Space], lowest first, for a body that some robot of the fleet has.
func (f *Floor) Spaces(body fleet.Body) []*space.Space {
	var all []*space.Space
	for _, level := range f.spaces[body] {
		all = append(all, level())
	}
	return all
}

// Level returns a level's geometry, or nil if there is no such level. The empty name is the lowest.
func (f *Floor) Level(name string) *site.Site {
	if i := f.Config.LevelIndex(name); i >= 0 {
		return f.levels[i]
	}
	return nil
}

// Region finds a region on any level, and names that level as events do.
func (f *Floor) Region(name string) (site.Region, bool) {
	for _, level := range f.levels {
		if region, ok := level.Region(name); ok {
			region.Level = f.Config.Level(region.Level)
			return region, true
		}
	}
	return site.Region{}, false
}

// maxStored is the most bytes of JSON that a configuration may take. It has to fit in one event.
const maxStored = events.MaxSize - 1<<20

// New prepares a configuration exactly as [Decode] would after a trip through the log.
func New(config fleet.Config) (*Floor, error) {
	data, err := json.Marshal(config)
	if err != nil {
		return nil, err
	}
	if len(data) > maxStored {
		return nil, &input.Error{
			Problem: fmt.Sprintf("the fleet's maps and rules take %.1f MiB in the log, and the limit is %d MiB", float64(len(data))/(1<<20), maxStored>>20),
			Mend:    "crop the maps or clean them of speckles, or shorten the rules",
		}
	}
	return Decode(data)
}

// TileSide is the width in metres of the tiles by which states and sightings are
// addressed. A robot hears at least its own tile and the eight round it.
func (f *Floor) TileSide() float64 {
	if f.Config.Site.Road != nil {
		return 150 // six seconds at highway speeds
	}
	return 3
}

// Earshot is how far, in metres, a robot is sure to hear of visitors: three tiles, since
// they are faster than robots.
func (f *Floor) Earshot() float64 { return 3 * f.TileSide() }

// Warning is how far, in metres, a robot whose rules name a visitor is sure to hear of them: half a
// minute at their top speed, in which it can leave a room.
func (f *Floor) Warning(visitor fleet.Visitor) float64 {
	const seconds, farthest = 30, 60
	return max(f.Earshot(), min(seconds*visitor.Speed, farthest))
}

// Ways is how people get about a level. Like a [Floor.Space], it is for hedge's own planners.
func (f *Floor) Ways(level string) *walk.Ways { return f.ways[f.Config.LevelIndex(level)] }

// Hearing is how far, in metres, a robot is sure to hear other robots: whole tiles, as far as it must see, and
// far enough for it and any other of the fleet to stop.
func (f *Floor) Hearing(robot string) float64 {
	farthest := f.TileSide()
	if r, known := f.Config.Robot(robot); known && f.Config.Site.Road == nil {
		own := space.ProfileOf(f.Config.Body(r.Model))
		for body := range f.spaces {
			farthest = max(farthest, own.Hearing(new(space.ProfileOf(body))))
		}
	}
	return math.Ceil(farthest/f.TileSide()) * f.TileSide()
}
