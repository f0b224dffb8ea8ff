package replay

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/hedgefleet/hedge/events"
)

// Log is a log's events in the order of its file. They need not have been decoded: from
// [events.SkimFile], only those that matter are.
type Log = iter.Seq2[events.Event, error]

// is reports whether an event, decoded or not, has a payload of that type.
func is[P events.Payload](e events.Event) bool {
	var payload P
	return e.Data.Type() == payload.Type()
}

func isClock(e events.Event) bool { return is[events.Clock](e) && e.Permitted() }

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

func noteDamage(list []string, err error) []string {
	if err != nil && len(list) < mostDifferences {
		return append(list, err.Error())
	}
	return list
}
