package broker

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Stream names one of the log's two streams.
type Stream string

// The streams.
const (
	Facts Stream = "HEDGE_FACTS"
	Ticks Stream = "HEDGE_TICKS"
)

// Bounds on the streams.
const (
	mostTickBytes = 2 << 30
	longestTicks  = 7 * 24 * time.Hour
)

// CreateStreams makes the log's streams if they do not exist.
func (c *Conn) CreateStreams(ctx context.Context) error {
	for _, config := range []jetstream.StreamConfig{
		{Name: string(Facts), Subjects: []string{events.AllFacts}, Discard: jetstream.DiscardNew, DenyDelete: true, DenyPurge: true},
		{Name: string(Ticks), Subjects: []string{events.AllTicks}, MaxBytes: mostTickBytes, MaxAge: longestTicks, Compression: jetstream.S2Compression},
	} {
		if _, err := c.js.CreateStream(ctx, config); err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			return fmt.Errorf("create stream %s: %w", config.Name, err)
		}
	}
	return nil
}

// Last returns the sequence number of a stream's newest event.
func (c *Conn) Last(ctx context.Context, stream Stream) (uint64, error) {
	s, err := c.js.Stream(ctx, string(stream))
	if err != nil {
		return 0, fmt.Errorf("stream %s: %w", stream, err)
	}
	return s.CachedInfo().State.LastSeq, nil
}

// Append stores events in order, and returns the sequence number of the last. After an
// error some may have been stored; appending the same events again does not double them.
func (c *Conn) Append(ctx context.Context, list ...events.Event) (last uint64, err error) {
	acks := make([]jetstream.PubAckFuture, len(list))
	for i, e := range list {
		msg, err := message(e)
		if err != nil {
			return 0, err
		}
		if acks[i], err = c.js.PublishMsgAsync(msg, jetstream.WithRetryAttempts(0), jetstream.WithStallWait(patience)); err != nil {
			return 0, fmt.Errorf("append %s: %w", e.Data.Type(), err)
		}
	}
	for i, ack := range acks {
		select {
		case stored := <-ack.Ok():
			last = stored.Sequence
		case err := <-ack.Err():
			return 0, fmt.Errorf("append %s: %w", list[i].Data.Type(), err)
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	return last, nil
}

// Post offers an event to the log without waiting to hear that it is stored.
func (c *Conn) Post(e events.Event) error {
	msg, err := message(e)
	if err != nil {
		return err
	}
	return c.nats.PublishMsg(msg)
}

func message(e events.Event) (*nats.Msg, error) {
	data, err := e.MarshalJSON()
	return &nats.Msg{Subject: e.Subject(), Data: data, Header: nats.Header{jetstream.MsgIDHeader: {e.ID.String()}}}, err
}
