package broker

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// Export writes [Conn.Log] to a log file.
func (c *Conn) Export(ctx context.Context, w io.Writer) error { return events.WriteLog(w, c.Log(ctx)) }

// Log yields the log as it stands: facts and ticks in the order in which the broker stored
// them, after an [events.Snapshot] if the oldest are gone. Ticks come as [events.Peek] leaves
// them. An error is the last thing yielded.
func (c *Conn) Log(ctx context.Context) iter.Seq2[events.Event, error] { return c.log(ctx, true) }

// LogOfFacts is [Conn.Log] without the ticks. It works though their stream does not.
func (c *Conn) LogOfFacts(ctx context.Context) iter.Seq2[events.Event, error] {
	return c.log(ctx, false)
}

func (c *Conn) log(ctx context.Context, withTicks bool) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		if err := c.merge(ctx, withTicks, func(e events.Event) bool { return yield(e, nil) }); err != nil {
			yield(events.Event{}, fmt.Errorf("export the log: %w", err))
		}
	}
}

func (c *Conn) merge(ctx context.Context, withTicks bool, yield func(events.Event) bool) error {
	var opening events.Snapshot
	oldest, _, err := c.Oldest(ctx)
	if err != nil {
		return err
	} else if oldest != nil {
		opening, _ = oldest.Data.(events.Snapshot)
	}
	// The ticks' end is fixed first, so that none of them outruns its facts.
	ticks := &cursor{last: 1} // It stands for ticks that are all left out.
	if withTicks {
		if ticks, err = c.openCursor(ctx, Ticks, 1, peekTicks); err != nil {
			return fmt.Errorf("%w; `hedge export --no-ticks` does without them", err)
		}
		defer ticks.close()
	}
	facts, err := c.openCursor(ctx, Facts, opening.After+1, decodeFact)
	if err != nil {
		return err
	}
	defer facts.close()

	for opening.After > 0 && ticks.more && (!facts.more || ticks.storedAt.Before(facts.storedAt)) {
		if err := ticks.advance(ctx); err != nil { // they are from before the snapshot
			return err
		}
	}
	if opening.TicksAfter = ticks.last; ticks.more {
		opening.TicksAfter = ticks.event.Seq - 1
	}
	if opening.After > 0 || opening.TicksAfter > 0 {
		at := facts.event.Time
		if oldest != nil {
			at = oldest.Time
		}
		if !yield(events.New(events.Service, at, opening)) {
			return nil
		}
	}
	aged := ageing{read: opening.TicksAfter, numbered: opening.TicksAfter, latest: map[events.Source]latestBatch{}}
	for facts.more || ticks.more {
		next, e := facts, facts.event
		if !facts.more || ticks.more && ticks.storedAt.Before(facts.storedAt) {
			next, e = ticks, aged.pass(ticks.event)
		}
		if !yield(e) {
			return nil
		}
		if err := next.advance(ctx); err != nil {
			return err
		}
	}
	return nil
}

var ticksType = events.Ticks{}.Type()

// decodeFact keeps a fact from passing, in a file, for one of the file's own lines.
func decodeFact(msg jetstream.Msg) (events.Event, error) {
	e, err := decode(msg)
	if err == nil && slices.Contains([]events.Type{ticksType, events.SealType, events.PartType}, e.Data.Type()) {
		e.Data = events.Unknown{Name: events.MalformedType}
	}
	return e, err
}

// peekTicks leaves ticks as the JSON that they came in. What is not ticks keeps its place as none.
func peekTicks(msg jetstream.Msg) (events.Event, error) {
	meta, err := msg.Metadata()
	if err != nil {
		return events.Event{}, err
	}
	text := unpacked(msg.Data())
	e, err := events.Peek(text)
	if err != nil || e.Data.Type() != ticksType || len(text) > events.MostTicksSize || !writable(e.Time) || !json.Valid(text) {
		e = events.Event{ID: uuid.NewSHA1(uuid.Nil, msg.Data()), Version: events.Version, Time: meta.Timestamp.UTC(), Data: events.Ticks{}}
	}
	e.Seq = meta.Sequence.Stream
	e.Source, _ = events.SourceOf(msg.Subject())
	return e, nil
}
