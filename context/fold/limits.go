package fold

import (
	"math"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// Limits on a fact. What the fold takes in comes out again in derived events and in
// snapshots, and one of those that cannot be stored would hold up the log for good.
const (
	longestText   = 4096 // bytes in a name or a reason
	mostObstacles = 4096 // of a claim
	mostAreas     = 1024 // likewise
	farthest      = 1e7  // metres, or radians
)

// writable reports whether a time has a JSON form, as it is and in UTC. Not all that can be read do.
func writable(t time.Time) bool {
	var text [len(time.RFC3339Nano)]byte
	_, asGiven := t.AppendText(text[:0])
	_, inUTC := t.UTC().AppendText(text[:0])
	return asGiven == nil && inUTC == nil
}

// overlong reports whether a fact has a text beyond the limit that the fold would repeat.
func overlong(data events.Payload) bool {
	long := func(texts ...string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return len(text) > longestText })
	}
	switch data := data.(type) {
	case events.Report:
		return long(string(data.Doing), data.Why) || long(data.In...) || long(data.Sees...)
	case events.Order:
		return long(data.Robot) || long(data.Visit...)
	case events.Outcome:
		return long(data.Action) || long(data.With...)
	case events.Cancel:
		return long(data.Robot)
	case events.Stop:
		return long(data.Robot)
	case events.Resume:
		return long(data.Robot)
	case events.Retire:
		return long(data.Robot)
	case events.Switch:
		return long(data.Signal)
	}
	return false
}

func plausible(p site.Pose) bool {
	return math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest && math.Abs(p.Yaw) < farthest
}
