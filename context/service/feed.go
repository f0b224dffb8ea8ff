package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// stallAfter is how long the service waits for a fact that it knows to be stored.
const stallAfter = 20 * time.Second

// feed reads and decodes facts ahead of the fold.
type feed struct {
	facts chan events.Event
	err   error // why facts was closed
	stop  context.CancelFunc
}

func follow(ctx context.Context, conn *broker.Conn, from uint64) *feed {
	f := &feed{facts: make(chan events.Event, backlog)}
	ctx, f.stop = context.WithCancel(context.WithoutCancel(ctx))
	go func() {
		defer close(f.facts)
		for e, err := range conn.Follow(ctx, broker.Facts, from) {
			if err != nil {
				f.err = err
				return
			}
			select {
			case f.facts <- e:
			case <-ctx.Done():
			}
		}
	}()
	return f
}

func (f *feed) next(ctx context.Context) (events.Event, error) {
	select {
	case e, open := <-f.facts:
		if !open {
			return e, f.err
		}
		return e, nil
	case <-time.After(stallAfter):
		return events.Event{}, errors.New("the broker does not deliver the facts that it has stored")
	case <-ctx.Done():
		return events.Event{}, ctx.Err()
	}
}

// holeError says that facts are missing. The service does not go on without them: they may
// have held an order to stop, or a grant that a robot is following.
type holeError struct{ first, last uint64 }

func (h *holeError) Error() string {
	return fmt.Sprintf("facts %d to %d are missing from the log, and no snapshot stands in for them; restore the broker's folder from a copy, or start with an empty one", h.first, h.last)
}
