package broker

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// A server that finds a damaged file cuts the stream there and uses the numbers again, so the
// facts alone cannot show a loss. Marks, in a stream of their own, say how far the facts have
// reached. Each is an event with a stored fact's id, and its sequence number in a header.
const (
	marks Stream = "HEDGE_MARKS"

	allMarks     = "hedge.mark.*"
	serviceMark  = "hedge.mark.service"  // The service marks the last fact that it has read.
	operatorMark = "hedge.mark.operator" // The server marks each operator's fact, even while no service runs.
)

// Only the last mark on each subject counts. But with a limit for each subject, the server loops
// for ever when it cannot remove a damaged one.
func marksConfig() jetstream.StreamConfig {
	return jetstream.StreamConfig{Name: string(marks), Subjects: []string{allMarks}, MaxMsgs: 20_000, MaxBytes: 32 << 20}
}

var markOperators = &jetstream.RePublish{Source: "hedge.fact.operator.*.*", Destination: operatorMark}

// Mark notes that the log has reached a stored fact. It does not wait for the broker.
func (c *Conn) Mark(e events.Event) error {
	e.Data = events.Unknown{Name: "mark", JSON: json.RawMessage("null")}
	data, err := e.MarshalJSON()
	if err != nil {
		return err
	}
	return c.nats.PublishMsg(&nats.Msg{Subject: serviceMark, Data: data, Header: nats.Header{jetstream.SequenceHeader: {strconv.FormatUint(e.Seq, 10)}}})
}

// Vanished returns the marked facts that the log no longer has, though they were not trimmed.
// Only an operator's has its source and data.
func (c *Conn) Vanished(ctx context.Context) (gone []events.Event, err error) {
	for _, subject := range []string{operatorMark, serviceMark} {
		mark, err := c.lastMessage(ctx, marks, subject)
		if errors.Is(err, jetstream.ErrMsgNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		seq, _ := strconv.ParseUint(mark.Header.Get(jetstream.SequenceHeader), 10, 64)
		if seq == 0 {
			continue
		}
		marked := stored(mark.Header.Get(jetstream.SubjectHeader), mark.Data, seq, mark.Time)
		fact, err := c.Fact(ctx, seq)
		if errors.Is(err, ErrNoFact) {
			var extent Extent
			if extent, err = c.Extent(ctx, Facts); seq < extent.First {
				continue
			}
		}
		if err != nil {
			return nil, err
		}
		if fact.ID != marked.ID {
			gone = append(gone, marked)
		}
	}
	return gone, nil
}

// ForgetMarks drops the marks, once the loss that they show is on record.
func (c *Conn) ForgetMarks(ctx context.Context) error {
	return c.purge(ctx, marks, jetstream.WithPurgeSubject(allMarks))
}
