package sim

import (
	"encoding/json"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// trackerName is what the site's tracker is called in alarms.
const trackerName = "sim"

// tracker plays the site's tracker of visitors.
type tracker struct {
	conn      *broker.Conn // nil while the broker is down
	noise     *rand.Rand
	deviation float64
	inFlight  []trackerNews // by tick, oldest first
}

// trackerNews is what the tracker says in one tick.
type trackerNews struct {
	sightings []events.Sighting
	watching  bool
}

// track sights the visitors, and returns the news that arrives this tick.
func (s *Sim) track() (news trackerNews) {
	const watchingEach = 4 // ticks
	t := &s.tracker
	jitter := func(p site.Point) site.Point {
		return p.Add(site.Point{X: t.noise.NormFloat64(), Y: t.noise.NormFloat64()}.Scale(t.deviation)).Round(0.001)
	}
	if !s.world.TrackerDown {
		news.watching = len(s.fleet.Visitors) > 0 && s.world.Ticks%watchingEach == 0
		for _, v := range s.world.Visitors {
			if !v.Untracked {
				news.sightings = append(news.sightings, events.Sighting{Visitor: v.Name, Track: v.Track, At: jitter(v.At), Velocity: jitter(v.Velocity), Level: v.Level})
			}
		}
	}
	if t.inFlight = append(t.inFlight, news); len(t.inFlight) <= s.script.delay() {
		return trackerNews{}
	}
	news, t.inFlight = t.inFlight[0], t.inFlight[1:]
	return news
}

// tell publishes the tracker's news, and returns once the broker has it.
func (s *Sim) tell(news trackerNews) error {
	if len(news.sightings) == 0 && !news.watching {
		return nil
	}
	for _, sighting := range news.sightings {
		if err := publish(s, events.TileAt(sighting.At, s.floor.TileSide()).SightingSubject(trackerName), sighting); err != nil {
			return err
		}
	}
	if news.watching {
		var watching events.Watching
		for _, visitor := range s.fleet.Visitors {
			watching.Visitors = append(watching.Visitors, visitor.Name)
		}
		if err := publish(s, events.WatchingSubject(trackerName), watching); err != nil {
			return err
		}
	}
	return s.tracker.conn.Sync()
}

func publish[M events.Sighting | events.Watching](s *Sim, subject string, message M) error {
	data, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return s.tracker.conn.NATS().Publish(subject, data)
}
