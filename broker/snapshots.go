package broker

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/events"
)

const snapshots Stream = "HEDGE_SNAPSHOTS"

// Each snapshot is one event in gzipped JSON, on a subject that ends in the sequence number
// of the last fact that it takes in.
const allSnapshots = "hedge.snapshot.*"

func snapshotSubject(after uint64) string { return "hedge.snapshot." + strconv.FormatUint(after, 10) }

// SaveSnapshot stores an event that holds an [events.Snapshot].
func (c *Conn) SaveSnapshot(ctx context.Context, e events.Event) error {
	snapshot, ok := e.Data.(events.Snapshot)
	if !ok {
		return errors.New("the event is no snapshot")
	}
	packed, err := pack(e)
	if err != nil {
		return err
	}
	if _, err := c.js.Publish(ctx, snapshotSubject(snapshot.After), packed); err != nil {
		return fmt.Errorf("store a snapshot: %w", err)
	}
	return nil
}

// Snapshots lists the facts after which there is a snapshot, oldest first.
func (c *Conn) Snapshots(ctx context.Context) ([]uint64, error) {
	stream, err := c.stream(ctx, snapshots)
	if err != nil {
		return nil, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(allSnapshots))
	if err != nil {
		return nil, fmt.Errorf("list the snapshots: %w", err)
	}
	var list []uint64
	for subject := range info.State.Subjects {
		if after, err := strconv.ParseUint(events.Sender(subject), 10, 64); err == nil {
			list = append(list, after)
		}
	}
	slices.Sort(list)
	return list, nil
}

// ErrDamaged means that a snapshot is there, and cannot be read.
var ErrDamaged = errors.New("is damaged")

// Snapshot returns the event that holds the [events.Snapshot] after a fact.
func (c *Conn) Snapshot(ctx context.Context, after uint64) (events.Event, error) {
	stream, err := c.stream(ctx, snapshots)
	if err != nil {
		return events.Event{}, err
	}
	name := fmt.Sprintf("the snapshot after fact %d", after)
	msg, err := stream.GetLastMsgForSubject(ctx, snapshotSubject(after))
	if err != nil {
		return events.Event{}, fmt.Errorf("read %s: %w", name, err)
	}
	e, err := unpack(msg.Data)
	if snapshot, _ := e.Data.(events.Snapshot); err == nil && snapshot.After != after {
		err = errors.New("it holds something else")
	}
	if err != nil {
		return events.Event{}, fmt.Errorf("%s %w: %w", name, ErrDamaged, err)
	}
	return e, nil
}

// Oldest returns the sequence number of the oldest fact that the log keeps, and the snapshot
// that stands in for those before it, which is nil if there were none.
func (c *Conn) Oldest(ctx context.Context) (snapshot *events.Event, firstSeq uint64, err error) {
	facts, err := c.stream(ctx, Facts)
	if err != nil {
		return nil, 0, err
	}
	if firstSeq = facts.CachedInfo().State.FirstSeq; firstSeq <= 1 {
		return nil, 1, nil
	}
	e, err := c.Snapshot(ctx, firstSeq-1)
	if err != nil {
		return nil, firstSeq, err
	}
	return &e, firstSeq, nil
}

func pack(e events.Event) ([]byte, error) {
	text, err := e.MarshalJSON()
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err = zip.Write(text)
	err = errors.Join(err, zip.Close())
	return packed.Bytes(), err
}

func unpack(packed []byte) (e events.Event, err error) {
	const mostBytes = 1 << 30
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return e, err
	}
	text, err := io.ReadAll(io.LimitReader(zip, mostBytes))
	if err == nil {
		err = e.UnmarshalJSON(text)
	}
	return e, err
}
