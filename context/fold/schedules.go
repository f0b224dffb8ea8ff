package fold

import (
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/events"
)

// stillWorthPlacing is how late after its time, as after an outage, a recurring order is placed.
const stillWorthPlacing = 10 * time.Minute

// occasion is the next time of a schedule.
type occasion struct {
	Times     string // It is the cron line and zone that At was worked out from.
	At        time.Time
	Reference string
}

// placeScheduled places the recurring orders that have fallen due. If the clock has gone back,
// their times come again, and their references keep them from being placed twice.
func (f *Fold) placeScheduled(wentBack bool) {
	if len(f.floor.Config.Schedules)+len(f.state.Occasions) == 0 {
		return
	}
	now, occasions := f.state.Time, map[string]occasion{}
	for _, s := range f.floor.Config.Schedules {
		next, times := f.state.Occasions[s.Name], s.Cron+" "+s.Zone
		due := next.Times == times && !next.At.IsZero() && !now.Before(next.At)
		switch {
		case !due || f.references[next.Reference] != nil:
		case now.Sub(next.At) > stillWorthPlacing:
			f.emit(events.Notice{Text: fmt.Sprintf("%s, and any of %s since, were not placed: no context service ran at the time", next.Reference, s.Name)})
		default:
			s.Order.Reference = next.Reference
			f.emit(s.Order)
			f.order(f.derived[len(f.derived)-1].ID, s.Order)
		}
		if due || wentBack || next.Times != times {
			at := s.Next(now)
			next = occasion{times, at.UTC(), s.Reference(at)}
		}
		occasions[s.Name] = next
	}
	f.state.Occasions = occasions
}
