package service

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// A visitor is in a region a little before it crosses the border, so that no safety rule
// hears of it late, and is out only when well clear, so that noise does not chatter.
const (
	enterWithin = 0.02 // metres
	leaveBeyond = 0.08
	foresight   = 0.1 // seconds at its present velocity
)

const mostTracks = 10_000

// visitors turns sightings into the regions that hold a visitor of each name.
type visitors struct {
	since  time.Time // when the service began to listen
	tracks map[trackID]track
}

type trackID struct {
	tracker, visitor string
	number           int
}

type track struct {
	seenAt time.Time
	in     []string
}

func newVisitors(now time.Time) visitors { return visitors{since: now, tracks: map[trackID]track{}} }

func (v *visitors) sight(f *floor.Floor, msg *nats.Msg, now time.Time) {
	var s events.Sighting
	if json.Unmarshal(msg.Data, &s) != nil {
		return
	}
	id := trackID{events.Sender(msg.Subject), s.Visitor, s.Track}
	before, tracked := v.tracks[id]
	if _, known := f.Config.Visitor(s.Visitor); !known || !tracked && len(v.tracks) >= mostTracks {
		return
	}
	next := track{seenAt: now}
	soon := s.At.Add(s.Velocity.Scale(foresight))
	for _, region := range f.Site.Regions() {
		d := min(region.Distance(s.At), region.Distance(soon))
		if d < enterWithin || d < leaveBeyond && slices.Contains(before.in, region.Name) {
			next.in = append(next.in, region.Name)
		}
	}
	v.tracks[id] = next
}

// changes returns a fact for each name whose regions differ from what the log says.
func (v *visitors) changes(f *floor.Floor, logged func(visitor string) []string, now time.Time) []events.Payload {
	maps.DeleteFunc(v.tracks, func(_ trackID, t track) bool { return now.Sub(t.seenAt) > events.AbsentAfter })
	var news []events.Payload
	for _, visitor := range f.Config.Visitors {
		var in []string
		if now.Sub(v.since) <= events.AbsentAfter {
			in = slices.Clone(logged(visitor.Name)) // too soon to tell that anyone has gone
		}
		for id, t := range v.tracks {
			if id.visitor == visitor.Name {
				in = append(in, t.in...)
			}
		}
		slices.Sort(in)
		if in = slices.Compact(in); !slices.Equal(in, logged(visitor.Name)) {
			news = append(news, events.Sighted{Visitor: visitor.Name, In: in})
		}
	}
	return news
}
