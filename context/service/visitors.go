package service

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
)

// More tracks and trackers than these are ignored, as is a tracker with a longer name.
const (
	mostTracks   = 10_000
	mostTrackers = 1000
	longestName  = 128
)

// visitors turns sightings into the regions that hold a visitor of each name.
type visitors struct {
	since   time.Time // when the service began to listen
	tracks  map[trackID]track
	watches map[string]watch // by tracker
}

// watch is a tracker's last sign of life.
type watch struct {
	heardAt  time.Time
	visitors []string
}

type trackID struct {
	tracker, visitor string
	number           int
}

type track struct {
	seenAt time.Time
	in     []string
}

func newVisitors(now time.Time) visitors {
	return visitors{since: now, tracks: map[trackID]track{}, watches: map[string]watch{}}
}

// sight takes in a tracker's message.
func (s *Service) sight(msg *nats.Msg, now time.Time) {
	f, tracker := s.fold.Floor(), events.Sender(msg.Subject)
	if msg.Subject == events.WatchingSubject(tracker) {
		s.visitors.hear(f, tracker, msg.Data, now)
		return
	}
	var seen events.Sighting
	if json.Unmarshal(msg.Data, &seen) != nil {
		return
	}
	switch names := visitorNames(f); {
	case !slices.Contains(names, seen.Visitor):
	case events.MayReport(tracker, seen.Visitor, names):
		s.presence.hear(speaker{seen.Visitor, seen.Track, true}, f.Config.Level(seen.Level), seen.At, now.Add(sightsCount))
		s.visitors.sight(f, tracker, seen, now)
	case !s.overstepped[tracker]:
		s.overstepped[tracker] = true
		s.options.Log.Warn("a tracker reports a visitor that it is not for, and is ignored; for several visitors use a tracker that has none's name", "tracker", tracker, "visitor", seen.Visitor)
	}
}

func visitorNames(f *floor.Floor) []string {
	names := make([]string, len(f.Config.Visitors))
	for i, visitor := range f.Config.Visitors {
		names[i] = visitor.Name
	}
	return names
}

func (v *visitors) sight(f *floor.Floor, tracker string, s events.Sighting, now time.Time) {
	id := trackID{tracker, s.Visitor, s.Track}
	before, tracked := v.tracks[id]
	if f.Level(s.Level) == nil || !tracked && len(v.tracks) >= mostTracks {
		return
	}
	v.tracks[id] = track{seenAt: now, in: space.VisitorIn(f.Level(s.Level), before.in, s.At, s.Velocity)}
}

func (v *visitors) hear(f *floor.Floor, tracker string, data []byte, now time.Time) {
	var said events.Watching
	_, known := v.watches[tracker]
	// Only an empty list signs off, and not a message that lacks one.
	if json.Unmarshal(data, &said) != nil || said.Visitors == nil || len(tracker) > longestName || !known && len(v.watches) >= mostTrackers {
		return
	}
	w, names := watch{heardAt: now}, visitorNames(f)
	for _, name := range names {
		if slices.Contains(said.Visitors, name) && events.MayReport(tracker, name, names) {
			w.visitors = append(w.visitors, name)
		}
	}
	v.watches[tracker] = w
}

// changes returns a fact for each name whose regions or trackers differ from what the log says.
func (v *visitors) changes(log *fold.Fold, now time.Time) []events.Payload {
	maps.DeleteFunc(v.tracks, func(id trackID, t track) bool {
		until := now
		if w := v.watches[id.tracker]; slices.Contains(w.visitors, id.visitor) {
			until = w.heardAt // Only a tracker that is alive can fail to see someone.
		}
		return until.Sub(t.seenAt) > events.AbsentAfter
	})
	starting := now.Sub(v.since) <= events.AbsentAfter // It is too soon to tell that anyone has gone.
	var news []events.Payload
	for _, visitor := range log.Floor().Config.Visitors {
		s := events.Sighted{Visitor: visitor.Name}
		if starting {
			s.In = slices.Clone(log.Sighted(visitor.Name))
		}
		for id, t := range v.tracks {
			if id.visitor == visitor.Name {
				s.In = append(s.In, t.in...)
			}
		}
		slices.Sort(s.In)
		s.In = slices.Compact(s.In)
		alive, silent := log.Trackers(visitor.Name)
		s.Trackers, s.Silent = v.trackers(visitor.Name, alive, silent, starting, now)
		if !slices.Equal(s.In, log.Sighted(visitor.Name)) || !slices.Equal(s.Trackers, alive) || !slices.Equal(s.Silent, silent) {
			news = append(news, s)
		}
	}
	return news
}

// trackers sorts those that watch for a visitor into the alive and the silent. The log remembers
// the ones that this service has never heard.
func (v *visitors) trackers(visitor string, wereAlive, wereSilent []string, starting bool, now time.Time) (alive, silent []string) {
	names := slices.AppendSeq(slices.Concat(wereAlive, wereSilent), maps.Keys(v.watches))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		switch w, heard := v.watches[name]; {
		case heard && !slices.Contains(w.visitors, visitor):
		case heard && now.Sub(w.heardAt) <= events.AbsentAfter, !heard && starting && slices.Contains(wereAlive, name):
			alive = append(alive, name)
		default:
			silent = append(silent, name)
		}
	}
	return alive, silent
}
