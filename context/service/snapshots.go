package service

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// snapshotEvery is the most facts that a restart reads, however long the log.
const snapshotEvery = 5000

// keeper stores snapshots and trims the log, while the service goes on.
type keeper struct {
	after   uint64      // the fact of the newest snapshot
	listed  uint64      // That was the newest when the service started.
	urgent  atomic.Bool // the facts are so large that the log would be full before the next is due
	busy    atomic.Bool
	working sync.WaitGroup
}

// restore starts the fold from the newest snapshot that opens, or else from the first fact.
func (s *Service) restore(ctx context.Context) error {
	saved, err := s.conn.Snapshots(ctx)
	if err != nil {
		return err
	}
	if len(saved) > 0 {
		s.keeper.listed = slices.Max(saved)
	}
	intact, cut, err := s.checkLength(ctx, saved)
	if err != nil {
		return err
	}
	for _, after := range slices.Backward(saved) {
		e, err := s.conn.Snapshot(ctx, after)
		if err != nil && !errors.Is(err, broker.ErrDamaged) {
			return err
		}
		if snapshot, ok := e.Data.(events.Snapshot); ok {
			err = s.fold.UnmarshalJSON(snapshot.Fold)
		}
		if err == nil {
			if cut {
				after = min(after, intact) // The snapshot knows more than the log, which goes on from here.
			}
			s.read, s.keeper.after = after, after
			return nil
		}
		s.options.Log.Warn("a snapshot does not open; going further back", "after", after, "error", err)
	}
	return nil
}

// ruleOutTrimming fails with [errDiverged] if a hole may only be due to the active service, which
// has trimmed the log behind a snapshot that it took while this one was starting.
func (s *Service) ruleOutTrimming(ctx context.Context) error {
	saved, err := s.conn.Snapshots(ctx)
	if err == nil && len(saved) > 0 && slices.Max(saved) > s.keeper.listed {
		err = errDiverged
	}
	return err
}

// snapshot returns the fold's state. All that the fold has derived must be stored,
// as a service that starts from the snapshot will owe nothing.
func (s *Service) snapshot(now time.Time) (events.Event, error) {
	s.keeper.after = s.read
	state, err := s.fold.MarshalJSON()
	return events.New(events.Service, now, events.Snapshot{After: s.read, Build: events.ThisBuild(), Fold: state}), err
}

// keep takes a snapshot if one is due.
func (s *Service) keep(ctx context.Context, now time.Time) {
	k := &s.keeper
	if s.read-k.after < snapshotEvery && !k.urgent.Load() || k.busy.Load() {
		return
	}
	k.urgent.Store(false)
	snapshot, err := s.snapshot(now)
	if err != nil {
		s.options.Log.Error("no snapshot was taken", "error", err)
		return
	}
	k.busy.Store(true)
	k.working.Go(func() {
		defer k.busy.Store(false)
		err := s.conn.SaveSnapshot(ctx, snapshot)
		if err == nil {
			err = s.conn.Trim(ctx, s.options.Storage.FactBytes)
		}
		if err != nil && ctx.Err() == nil {
			s.options.Log.Warn("the log was not trimmed", "error", err)
		}
	})
}

// measure follows the log's size, and asks for a snapshot whenever it has grown by a sixteenth of its bound.
func (s *Service) measure(ctx context.Context, latest *atomic.Pointer[broker.Extent]) {
	for since := int64(-1); ; {
		if extent, err := s.conn.Extent(ctx, broker.Facts); err == nil {
			latest.Store(&extent)
			bound := cmp.Or(s.options.Storage.FactBytes, extent.Limit)
			if since < 0 || extent.Bytes < since {
				since = extent.Bytes
			}
			if bound > 0 && extent.Bytes-since > bound/16 || extent.Crowded(bound) {
				since = extent.Bytes
				s.keeper.urgent.Store(true)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(vitalsPeriod):
		}
	}
}

// makeRoom trims the log if it is crowded.
func (s *Service) makeRoom(ctx context.Context) error {
	extent, err := s.conn.Extent(ctx, broker.Facts)
	if bound := cmp.Or(s.options.Storage.FactBytes, extent.Limit); err == nil && extent.Crowded(bound) {
		err = s.conn.Trim(ctx, bound)
	}
	return err
}
