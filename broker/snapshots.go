package broker

import (
	"context"
	"errors"
	"fmt"

	"github.com/hedgefleet/hedge/events"
)

// A snapshot's name on the shelf is the sequence number of the last fact that it takes in.
const snapshotPrefix = ""

// SaveSnapshot stores an event that holds an [events.Snapshot].
func (c *Conn) SaveSnapshot(ctx context.Context, e events.Event) error {
	snapshot, ok := e.Data.(events.Snapshot)
	if !ok {
		return errors.New("the event is no snapshot")
	}
	if err := c.shelve(ctx, numbered(snapshotPrefix, snapshot.After), e); err != nil {
		return fmt.Errorf("store a snapshot: %w", err)
	}
	return nil
}

// Snapshots lists the facts after which there is a snapshot, oldest first.
func (c *Conn) Snapshots(ctx context.Context) ([]uint64, error) {
	return c.shelfNumbers(ctx, snapshotPrefix)
}

// DropSnapshots removes the snapshots after those facts.
func (c *Conn) DropSnapshots(ctx context.Context, after ...uint64) error {
	return c.unshelve(ctx, snapshotPrefix, after)
}

// Snapshot returns the event that holds the [events.Snapshot] after a fact.
func (c *Conn) Snapshot(ctx context.Context, after uint64) (events.Event, error) {
	e, err := c.shelved(ctx, numbered(snapshotPrefix, after))
	if snapshot, _ := e.Data.(events.Snapshot); err == nil && snapshot.After != after {
		err = fmt.Errorf("%w: it holds something else", ErrDamaged)
	}
	if err != nil {
		return events.Event{}, fmt.Errorf("the snapshot after fact %d %w", after, err)
	}
	return e, nil
}

// Oldest returns the sequence number of the oldest fact from which the log can be replayed, and
// the snapshot that stands in for those before it, which is nil if there were none. After damage
// that may be a later fact than the oldest that the log keeps.
func (c *Conn) Oldest(ctx context.Context) (snapshot *events.Event, firstSeq uint64, err error) {
	facts, err := c.Extent(ctx, Facts)
	if err != nil || facts.First == 1 {
		return nil, facts.First, err
	}
	saved, err := c.Snapshots(ctx)
	if err != nil {
		return nil, facts.First, err
	}
	for _, after := range saved {
		if after+1 < facts.First {
			continue
		}
		if e, err := c.Snapshot(ctx, after); err == nil {
			return &e, after + 1, nil
		} else if !errors.Is(err, ErrDamaged) {
			return nil, facts.First, err
		}
	}
	return nil, facts.First, fmt.Errorf("the snapshot after fact %d %w or gone, and no later one opens", facts.First-1, ErrDamaged)
}
