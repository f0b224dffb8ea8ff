package status

import (
	"math"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

// mostCauses is how many facts may come between a cause and the first that follows from it.
const mostCauses = 1 << 14

// Dater dates facts as the fold does: by the last clock event before their cause. What follows
// from a fact is stored later, and a clock event may come between.
type Dater struct {
	Clock  time.Time // of the last clock event
	causes []cause   // These may yet have something follow, oldest first.
}

type cause struct {
	id    uuid.UUID
	clock time.Time
}

// Date takes in the log's next fact, and returns its date.
func (d *Dater) Date(e events.Event) time.Time {
	if !e.Derived() {
		if _, ticked := e.Data.(events.Clock); ticked {
			d.Clock = e.Time
		}
		d.causes = append(d.causes[max(0, len(d.causes)+1-mostCauses):], cause{e.ID, d.Clock})
	} else if i := slices.IndexFunc(d.causes, func(c cause) bool { return c.id == e.Cause }); i >= 0 {
		d.causes = d.causes[i:]
		return d.causes[0].clock
	}
	return d.Clock
}

// After is the time some seconds after a clock event, or zero if it cannot be told.
func After(clock time.Time, seconds float64) time.Time {
	const decade = 10 * 365 * 24 * 3600
	if clock.IsZero() || seconds > decade {
		return time.Time{}
	}
	return clock.UTC().Add(time.Duration(math.Round(1000*seconds)) * time.Millisecond)
}
