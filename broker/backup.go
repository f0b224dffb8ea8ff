package broker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

// A backup is a log file: a header, what is on the shelf, and then the facts.
const backupType events.Type = "backup"

// Backup describes a backup. It is the data of the file's first event.
type Backup struct {
	Format  int       `json:"format"`
	Taken   time.Time `json:"taken"`
	Shelved int       `json:"shelved"` // How many snapshots and configurations follow.
	First   uint64    `json:"first"`   // The facts' sequence numbers; First is Last+1 if there are none.
	Last    uint64    `json:"last"`
}

const backupFormat = 1

// Type implements [events.Payload].
func (Backup) Type() events.Type { return backupType }

// Backup yields the events of a backup of the log as it stands: all but the ticks. The fleet
// may be running. An error is the last thing yielded.
func (c *Conn) Backup(ctx context.Context) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		if err := c.backUp(ctx, func(e events.Event) bool { return yield(e, nil) }); err != nil {
			yield(events.Event{}, fmt.Errorf("back up the log: %w", err))
		}
	}
}

func (c *Conn) backUp(ctx context.Context, yield func(events.Event) bool) error {
	oldest, first, err := c.Oldest(ctx)
	if err != nil {
		return err
	}
	shelved, err := c.Configurations(ctx)
	if err != nil {
		return err
	}
	if oldest != nil {
		shelved = append(shelved, *oldest)
	}
	saved, err := c.Snapshots(ctx)
	if err != nil {
		return err
	}
	for _, after := range saved {
		if after < first {
			continue
		}
		if e, err := c.Snapshot(ctx, after); err == nil {
			shelved = append(shelved, e)
		} else if !errors.Is(err, ErrDamaged) {
			return err
		}
	}
	facts, err := c.openCursor(ctx, Facts, first, decodeFact)
	if err != nil {
		return err
	}
	defer facts.close()
	header := Backup{Format: backupFormat, Taken: time.Now().UTC(), Shelved: len(shelved), First: first, Last: max(facts.last, first-1)}
	for _, e := range append([]events.Event{events.New(events.Service, header.Taken, header)}, shelved...) {
		if !yield(e) {
			return nil
		}
	}
	for facts.more && yield(facts.event) {
		if err := facts.advance(ctx); err != nil {
			return err
		}
	}
	return nil
}

// CheckBackup reads a backup to its end, and describes it if it is whole.
func CheckBackup(file iter.Seq2[events.Event, error]) (Backup, error) {
	skip := func(events.Event) error { return nil }
	return readBackup(file, func(Backup) error { return nil }, skip, skip)
}

func readBackup(file iter.Seq2[events.Event, error], begin func(Backup) error, shelved, fact func(events.Event) error) (header Backup, _ error) {
	read := 0
	for e, err := range file {
		switch raw, _ := e.Data.(events.Unknown); {
		case err != nil:
		case read == 0 && (raw.Name != backupType || json.Unmarshal(raw.JSON, &header) != nil):
			err = errors.New("the file is no backup; make one with `hedge backup`")
		case read == 0 && header.Format != backupFormat:
			err = ErrNewerLog
		case read == 0:
			err = begin(header)
		case read <= header.Shelved:
			err = shelved(e)
		default:
			err = fact(e)
		}
		if read++; err != nil {
			return header, err
		}
	}
	return header, nil
}

// While a log is being restored its stream takes facts on these subjects alone, which only the
// context service's credential may use, and stores them under their own.
const restorePrefix = "hedge.restore."

// Restore fills a broker that has no log from a backup, which [CheckBackup] should have passed. It
// ends the log with an [events.Loss], so that the fleet starts stopped. No context service may be
// running. After an error Restore can be called again.
func (c *Conn) Restore(ctx context.Context, file iter.Seq2[events.Event, error], storage Storage) (Backup, error) {
	r := restoration{conn: c}
	header, err := readBackup(file,
		func(header Backup) error { return r.begin(ctx, header, storage) },
		func(e events.Event) error {
			if _, ok := e.Data.(events.Configured); ok {
				return c.shelveConfiguration(ctx, e)
			}
			return c.SaveSnapshot(ctx, e)
		},
		func(e events.Event) error { return r.add(ctx, e) })
	if err != nil {
		// The next try goes on from the last fact stored, so none may still be on its way.
		r.settle(ctx)
		return header, err
	}
	return header, r.finish(ctx, header)
}

type restoration struct {
	conn   *Conn
	config jetstream.StreamConfig
	last   uint64 // It is the last fact sent.
	sent   []jetstream.PubAckFuture
	bytes  int // Of those sent.
}

func (r *restoration) begin(ctx context.Context, header Backup, storage Storage) error {
	c := r.conn
	r.config = c.sized(factsConfig(), storage.FactBytes, storage.Replicas)
	r.config.Subjects, r.config.FirstSeq, r.last = []string{restorePrefix + ">"}, header.First, header.First-1
	r.config.SubjectTransform = &jetstream.SubjectTransformConfig{Source: restorePrefix + ">", Destination: events.AllFacts}
	r.config.Metadata[formatKey], r.config.Metadata[backupKey] = restoring, header.Taken.Format(time.RFC3339Nano)

	existing, err := persist(ctx, c, func(ctx context.Context) (jetstream.Stream, error) { return c.js.Stream(ctx, string(Facts)) })
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound):
		_, err = c.js.CreateStream(ctx, r.config)
	case err != nil:
	case existing.CachedInfo().Config.Metadata[formatKey] == restoring && existing.CachedInfo().Config.Metadata[backupKey] == r.config.Metadata[backupKey]:
		r.config, r.last = existing.CachedInfo().Config, max(r.last, existing.CachedInfo().State.LastSeq)
	default:
		err = errors.New("the broker has a log already; restore into one with an empty folder, before any context service starts")
	}
	if err != nil {
		return err
	}
	return c.provide(ctx, shelfConfig(), 0, storage.Replicas)
}

func (r *restoration) add(ctx context.Context, e events.Event) error {
	const mostMissing = 1 << 24
	if e.Seq > r.last+mostMissing {
		return fmt.Errorf("the backup goes from fact %d to %d", r.last, e.Seq)
	}
	for r.last < e.Seq {
		next := e
		if r.last+1 < e.Seq { // The log had a hole. Snapshots go by the facts' numbers, so those must stay.
			next = malformed(r.last+1, errors.New("it was lost before the backup"), nil)
			next.Source, next.Time, next.ID = events.Service, e.Time, uuid.New()
		}
		if err := r.send(ctx, next); err != nil {
			return err
		}
	}
	return nil
}

func (r *restoration) send(ctx context.Context, e events.Event) error {
	const mostSent, mostBytes = 200, 8 << 20
	data, err := marshalWithin(e, events.MaxSize-1<<10)
	if err != nil {
		return err
	}
	kind := e.Data.Type()
	if !subjectToken.MatchString(string(kind)) {
		kind = events.MalformedType
	}
	msg := &nats.Msg{Subject: restorePrefix + e.Source.String() + "." + string(kind), Data: data}
	ack, err := r.conn.js.PublishMsgAsync(msg, jetstream.WithRetryAttempts(0), jetstream.WithStallWait(patience))
	if err != nil {
		return err
	}
	if r.last, r.sent, r.bytes = r.last+1, append(r.sent, ack), r.bytes+len(data); len(r.sent) >= mostSent || r.bytes >= mostBytes {
		return r.await(ctx)
	}
	return nil
}

// marshalWithin returns an event's JSON or, if escaping has made that too large for the broker,
// that of a malformed one. The fold skips such an event either way.
func marshalWithin(e events.Event, limit int) ([]byte, error) {
	e.Seq = 0
	data, err := e.MarshalJSON()
	if err == nil && len(data) > limit {
		e.Data = malformed(0, errors.New("it was too large to restore"), data).Data
		return e.MarshalJSON()
	}
	return data, err
}

// await returns once each fact that was sent is stored under its number.
func (r *restoration) await(ctx context.Context) error {
	for i, ack := range r.sent {
		want := r.last - uint64(len(r.sent)-1-i)
		select {
		case stored := <-ack.Ok():
			if stored.Sequence != want {
				return fmt.Errorf("fact %d was stored as %d; empty the brokers' folders and restore again", want, stored.Sequence)
			}
		case err := <-ack.Err():
			return fmt.Errorf("store fact %d: %w", want, err)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	r.sent, r.bytes = nil, 0
	return nil
}

// settle waits until the broker has taken or refused each fact that was sent.
func (r *restoration) settle(ctx context.Context) {
	if len(r.sent) == 0 {
		return
	}
	select {
	case <-r.conn.js.PublishAsyncComplete():
	case <-time.After(patience):
	case <-ctx.Done():
	}
}

func (r *restoration) finish(ctx context.Context, header Backup) error {
	loss := events.New(events.Service, time.Now(), events.Loss{First: header.Last + 1, Why: "the log was restored from a backup of " + header.Taken.Format(time.RFC3339)})
	loss.Seq = header.Last + 1
	if err := r.add(ctx, loss); err != nil {
		return err
	}
	if err := r.await(ctx); err != nil {
		return err
	}
	r.config.Subjects, r.config.SubjectTransform = factsConfig().Subjects, nil
	r.config.Metadata[formatKey] = formats[Facts]
	return r.conn.update(ctx, r.config)
}
