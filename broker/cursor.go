package broker

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// cursor reads a stream as far as it reached when the cursor was opened.
type cursor struct {
	messages jetstream.MessagesContext
	decode   func(jetstream.Msg) (events.Event, error)
	last     uint64
	trimmed  func(context.Context, uint64) error // It fails if the facts up to that one have been trimmed meanwhile.
	close    func()

	more     bool // event has yet to be used
	event    events.Event
	storedAt time.Time // by the broker's clock, which unlike the writers' is one for all
}

func (c *Conn) openCursor(ctx context.Context, stream Stream, from uint64, decode func(jetstream.Msg) (events.Event, error)) (*cursor, error) {
	s, err := c.stream(ctx, stream)
	if err != nil {
		return nil, err
	}
	state := s.CachedInfo().State
	r := &cursor{decode: decode, last: state.LastSeq, close: func() {}}
	if stream == Facts {
		r.event.Seq, r.trimmed = from-1, c.trimmedMeanwhile
	}
	if state.Msgs == 0 || state.LastSeq < from {
		return r, nil
	}
	consumer, messages, err := c.messages(ctx, stream, from)
	if err != nil {
		return nil, err
	}
	r.messages, r.close = messages, func() {
		messages.Stop()
		c.forget(consumer)
	}
	if err := r.advance(ctx); err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *cursor) advance(ctx context.Context) error {
	if r.more = r.event.Seq < r.last; !r.more {
		return nil
	}
	// The messages are known to be there, so a long wait means that the broker has gone.
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	msg, err := r.messages.Next(jetstream.NextContext(ctx))
	if err != nil {
		return err
	}
	meta, err := msg.Metadata()
	if err != nil {
		return err
	}
	if seq := meta.Sequence.Stream; r.trimmed != nil && seq != r.event.Seq+1 {
		if err := r.trimmed(ctx, seq-1); err != nil {
			return err
		}
	}
	r.storedAt = meta.Timestamp
	r.event, err = r.decode(msg)
	return err
}

// trimmedMeanwhile tells a hole that trimming has just made from one that the log has for good.
func (c *Conn) trimmedMeanwhile(ctx context.Context, seq uint64) error {
	extent, err := c.Extent(ctx, Facts)
	if err == nil && seq < extent.First {
		err = errors.New("the oldest facts were trimmed while they were being read; try again")
	}
	return err
}
