package broker

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"strconv"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Malformed is the type under which a stored message that is no event is read, with its
// text as the data. It keeps its place, so that a hole in the log always means a loss.
const Malformed events.Type = "malformed"

// Follow yields a stream's events from a sequence number on, waiting for new ones,
// until the context ends or there is an error, which it yields last.
func (c *Conn) Follow(ctx context.Context, stream Stream, from uint64) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		messages, err := c.messages(ctx, stream, from)
		if err == nil {
			defer messages.Stop()
			defer context.AfterFunc(ctx, messages.Stop)()
		}
		for err == nil {
			var msg jetstream.Msg
			if msg, err = messages.Next(); err != nil {
				break
			}
			var e events.Event
			if e, err = decode(msg); err == nil && !yield(e, nil) {
				return
			}
		}
		if ctx.Err() != nil {
			err = ctx.Err()
		}
		yield(events.Event{}, fmt.Errorf("read stream %s: %w", stream, err))
	}
}

// Read is [Conn.Follow] as far as the stream reaches now.
func (c *Conn) Read(ctx context.Context, stream Stream, from uint64) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		s, err := c.js.Stream(ctx, string(stream))
		if err != nil {
			yield(events.Event{}, fmt.Errorf("read stream %s: %w", stream, err))
			return
		}
		state := s.CachedInfo().State
		if state.Msgs == 0 || state.LastSeq < from {
			return
		}
		for e, err := range c.Follow(ctx, stream, from) {
			if !yield(e, err) || e.Seq >= state.LastSeq {
				return
			}
		}
	}
}

func (c *Conn) messages(ctx context.Context, stream Stream, from uint64) (jetstream.MessagesContext, error) {
	consumer, err := c.js.OrderedConsumer(ctx, string(stream), jetstream.OrderedConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: max(from, 1),
	})
	if err != nil {
		return nil, err
	}
	return consumer.Messages()
}

func decode(msg jetstream.Msg) (events.Event, error) {
	meta, err := msg.Metadata()
	if err != nil {
		return events.Event{}, err
	}
	var e events.Event
	if e.UnmarshalJSON(msg.Data()) != nil {
		const kept = 1000 // bytes
		text, _ := json.Marshal(string(msg.Data()[:min(len(msg.Data()), kept)]))
		id := uuid.NewSHA1(uuid.Nil, strconv.AppendUint(nil, meta.Sequence.Stream, 10))
		e = events.Event{ID: id, Version: events.Version, Data: events.Unknown{Name: Malformed, JSON: text}}
	}
	if e.Time.IsZero() {
		e.Time = meta.Timestamp.UTC()
	}
	e.Seq = meta.Sequence.Stream
	e.Source, _ = events.SourceOf(msg.Subject())
	return e, nil
}
