package broker

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
)

// The facts are cut in about this many slices, each of which begins at a snapshot.
const slicesKept = 8

// Crowded reports whether a stream takes more than three quarters of a bound. The rest is
// room for what is written while no context service is there to trim.
func (e Extent) Crowded(bound int64) bool { return bound > 0 && e.Bytes > bound/4*3 }

// Trim drops the oldest facts while they crowd a bound, which with zero is the stream's own.
// It cuts only where a snapshot stands in for all before, so it may leave them crowded. It
// also drops the snapshots that are neither the two newest nor needed for a later cut.
func (c *Conn) Trim(ctx context.Context, bound int64) error {
	extent, err := c.Extent(ctx, Facts)
	if err != nil {
		return err
	}
	if bound == 0 {
		bound = extent.Limit
	}
	saved, err := c.Snapshots(ctx)
	if err != nil {
		return err
	}
	for _, after := range saved {
		if after >= extent.First && after <= extent.Last && extent.Crowded(bound) {
			if cut, err := c.cut(ctx, after); err == nil {
				extent = cut
			} else if !errors.Is(err, ErrDamaged) {
				return err
			}
		}
	}
	return c.DropSnapshots(ctx, spare(saved, extent, bound)...)
}

// cut drops the facts up to a snapshot, once it has read that back.
func (c *Conn) cut(ctx context.Context, after uint64) (Extent, error) {
	if _, err := c.Snapshot(ctx, after); err != nil {
		return Extent{}, err
	}
	if err := c.shelveConfigurations(ctx, after); err != nil {
		return Extent{}, err
	}
	if err := c.purge(ctx, Facts, jetstream.WithPurgeSequence(after+1)); err != nil {
		return Extent{}, err
	}
	return c.Extent(ctx, Facts)
}

func (c *Conn) purge(ctx context.Context, name Stream, what jetstream.StreamPurgeOpt) error {
	stream, err := c.stream(ctx, name)
	if err != nil {
		return err
	}
	if err := stream.Purge(ctx, what); err != nil {
		return fmt.Errorf("trim stream %s: %w", name, err)
	}
	return nil
}

// spare picks the snapshots that can go.
func spare(saved []uint64, facts Extent, bound int64) (spare []uint64) {
	const newest = 2 // one to start from, and one in case that is damaged
	base := facts.First - 1
	slice := uint64(float64(max(bound, 0)) / slicesKept * float64(facts.Last-base) / float64(max(facts.Bytes, 1)))
	kept := base
	for i, after := range saved {
		switch {
		case after < base:
			spare = append(spare, after)
		case after == base || i >= len(saved)-newest:
		case after-kept < slice:
			spare = append(spare, after)
		default:
			kept = after
		}
	}
	return spare
}
