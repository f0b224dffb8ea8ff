package service

import (
	"context"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// readAll reads the log as far as it reaches now.
func (s *Service) readAll(ctx context.Context) error {
	last, err := s.conn.LastOf(ctx, events.Service, broker.AnyType)
	if err != nil {
		return err
	}
	end, err := s.conn.Last(ctx, broker.Facts)
	if err != nil {
		return err
	}
	s.fence, s.stored = last.Seq, max(end, last.Seq) // during an election a broker that lags may answer
	return s.readStored(ctx)
}

func (s *Service) append(ctx context.Context, now time.Time, news ...events.Payload) error {
	for _, data := range news {
		if err := s.store(ctx, events.New(events.Service, now, data)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) store(ctx context.Context, fact events.Event) error {
	seq, err := s.conn.AppendAfter(ctx, s.fence, fact)
	if err == nil {
		s.fence, s.stored = seq, max(s.stored, seq)
	}
	return err
}

// catchUp applies every fact that is known to be stored, and stores what follows from them.
func (s *Service) catchUp(ctx context.Context) error {
	for {
		if err := s.readStored(ctx); err != nil || len(s.unsent) == 0 {
			return err
		}
		for _, fact := range s.unsent {
			if err := s.store(ctx, fact); err != nil {
				return err
			}
		}
		s.unsent = nil
	}
}

func (s *Service) readStored(ctx context.Context) error {
	for s.read < s.stored {
		e, err := s.feed.next(ctx)
		if err == nil {
			err = s.apply(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) apply(e events.Event) error {
	if e.Seq != s.read+1 {
		return &holeError{s.read + 1, e.Seq - 1}
	}
	if e.Source == events.Service && e.Seq > s.fence {
		if s.active {
			return broker.ErrFenced
		}
		s.fence = e.Seq
	}
	s.read = e.Seq
	if e.Derived() {
		// Derived events are stored in order, so any before this one are past owing.
		s.unsent = s.unsent[slices.IndexFunc(s.unsent, func(owed events.Event) bool { return owed.ID == e.ID })+1:]
	}
	s.unsent = append(s.unsent, s.fold.Apply(e)...)
	if s.options.Observe != nil {
		s.options.Observe(e)
	}
	return nil
}

// readArrived applies the facts that have come, without waiting for more.
func (s *Service) readArrived(ctx context.Context) error {
	s.stored = max(s.stored, s.read+uint64(len(s.feed.facts)))
	return s.readStored(ctx)
}

// await waits for something to do.
func (s *Service) await(ctx context.Context, tick <-chan time.Time) error {
	select {
	case e, open := <-s.feed.facts:
		if !open {
			return s.feed.err
		}
		return s.apply(e)
	case sighting := <-s.sightings:
		s.visitors.sight(s.fold.Floor(), sighting, time.Now())
	case <-tick:
	case <-ctx.Done():
	}
	return ctx.Err()
}
