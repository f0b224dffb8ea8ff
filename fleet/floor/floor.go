package floor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/site/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// Floor is a configuration with the geometry that follows from it. It never
// changes and is safe for concurrent use.
type Floor struct {
	Config fleet.Config
	JSON   json.RawMessage // Config as the log has it
	Site   *site.Site
	Roads  *roadmap.Roadmap // for hedge's own planners; its type is internal, and may change
	Domain *domain.Graph
	Body   fleet.Body // of the robots, which are all of one model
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
	geometry, err := site.New(config.Site)
	if err != nil {
		return nil, err
	}
	graph, err := config.Domain()
	if err != nil {
		return nil, err
	}
	body := config.Robots[0].Body()
	latest.floor = &Floor{Config: config, JSON: data, Site: geometry, Roads: roadmap.New(geometry, body.Radius), Domain: graph, Body: body}
	return latest.floor, nil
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
// addressed. A robot hears its own tile and the eight round it, so at least this far.
func (f *Floor) TileSide() float64 {
	if f.Config.Site.Road != nil {
		return 150 // six seconds at highway speeds
	}
	return 3
}

// Earshot is how far, in metres, a robot is sure to hear of visitors: three tiles, since
// they are faster than robots.
func (f *Floor) Earshot() float64 { return 3 * f.TileSide() }
