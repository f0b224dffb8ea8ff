package replay

import (
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
)

const (
	margin  = 1200 * time.Millisecond // at each end of an excerpt, so that its batches of ticks cover its range
	longCut = 10 * time.Minute        // for how long after its end it looks for ticks that a lost link held up
)

// Excerpt yields the part of a log that covers a range, as a log that replays on its own:
// it opens with a snapshot of the fold. It is cut at the context service's clock events, as
// writers' clocks may differ. Damage before the range's end is an error, and the last.
func Excerpt(log Log, r Range) Log {
	return func(yield func(events.Event, error) bool) {
		x := excerpt{Range: r}
		if err := x.copy(log, func(e events.Event) bool { return yield(e, nil) }); err != nil {
			yield(events.Event{}, err)
		}
	}
}

type excerpt struct {
	Range
	course
	before       prelude
	begun, ended bool
	lastTicks    uint64 // the sequence number of the last batch in the excerpt
}

func (x *excerpt) copy(log Log, yield func(events.Event) bool) error {
	var last time.Time
	for e, err := range x.follow(log) {
		if x.ended {
			if err != nil || !x.straggle(e, yield) {
				return nil
			}
			continue
		}
		var chosen []events.Event
		if err == nil {
			chosen, err = x.read(e, last.IsZero())
		}
		if err != nil {
			return err
		}
		for _, e := range chosen {
			if !yield(e) {
				return nil
			}
		}
		last = e.Time
	}
	if !x.begun {
		return fmt.Errorf("the log ends at %.2f s, before the range begins", max(0, x.seconds(last)))
	}
	return nil
}

// read returns what an event adds to the excerpt.
func (x *excerpt) read(e events.Event, first bool) (chosen []events.Event, err error) {
	if first {
		if x.To != nil && x.startsAfter(x.To.in(x.began), x.began) || x.endsBefore(e.Time, x.began) {
			return nil, fmt.Errorf("the range ends before it begins, or before the log does, at %.2f s", x.seconds(e.Time))
		}
		if err := x.before.open(x.opening); err != nil {
			return nil, err
		}
	}
	clock := isClock(e)
	switch {
	case x.begun:
		if x.ended = clock && x.endsBefore(e.Time.Add(-margin), x.began); x.ended {
			return nil, nil
		}
	case !clock && !first || x.startsAfter(e.Time.Add(margin), x.began):
		return nil, x.before.read(e)
	default:
		opening, err := x.before.snapshot(x.began)
		if err != nil {
			return nil, err
		}
		if x.begun = true; opening.After > 0 || opening.TicksAfter > 0 {
			chosen = append(chosen, events.New(events.Service, e.Time, opening))
		}
	}
	x.lastTicks = x.tick
	return append(chosen, e), nil
}

// straggle passes on a batch of the range's ticks that was stored after its end, numbered
// so as to leave no hole. It reports whether to look for more.
func (x *excerpt) straggle(e events.Event, yield func(events.Event) bool) bool {
	if is[events.Ticks](e) && !x.endsBefore(e.Time.Add(-margin), x.began) {
		x.lastTicks++
		e.Seq = x.lastTicks
		return yield(e)
	}
	return !is[events.Clock](e) || !x.endsBefore(e.Time.Add(-longCut), x.began)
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
