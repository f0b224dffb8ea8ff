package broker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Follow yields a stream's events from a sequence number on, waiting for new ones,
// until the context ends or there is an error, which it yields last. Events that the stream no
// longer has are passed over: a reader who must have all checks that Seq goes up by one.
func (c *Conn) Follow(ctx context.Context, stream Stream, from uint64) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		consumer, messages, err := c.messages(ctx, stream, from)
		if err == nil {
			defer c.forget(consumer)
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
		s, err := c.stream(ctx, stream)
		if err != nil {
			yield(events.Event{}, err)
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

// A stream allows 1,000 readers, so each is removed when it stops, or soon after it is killed.
const abandonedAfter = 30 * time.Second

func (c *Conn) messages(ctx context.Context, stream Stream, from uint64) (jetstream.Consumer, jetstream.MessagesContext, error) {
	consumer, err := c.js.OrderedConsumer(ctx, string(stream), jetstream.OrderedConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: max(from, 1), InactiveThreshold: abandonedAfter,
	})
	if err != nil {
		return nil, nil, err
	}
	messages, err := consumer.Messages(jetstream.PullExpiry(patience), jetstream.PullHeartbeat(time.Second))
	return consumer, messages, err
}

func (c *Conn) forget(consumer jetstream.Consumer) {
	if info := consumer.CachedInfo(); info != nil {
		// Nobody waits for the answer: if the request is lost, abandonedAfter sees to it.
		_ = c.nats.PublishRequest("$JS.API.CONSUMER.DELETE."+info.Stream+"."+info.Name, c.nats.NewInbox(), nil)
	}
}

// AnyType stands for every type of event.
const AnyType events.Type = "*"

// LastOf returns a source's newest fact of a type, or the zero event if the log keeps none.
func (c *Conn) LastOf(ctx context.Context, source events.Source, kind events.Type) (events.Event, error) {
	msg, err := c.lastMessage(ctx, Facts, factsOf(source, kind))
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return events.Event{}, nil
	}
	if err != nil {
		return events.Event{}, fmt.Errorf("find the last fact from %s: %w", source, err)
	}
	return stored(msg.Subject, msg.Data, msg.Sequence, msg.Time), nil
}

// ErrNoFact means that the log has no such fact, or cannot read it.
var ErrNoFact = errors.New("the log has no such fact")

// Fact returns one fact. Unlike [Conn.Follow], it needs only the broker that orders the facts.
func (c *Conn) Fact(ctx context.Context, seq uint64) (events.Event, error) { return c.fact(ctx, seq) }

// FactFrom returns the first fact whose sequence number is at least seq.
func (c *Conn) FactFrom(ctx context.Context, seq uint64) (events.Event, error) {
	return c.fact(ctx, seq, jetstream.WithGetMsgSubject(events.AllFacts))
}

func (c *Conn) fact(ctx context.Context, seq uint64, options ...jetstream.GetMsgOpt) (events.Event, error) {
	facts, err := c.handle(ctx, Facts)
	if err != nil {
		return events.Event{}, err
	}
	msg, err := persist(ctx, c, func(ctx context.Context) (*jetstream.RawStreamMsg, error) { return facts.GetMsg(ctx, seq, options...) })
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		err = ErrNoFact
	}
	if err != nil {
		return events.Event{}, fmt.Errorf("read fact %d: %w", seq, err)
	}
	return stored(msg.Subject, msg.Data, msg.Sequence, msg.Time), nil
}

func (c *Conn) lastMessage(ctx context.Context, name Stream, subject string) (*jetstream.RawStreamMsg, error) {
	stream, err := c.handle(ctx, name)
	if err != nil {
		return nil, err
	}
	return persist(ctx, c, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return stream.GetLastMsgForSubject(ctx, subject)
	})
}

func decode(msg jetstream.Msg) (events.Event, error) {
	meta, err := msg.Metadata()
	if err != nil {
		return events.Event{}, err
	}
	data := msg.Data()
	if meta.Stream == string(Ticks) {
		data = unpacked(data)
	}
	return stored(msg.Subject(), data, meta.Sequence.Stream, meta.Timestamp), nil
}

// stored makes an event of whatever a stream holds. Its source is the subject's, never the body's.
func stored(subject string, data []byte, seq uint64, at time.Time) events.Event {
	var e events.Event
	err := e.UnmarshalJSON(data)
	if err == nil && !writable(e.Time) {
		err = errors.New("its time is out of range")
	}
	if err != nil {
		e = malformed(seq, err, data)
	}
	if e.Time.IsZero() {
		e.Time = at.UTC()
	}
	e.Seq = seq
	e.Source, _ = events.SourceOf(subject)
	return e
}

// malformed returns the event that stands for a message which is none.
func malformed(seq uint64, problem error, data []byte) events.Event {
	const kept = 1000 // bytes
	cause := problem.Error()
	text, _ := json.Marshal(events.Malformed{Problem: cause[:min(len(cause), kept)], Text: string(data[:min(len(data), kept)])})
	id := uuid.NewSHA1(uuid.Nil, strconv.AppendUint(nil, seq, 10))
	return events.Event{ID: id, Seq: seq, Version: events.Version, Data: events.Unknown{Name: events.MalformedType, JSON: text}}
}

// writable reports whether a time has a JSON form, as it is and in UTC. Not all that can be read do.
func writable(t time.Time) bool {
	var text [len(time.RFC3339Nano)]byte
	_, asGiven := t.AppendText(text[:0])
	_, inUTC := t.UTC().AppendText(text[:0])
	return asGiven == nil && inUTC == nil
}
