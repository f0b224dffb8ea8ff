package service

import (
	"context"
	"errors"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// lateAfter is how long the service waits for the feed to bring a fact that it knows to be stored.
const lateAfter = 100 * time.Millisecond

// feed reads and decodes facts ahead of the fold. It is only the quick way to them: it stalls
// during a cluster's elections and at a damaged fact, and the service then asks for them one by one.
type feed struct {
	facts chan events.Event
	late  bool // It has brought nothing new since the service last gave up waiting.
	stop  context.CancelFunc
}

func follow(ctx context.Context, conn *broker.Conn, from uint64) *feed {
	f := &feed{facts: make(chan events.Event, backlog)}
	ctx, f.stop = context.WithCancel(context.WithoutCancel(ctx))
	go func() {
		for ; ctx.Err() == nil; pause(ctx, retryAfter) {
			for e, err := range conn.Follow(ctx, broker.Facts, from) {
				if err != nil {
					break
				}
				select {
				case f.facts <- e:
					from = e.Seq + 1
				case <-ctx.Done():
				}
			}
		}
	}()
	return f
}

// arrived returns a fact after that sequence number if one is waiting.
func (f *feed) arrived(after uint64) (events.Event, bool) {
	for len(f.facts) > 0 {
		if e := <-f.facts; e.Seq > after {
			f.late = false
			return e, true
		}
	}
	return events.Event{}, false
}

// next is [feed.arrived], but waits a little unless the feed is late already.
func (f *feed) next(after uint64) (events.Event, bool) {
	if e, ok := f.arrived(after); ok || f.late {
		return e, ok
	}
	for deadline := time.After(lateAfter); ; {
		select {
		case e := <-f.facts:
			if e.Seq > after {
				return e, true
			}
		case <-deadline:
			f.late = true
			return events.Event{}, false
		}
	}
}

// next returns the first fact after those that are read, or [broker.ErrNoFact] if the one
// that should come next cannot be read and no other is to be had yet.
func (s *Service) next(ctx context.Context) (events.Event, error) {
	if e, ok := s.feed.next(s.read); ok {
		return e, nil
	}
	e, err := s.conn.Fact(ctx, s.read+1)
	if errors.Is(err, broker.ErrNoFact) {
		return s.conn.FactFrom(ctx, s.read+1)
	}
	return e, err
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
