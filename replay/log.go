package replay

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"time"

	"github.com/hedgefleet/hedge/events"
)

// Log is a log's events in the order of its file. They need not have been decoded: from
// [events.SkimFile], only those that matter are.
type Log = iter.Seq2[events.Event, error]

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

// is reports whether an event, decoded or not, has a payload of that type.
func is[P events.Payload](e events.Event) bool {
	var payload P
	return e.Data.Type() == payload.Type()
}

// course follows a log from its first event, and finds its holes.
type course struct {
	began       time.Time
	opening     *events.Snapshot // if the log is a part of a longer one
	started     bool
	facts, tick uint64 // the last sequence number of each stream
	factsLost   bool
}

// follow yields a log's events, all but an opening snapshot, and an error before the first after a hole.
func (c *course) follow(log Log) Log {
	return func(yield func(events.Event, error) bool) {
		for e, err := range log {
			if err == nil && !c.started && c.open(e) {
				continue
			}
			if err == nil {
				if hole := c.step(e); hole != nil && !yield(events.Event{}, hole) {
					return
				}
			}
			if !yield(e, err) {
				return
			}
		}
	}
}

// open reads the first event, and reports whether that is a snapshot.
func (c *course) open(e events.Event) bool {
	c.started, c.began = true, e.Time
	e, _ = e.Decoded() // a snapshot that cannot be read leaves a hole
	snapshot, ok := e.Data.(events.Snapshot)
	if ok {
		c.opening, c.facts, c.tick = &snapshot, snapshot.After, snapshot.TicksAfter
		if !snapshot.Began.IsZero() {
			c.began = snapshot.Began
		}
	}
	return ok
}

func (c *course) step(e events.Event) error {
	last, what := &c.facts, "fact"
	if is[events.Ticks](e) {
		last, what = &c.tick, "batch of ticks"
	}
	before := *last
	if *last = e.Seq; e.Seq == before+1 {
		return nil
	}
	c.factsLost = c.factsLost || last == &c.facts
	return fmt.Errorf("%w: it has a hole at %.2f s, where %s %d follows number %d", events.ErrDamaged, c.seconds(e.Time), what, e.Seq, before)
}

func (c *course) seconds(t time.Time) float64 { return t.Sub(c.began).Seconds() }

// fatal reports whether an error ends the reading of a log.
func fatal(err error) bool { return err != nil && !errors.Is(err, events.ErrDamaged) }

// guard turns a panic into an error. A core trusts its own checkpoints, but a file may
// hold anything in their place.
func guard(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the log holds a state that hedge cannot have been in (%v)", cause)
		}
	}()
	return run()
}
