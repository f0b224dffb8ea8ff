package service

import (
	"context"
	"errors"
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
// Reading those back can bring new requests with it. So that requests which come faster than the
// broker stores cannot keep the service from its clock and its briefs, it goes only a few rounds.
func (s *Service) catchUp(ctx context.Context) error {
	const mostRounds = 3
	for range mostRounds {
		if err := s.readStored(ctx); err != nil || len(s.unsent) == 0 {
			return err
		}
		for len(s.unsent) > 0 {
			if err := s.store(ctx, s.unsent[0]); err != nil {
				return err
			}
			s.unsent = s.unsent[1:]
			// A stop that comes in the meantime must not wait for the rest to be stored.
			if err := s.readArrivedIfSwamped(); err != nil {
				return err
			}
			if err := s.pulse(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Service) readStored(ctx context.Context) error {
	for unreadable := 0; s.read < s.stored; {
		e, err := s.next(ctx)
		if errors.Is(err, broker.ErrNoFact) {
			// Facts may follow one that cannot be read. But damage can also leave a stream with any number for its last.
			const mostUnreadable = 100
			if unreadable++; unreadable < mostUnreadable {
				err = s.passOver(s.read + 1)
			} else {
				err = s.passOver(s.stored)
			}
		} else if err == nil {
			unreadable, err = 0, s.apply(e)
		}
		if err == nil {
			err = s.pulse()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) apply(e events.Event) error {
	if e.Seq > s.read+1 {
		if err := s.passOver(e.Seq - 1); err != nil {
			return err
		}
	}
	if e.Source == events.Service && e.Seq > s.fence {
		if s.active {
			return broker.ErrFenced
		}
		s.fence = e.Seq
	}
	s.read, s.lastRead = e.Seq, e
	s.handled++
	if e.Derived() && !s.active {
		// Derived events are stored in order, so any before this one are past owing.
		s.unsent = s.unsent[slices.IndexFunc(s.unsent, func(owed events.Event) bool { return owed.ID == e.ID })+1:]
	}
	s.unsent = append(s.unsent, s.fold.Apply(e)...)
	s.damage.read(e)
	s.presence.read(e, s.clockedAt)
	if s.options.Observe != nil {
		s.options.Observe(e)
	}
	return nil
}

// readArrived applies the facts that have come, without waiting for more.
func (s *Service) readArrived() error {
	for range len(s.feed.facts) {
		e, ok := s.feed.arrived(s.read)
		if !ok {
			break
		}
		if err := s.apply(e); err != nil {
			return err
		}
		if err := s.pulse(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) readArrivedIfSwamped() error {
	if !s.swamped() {
		return nil
	}
	return s.readArrived()
}

// await waits for something to do.
func (s *Service) await(ctx context.Context, tick <-chan time.Time) error {
	select {
	case e := <-s.feed.facts:
		if e.Seq > s.read {
			s.feed.late = false
			return s.apply(e)
		}
	case msg := <-s.sightings:
		s.hear(msg, time.Now())
	case <-tick:
	case <-ctx.Done():
	}
	return ctx.Err()
}
