package service

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// errDiverged means that the log no longer goes on from what the service has read. It has been
// damaged, replaced, or trimmed past a service that lagged; one that starts afresh tells which.
var errDiverged = errors.New("the log no longer goes on from the facts that were read")

// damage is what a service has found missing from the log, and has yet to put on record.
type damage struct {
	losses []events.Loss
	stale  []uint64 // These snapshots go by numbers that the log has lost, and will use again.
}

// read strikes off a loss that an earlier service has put on record.
func (d *damage) read(e events.Event) {
	if recorded, ok := e.Data.(events.Loss); ok && e.Source == events.Service {
		d.losses = slices.DeleteFunc(d.losses, func(l events.Loss) bool { return l == recorded })
	}
}

// passOver notes that the facts after those that are read, as far as last, are missing.
func (s *Service) passOver(last uint64) error {
	if s.opened {
		return errDiverged
	}
	const why = "the broker's folder is damaged"
	if n := len(s.damage.losses); n > 0 && s.damage.losses[n-1].Last == s.read && s.damage.losses[n-1].Why == why {
		s.damage.losses[n-1].Last = last
	} else {
		s.damage.losses = append(s.damage.losses, events.Loss{First: s.read + 1, Last: last, Why: why})
	}
	s.read = last
	return nil
}

// checkLength compares the log with its marks and snapshots. If it has been cut short, it returns
// the last fact that is known to be from before the cut: robots may have added others since.
func (s *Service) checkLength(ctx context.Context, saved []uint64) (intact uint64, cut bool, err error) {
	gone, err := s.conn.Vanished(ctx)
	if err != nil {
		return 0, false, err
	}
	loss := events.Loss{Why: "the log was cut short by damage to the broker's folder"}
	if len(saved) > 0 {
		newest := slices.Max(saved)
		end, err := s.conn.Last(ctx, broker.Facts)
		if err == nil && end < newest { // A broker that lags may have answered, so ask the leader.
			if _, err = s.conn.FactFrom(ctx, newest); errors.Is(err, broker.ErrNoFact) {
				loss.First, loss.Last, err = newest, newest, nil
			}
		}
		if err != nil {
			return 0, false, err
		}
	}
	for _, e := range gone {
		if loss.First == 0 || e.Seq < loss.First {
			loss.First = e.Seq
		}
		if loss.Last = max(loss.Last, e.Seq); e.Source.Role == events.RoleOperator {
			loss.Why += fmt.Sprintf("; the last request among them was %s's %.32s", e.Source, e.Data.Type())
		}
	}
	if loss.Last == 0 {
		return 0, false, nil
	}
	last, err := s.conn.LastOf(ctx, events.Service, broker.AnyType)
	loss.First = min(loss.First, last.Seq+1)
	s.damage.losses = append(s.damage.losses, loss)
	s.damage.stale = slices.DeleteFunc(slices.Clone(saved), func(after uint64) bool { return after <= last.Seq })
	return last.Seq, true, err
}

// recordDamage stops the fleet if facts are lost, before any robot is briefed. The evidence is
// removed last, so that a crash on the way can only have the loss recorded twice.
func (s *Service) recordDamage(ctx context.Context, now time.Time) error {
	losses := slices.Clone(s.damage.losses)
	if len(losses) == 0 && len(s.damage.stale) == 0 {
		return nil
	}
	for _, loss := range losses {
		s.options.Log.Error(loss.String() + "; the fleet is stopped until it is resumed")
		if err := s.append(ctx, now, loss); err != nil {
			return err
		}
	}
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	snapshot, err := s.snapshot(now)
	if err == nil {
		err = s.conn.SaveSnapshot(ctx, snapshot)
	}
	if err == nil {
		err = s.conn.DropSnapshots(ctx, slices.DeleteFunc(s.damage.stale, func(after uint64) bool { return after == s.read })...)
	}
	if err == nil {
		s.damage.stale, err = nil, s.conn.ForgetMarks(ctx)
	}
	return err
}

// explain adds what is lost to an error that may be due to that.
func (d *damage) explain(err error) error {
	var words []string
	for _, loss := range d.losses {
		words = append(words, loss.String())
	}
	if words == nil {
		return err
	}
	return fmt.Errorf("%s; %w", strings.Join(words, "; "), err)
}

// checkContinuity fails with [errDiverged] unless the log still has all that the service has read and written.
func (s *Service) checkContinuity(ctx context.Context) error {
	fact, err := s.conn.Fact(ctx, s.read)
	if errors.Is(err, broker.ErrNoFact) || err == nil && fact.ID != s.lastRead.ID {
		return errDiverged
	} else if err != nil {
		return err
	}
	if last, err := s.conn.LastOf(ctx, events.Service, broker.AnyType); err != nil {
		return err
	} else if last.Seq < s.fence {
		return errDiverged
	}
	// The marks add only requests that were stored and not yet read. That is not worth waiting for their own election.
	briefly, cancel := context.WithTimeout(ctx, ClockPeriod)
	defer cancel()
	if gone, _ := s.conn.Vanished(briefly); len(gone) > 0 {
		return errDiverged
	}
	return nil
}
