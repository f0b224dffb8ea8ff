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
	longestText   = 4096      // A name or a reason may have so many bytes,
	mostText      = 256 << 10 // and those of one fact so many together.
	mostObstacles = 4096      // A claim may list so many obstacles,
	mostAreas     = 1024      // and so many areas.
	farthest      = 1e7       // No coordinate of a pose is larger, in metres or radians.
)

// writable reports whether a time has a JSON form, as it is and in UTC. Not all that can be read do.
func writable(t time.Time) bool {
	var text [len(time.RFC3339Nano)]byte
	_, asGiven := t.AppendText(text[:0])
	_, inUTC := t.UTC().AppendText(text[:0])
	return asGiven == nil && inUTC == nil
}

// overlong reports whether a fact has more text than the fold may repeat.
func overlong(data events.Payload) bool {
	const quoting = len(`"",`)
	total := 0
	for _, text := range texts(data) {
		if total += len(text) + quoting; len(text) > longestText || total > mostText {
			return true
		}
	}
	return false
}

func texts(data events.Payload) []string {
	switch data := data.(type) {
	case events.Report:
		return slices.Concat([]string{string(data.Doing), data.Why, data.Fault, data.DeafTo, data.Warning, string(data.Handled.Do)}, data.In, data.Sees)
	case events.Claim:
		return regionsIn(data.Plan)
	case events.Order:
		all := append([]string{data.Robot, data.Model, data.Reference}, data.Visit...)
		for _, stop := range data.Stops {
			all = append(all, stop.Visit, string(stop.Do))
		}
		return all
	case events.Confirm:
		return []string{data.Reference}
	case events.Charge:
		return []string{data.Robot}
	case events.Outcome:
		return append([]string{data.Action}, data.With...)
	case events.Cancel:
		return []string{data.Robot, data.Reference}
	case events.Stop:
		return []string{data.Robot}
	case events.Resume:
		return []string{data.Robot}
	case events.Retire:
		return []string{data.Robot}
	case events.Fire:
		return append([]string{data.By}, data.Levels...)
	case events.Switch:
		return []string{data.Signal}
	}
	return nil
}

func regionsIn(plan events.Plan) []string {
	areas := slices.Concat(plan.Avoid, plan.Detour)
	if plan.Goal != nil {
		areas = append(areas, plan.Goal.Area)
	}
	var names []string
	for _, area := range areas {
		names = append(append(names, area.In...), area.Out...)
	}
	return names
}

func plausible(p site.Pose) bool {
	return math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest && math.Abs(p.Yaw) < farthest
}
