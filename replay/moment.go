package replay

import (
	"fmt"
	"math"
	"strconv"
	"time"
)

// Moment is a time in a log: by the calendar if At is set, or else since the log began.
type Moment struct {
	At    time.Time
	Since time.Duration
}

// UnmarshalText reads seconds ("12.5"), a duration ("1h30m") or an RFC 3339 time.
func (m *Moment) UnmarshalText(text []byte) error {
	const longest = 1e9 // seconds; a Duration holds little more
	if seconds, err := strconv.ParseFloat(string(text), 64); err == nil && seconds >= 0 && seconds < longest {
		*m = Moment{Since: time.Duration(math.Round(seconds * 1e9))}
	} else if since, err := time.ParseDuration(string(text)); err == nil && since >= 0 {
		*m = Moment{Since: since}
	} else if at, err := time.Parse(time.RFC3339, string(text)); err == nil {
		*m = Moment{At: at}
	} else {
		return fmt.Errorf("%q is not a time; write 12.5 or 1h30m since the log began, or 2030-01-31T09:00:00Z", text)
	}
	return nil
}

func (m Moment) in(began time.Time) time.Time {
	if m.At.IsZero() {
		return began.Add(m.Since)
	}
	return m.At
}

// Range is a stretch of a log, with both its ends. A nil end is the log's own.
type Range struct{ From, To *Moment }

func (r Range) startsAfter(t, began time.Time) bool {
	return r.From != nil && r.From.in(began).After(t)
}
func (r Range) endsBefore(t, began time.Time) bool { return r.To != nil && r.To.in(began).Before(t) }
