package broker

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Reasons why an event was not stored.
var (
	ErrFull   = errors.New("the log is full")
	ErrFenced = errors.New("another context service has written to the log")
)

// Append stores events in order, and returns the sequence number of the last. After an error
// some may have been stored; appending the same events within two minutes does not double them.
func (c *Conn) Append(ctx context.Context, list ...events.Event) (last uint64, err error) {
	acks := make([]jetstream.PubAckFuture, len(list))
	for i, e := range list {
		msg, err := c.message(e)
		if err != nil {
			return 0, err
		}
		if acks[i], err = c.js.PublishMsgAsync(msg, jetstream.WithRetryAttempts(0), jetstream.WithStallWait(patience)); err != nil {
			return 0, c.refusal(e, err)
		}
	}
	for i, ack := range acks {
		select {
		case stored := <-ack.Ok():
			last = stored.Sequence
		case err := <-ack.Err():
			return 0, c.refusal(list[i], err)
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	return last, nil
}

// Post offers an event to the log without waiting to hear that it is stored.
func (c *Conn) Post(e events.Event) error {
	msg, err := c.message(e)
	if err != nil {
		return err
	}
	return c.nats.PublishMsg(msg)
}

func (c *Conn) message(e events.Event) (*nats.Msg, error) {
	data, err := e.MarshalJSON()
	if err != nil {
		return nil, err
	}
	if _, ok := e.Data.(events.Ticks); ok {
		if len(data) > events.MostTicksSize {
			return nil, nats.ErrMaxPayload
		}
		if c.packsTicks.Load() {
			data = packTicks(data)
		}
	}
	return &nats.Msg{Subject: e.Subject(), Data: data, Header: nats.Header{jetstream.MsgIDHeader: {e.ID.String()}}}, nil
}

func factsOf(source events.Source, kind events.Type) string {
	return "hedge.fact." + source.String() + "." + string(kind)
}

// AppendAfter stores a fact only if the last one from its source has the sequence number
// previous, which is zero if the log keeps none; otherwise it returns [ErrFenced]. So of two
// writers under one name only one can go on, however long the other has slept.
func (c *Conn) AppendAfter(ctx context.Context, previous uint64, e events.Event) (seq uint64, err error) {
	msg, err := c.message(e)
	if err != nil {
		return 0, err
	}
	// The condition rules out a repeat. And derived ids can be foreseen: if the server dropped
	// repeats of them, a robot could suppress a fact by using its id first.
	msg.Header.Del(jetstream.MsgIDHeader)
	wait := patience
	if c.clustered() {
		wait = 2 * time.Second // An election drops the write, and takes at least twice as long.
	}
	ack, err := c.pace.await(ctx, wait, func(ctx context.Context) (*jetstream.PubAck, error) {
		return c.js.PublishMsg(ctx, msg, jetstream.WithRetryAttempts(0), jetstream.WithExpectLastSequenceForSubject(previous, factsOf(e.Source, AnyType)))
	})
	if err != nil {
		return 0, c.refusal(e, err)
	}
	return ack.Sequence, nil
}

// The server's codes.
const (
	codeWrongLast     = 10071
	codeLastInFlight  = 10164 // a cluster has another such write under way
	codeStoreFailed   = 10077
	codeNoMoreStorage = 10023
	codeNoLeader      = 10008
	codeOffline       = 10118
)

// refusal explains why an event was not acknowledged.
func (c *Conn) refusal(e events.Event, err error) error {
	api, answered := errors.AsType[*jetstream.APIError](err)
	denied := c.nats.LastError()
	switch {
	case answered && (api.ErrorCode == codeWrongLast || api.ErrorCode == codeLastInFlight):
		err = ErrFenced
	case answered && api.ErrorCode == codeStoreFailed && strings.Contains(api.Description, "maximum bytes"):
		err = fmt.Errorf("%w: it has reached its bound; see that `hedge context` runs, or give it a larger --keep-facts", ErrFull)
	case answered && (api.ErrorCode == codeNoMoreStorage || strings.Contains(api.Description, "no space left")):
		err = fmt.Errorf("%w: the broker's disk has no room", ErrFull)
	case answered, errors.Is(err, nats.ErrMaxPayload):
	case errors.Is(err, jetstream.ErrNoStreamResponse):
		err = fmt.Errorf("the broker takes no events now: its disk is full, its cluster has no leader, or `hedge context` has never run: %w", err)
	case errors.Is(err, nats.ErrReconnectBufExceeded):
		err = fmt.Errorf("the link to the broker is down: %w", err)
	case errors.Is(denied, nats.ErrPermissionViolation) && strings.Contains(denied.Error(), e.Subject()):
		err = denied
	default:
		err = fmt.Errorf("no acknowledgement came, so it may or may not be stored; see the broker's health: %w", err)
	}
	return fmt.Errorf("append %s: %w", e.Data.Type(), err)
}
