package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

// rangeFlags is embedded in each command that can take a stretch of a log.
type rangeFlags struct {
	From *replay.Moment `placeholder:"TIME" help:"Begin here: 12.5 or 1h30m since the log began, or 2030-01-31T09:00:00Z."`
	To   *replay.Moment `placeholder:"TIME" help:"End here."`
}

// beginAgo lets the stretch begin some time before now, unless that is zero.
func (f *rangeFlags) beginAgo(last time.Duration) error {
	switch {
	case last < 0:
		return errors.New("--last is negative; give a time such as 10m")
	case last > 0 && f.From != nil:
		return errors.New("--last and --from both say where to begin; give one")
	case last > 0:
		f.From = &replay.Moment{At: time.Now().Add(-last)}
	}
	return nil
}

// interruptible ends a log with an error when the context ends.
func interruptible(ctx context.Context, log replay.Log) replay.Log {
	return func(yield func(events.Event, error) bool) {
		for e, err := range log {
			if !yield(e, cmp.Or(ctx.Err(), err)) || ctx.Err() != nil {
				return
			}
		}
	}
}

func decoded(log replay.Log) replay.Log {
	return func(yield func(events.Event, error) bool) {
		for e, err := range log {
			if err == nil {
				e, err = e.Decoded()
			}
			if !yield(e, err) {
				return
			}
		}
	}
}

// pastDamage warns of each damaged place in a log, and reads on.
func pastDamage(c console, log replay.Log) replay.Log {
	return func(yield func(events.Event, error) bool) {
		for e, err := range log {
			if errors.Is(err, events.ErrDamaged) {
				warnOfDamage(c, err.Error())
			} else if !yield(e, err) {
				return
			}
		}
	}
}

func warnOfDamage(c console, damage ...string) {
	for _, text := range damage {
		fmt.Fprintln(c.Err, "warning:", printable(text))
	}
}
