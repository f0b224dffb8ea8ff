package dashboard

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/events"
)

// Bounds on what is kept of plain messages, whatever is published.
const (
	mostVisitors = 2000
	mostThoughts = 300 // of one robot: twice what it shows in pastShown
)

// hearing is the newest of the fleet's plain messages. Those that cannot be read, or are
// about nobody in the configuration, are dropped.
type hearing struct {
	states   map[string]stamped[[]byte] // read only if a frame needs them
	visitors map[visitorID]stamped[events.Sighting]
	thoughts map[string][]thought
}

type stamped[T any] struct {
	value T
	at    time.Time
}

type visitorID struct {
	name  string
	track int
}

func newHearing() hearing {
	return hearing{map[string]stamped[[]byte]{}, map[visitorID]stamped[events.Sighting]{}, map[string][]thought{}}
}

func (h hearing) state(s *setting, msg *nats.Msg, now time.Time) {
	if name := events.Sender(msg.Subject); s.hasRobot(name) {
		h.states[name] = stamped[[]byte]{msg.Data, now}
	}
}

func (h hearing) sighting(s *setting, msg *nats.Msg, now time.Time) {
	var seen events.Sighting
	if s == nil || json.Unmarshal(msg.Data, &seen) != nil || !s.visitors[seen.Visitor] {
		return
	}
	if tracker := events.Sender(msg.Subject); s.visitors[tracker] && tracker != seen.Visitor {
		return // The fleet ignores it too.
	}
	id := visitorID{seen.Visitor, seen.Track}
	_, known := h.visitors[id]
	if !known {
		h.forgetAbsent(now)
	}
	if known || len(h.visitors) < mostVisitors {
		h.visitors[id] = stamped[events.Sighting]{seen, now}
	}
}

func (h hearing) forgetAbsent(now time.Time) {
	maps.DeleteFunc(h.visitors, func(_ visitorID, v stamped[events.Sighting]) bool { return now.Sub(v.at) > events.AbsentAfter })
}

func (h hearing) decision(s *setting, msg *nats.Msg, now time.Time) {
	var t thought
	name := events.Sender(msg.Subject)
	if !s.hasRobot(name) || json.Unmarshal(msg.Data, &t) != nil {
		return
	}
	t.Time = now.UnixMilli()
	past := h.thoughts[name]
	for i := len(past) - 1; t.Game != nil && i >= 0; i-- { // only the newest game is ever shown
		if past[i].Game != nil {
			past[i].Game = nil
			break
		}
	}
	h.thoughts[name] = latest(append(past, t), mostThoughts)
}

// fill adds the visitors to a frame, and poses that are fresher than the log's.
func (h hearing) fill(f *frame, now time.Time) {
	for i := range f.Robots {
		var state events.State
		r := &f.Robots[i]
		if last, ok := h.states[r.Name]; ok && json.Unmarshal(last.value, &state) == nil {
			r.heard(state.Pose, state.Speed, now.Sub(last.at).Milliseconds())
		}
	}
	h.forgetAbsent(now)
	for _, v := range h.visitors {
		f.Visitors = append(f.Visitors, v.value)
	}
	sortVisitors(f.Visitors)
}

func sortVisitors(visitors []events.Sighting) {
	slices.SortFunc(visitors, func(a, b events.Sighting) int {
		return cmp.Or(cmp.Compare(a.Visitor, b.Visitor), cmp.Compare(a.Track, b.Track))
	})
}
