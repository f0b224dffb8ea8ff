package fold

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// skipsKept is how many of the latest skipped facts the status lists.
const skipsKept = 10

// skip counts a fact that is of no use, and says why. A robot may repeat one many times a
// second, so only an operator is told every time.
func (f *Fold) skip(e events.Event) {
	f.state.Skipped++
	skip := events.Skip{Seq: e.Seq, Source: e.Source, Why: f.whyUseless(e)}
	answered := slices.IndexFunc(f.derived, func(d events.Event) bool {
		alarm, _ := d.Data.(events.Alarm)
		return alarm.Kind == events.AlarmRejected
	})
	if answered >= 0 {
		skip.Why = f.derived[answered].Data.(events.Alarm).Text
	}
	skip.Why = fmt.Sprintf("%.500s", skip.Why)
	others := slices.DeleteFunc(slices.Clone(f.state.Skips), func(s events.Skip) bool { return s.Source == skip.Source && s.Why == skip.Why })
	news := len(others) == len(f.state.Skips) || e.Source.Role == events.RoleOperator
	others = append(others, skip)
	f.state.Skips = others[max(0, len(others)-skipsKept):]
	if news && answered < 0 && writable(e.Time) { // An alarm would bear the fact's time.
		f.reject("%s", skip)
	}
}

func (f *Fold) whyUseless(e events.Event) string {
	kind := e.Data.Type()
	var malformed events.Malformed
	switch raw, unknown := e.Data.(events.Unknown); {
	case !writable(e.Time):
		return "its time is out of range"
	case kind == events.MalformedType && json.Unmarshal(raw.JSON, &malformed) == nil:
		return "it is not an event: " + malformed.Problem
	case unknown:
		return fmt.Sprintf("this release has no facts of the type %.80q", kind)
	case !e.Permitted():
		return fmt.Sprintf("the role %.80s may not write a fact of the type %s", e.Source.Role, kind)
	case f.floor == nil:
		return "the fleet has no configuration yet"
	case overlong(e.Data):
		return fmt.Sprintf("a text is longer than the limit of %d bytes, or all together than %d", longestText, mostText)
	case e.Source.Role == events.RoleRobot && f.state.Robots[e.Source.Name] == nil:
		return fmt.Sprintf("the fleet has no robot %.80q", e.Source.Name)
	}
	switch data := e.Data.(type) {
	case events.Report:
		return "its pose is out of range, or the fleet has no such level"
	case events.Claim:
		return fmt.Sprintf("its pose is out of range, it has more than %d obstacles or %d areas, or the site is a road", mostObstacles, mostAreas)
	case events.Sighted:
		return fmt.Sprintf("the fleet has no visitor %.80q", data.Visitor)
	}
	return fmt.Sprintf("an event of the type %s is no fact", kind)
}
