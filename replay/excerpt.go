package replay

import (
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
)

// margin widens an excerpt at each end, so that the batches of ticks in it cover its range.
const margin = 1200 * time.Millisecond

// Excerpt yields the part of a log that covers a range, as a log that replays on its own:
// it opens with a snapshot of the fold. It is cut at the context service's clock events, as
// writers' clocks may differ. Damage before the range's end is an error, and the last.
func Excerpt(log Log, r Range) Log {
	return func(yield func(events.Event, error) bool) {
		if err := excerpt(log, r, func(e events.Event) bool { return yield(e, nil) }); err != nil {
			yield(events.Event{}, err)
		}
	}
}

func excerpt(log Log, r Range, yield func(events.Event) bool) error {
	var (
		c      course
		before prelude
		inside bool
		last   time.Time
	)
	for e, err := range c.follow(log) {
		if err != nil {
			return err
		}
		if last.IsZero() {
			if r.To != nil && r.startsAfter(r.To.in(c.began), c.began) || r.endsBefore(e.Time, c.began) {
				return fmt.Errorf("the range ends before it begins, or before the log does, at %.2f s", c.seconds(e.Time))
			}
			if err := before.open(c.opening); err != nil {
				return err
			}
		}
		clock := is[events.Clock](e) && e.Permitted()
		if clock && r.endsBefore(e.Time.Add(-margin), c.began) && inside {
			return nil
		}
		if !inside && (clock || last.IsZero()) && !r.startsAfter(e.Time.Add(margin), c.began) {
			inside = true
			opening, err := before.snapshot(c.began)
			if err != nil {
				return err
			}
			if (opening.After > 0 || opening.TicksAfter > 0) && !yield(events.New(events.Service, e.Time, opening)) {
				return nil
			}
		}
		if last = e.Time; !inside {
			if err := before.read(e); err != nil {
				return err
			}
		} else if !yield(e) {
			return nil
		}
	}
	if !inside {
		return fmt.Errorf("the log ends at %.2f s, before the range begins", max(0, c.seconds(last)))
	}
	return nil
}

// prelude sums up the events before an excerpt.
type prelude struct {
	fold         fold.Fold
	facts, ticks uint64
}

func (p *prelude) open(snapshot *events.Snapshot) error {
	if snapshot != nil {
		p.facts, p.ticks = snapshot.After, snapshot.TicksAfter
	}
	return restore(&p.fold, snapshot)
}

func (p *prelude) read(e events.Event) error {
	if is[events.Ticks](e) {
		p.ticks = e.Seq
		return nil
	}
	p.facts = e.Seq
	e, err := e.Decoded()
	if err == nil {
		_, err = apply(&p.fold, e)
	}
	return err
}

func (p *prelude) snapshot(began time.Time) (s events.Snapshot, err error) {
	s = events.Snapshot{After: p.facts, TicksAfter: p.ticks, Began: began, Build: events.ThisBuild()}
	if p.facts > 0 && p.fold.Floor() == nil {
		return s, errors.New("the log has no configuration before the range")
	} else if p.facts > 0 {
		s.Fold, err = p.fold.MarshalJSON()
	}
	return s, err
}

// restore puts a fold in the state that a log opens with.
func restore(f *fold.Fold, opening *events.Snapshot) error {
	if opening == nil || opening.After == 0 {
		return nil
	}
	if err := guard(func() error { return f.UnmarshalJSON(opening.Fold) }); err != nil {
		return fmt.Errorf("the snapshot that opens the log cannot be read: %w", err)
	}
	return nil
}

func apply(f *fold.Fold, e events.Event) (derived []events.Event, err error) {
	err = guard(func() error {
		derived = f.Apply(e)
		return nil
	})
	return derived, err
}
