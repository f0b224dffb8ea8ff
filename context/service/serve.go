package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

const (
	retryAfter   = 200 * time.Millisecond
	stepPeriod   = events.Period / 2
	vitalsPeriod = 500 * time.Millisecond
)

// Vitals is how a service is.
type Vitals struct {
	Active  bool  // or else it stands by, or is in trouble
	Trouble error // why it can do neither
	Status  events.Status
	Floor   *floor.Floor  // the configuration in force, if there is one
	Facts   broker.Extent // while it is active
}

// Serve runs a context service until the context ends. It waits for the broker, stands by while
// another service is active, and goes on after any trouble. It gives up only on a log that
// has no configuration or is of a newer release, and on a closed connection.
//
// Options.Floor is put in force once, when the service first becomes active, and only if it is
// news: neither a restart nor a standby undoes what an operator has applied since.
//
// report, if not nil, is called twice a second or more, unless the service is waiting on the
// broker, or to learn whether another is active.
func Serve(ctx context.Context, conn *broker.Conn, options Options, report func(Vitals)) error {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	r := runner{conn: conn, options: options, report: report, file: options.Floor}
	ctx, stop := context.WithCancel(ctx)
	var providing sync.WaitGroup
	defer providing.Wait()
	defer stop()
	providing.Go(func() { r.provideTicks(ctx) })
	for {
		err := r.term(ctx)
		if errors.Is(err, errDiverged) {
			r.service = nil
		} else if errors.Is(err, broker.ErrFenced) {
			r.deference.lose(time.Now())
		}
		switch {
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, errUnconfigured), errors.Is(err, broker.ErrNewerLog), conn.NATS().IsClosed():
			return err
		}
		r.tell(Vitals{Trouble: err})
		pause(ctx, retryAfter)
	}
}

// provideTicks sees to the stream of ticks on the side, so that its troubles never hold up the
// facts. It looks again after each loss of the link, as the broker may then have another folder.
func (r *runner) provideTicks(ctx context.Context) {
	const complainAfter = 15 * time.Second // A cluster's elections are over by then.
	provided, links, wellAt, complained := false, uint64(0), time.Now(), false
	for ; ctx.Err() == nil; pause(ctx, retryAfter/2) {
		nc := r.conn.NATS()
		if !nc.IsConnected() || provided && nc.Stats().Reconnects == links {
			wellAt = time.Now()
			continue
		}
		links = nc.Stats().Reconnects
		err := r.conn.ProvideTicks(ctx, r.options.Storage)
		if provided = err == nil; provided {
			complained = false
		} else if time.Since(wellAt) > complainAfter && ctx.Err() == nil {
			if !complained {
				r.options.Log.Warn(noTicks, "error", err)
			}
			complained = true
			pause(ctx, complainAfter)
		}
	}
}

// runner is what lasts from one term to the next.
type runner struct {
	conn    *broker.Conn
	options Options
	report  func(Vitals)
	said    string
	service *Service // It is nil until the log has been read.

	deference deference

	file     *floor.Floor // until it has been weighed
	fileFrom *uint64      // the last fact when the log was first read
}

func (r *runner) tell(v Vitals) {
	level, state := slog.LevelInfo, "standing by: another context service is active"
	if v.Trouble != nil {
		level, state = slog.LevelWarn, v.Trouble.Error()
	} else if v.Active {
		state = "active"
	}
	if state != r.said {
		r.said = state
		r.options.Log.Log(context.Background(), level, state)
	}
	if r.report != nil {
		r.report(v)
	}
}

// term serves until something fails.
func (r *runner) term(ctx context.Context) error {
	if nc := r.conn.NATS(); !nc.IsConnected() {
		return errors.New("waiting for the broker" + broker.Advice(nc.LastError()))
	}
	ctx, end := context.WithCancel(ctx)
	defer end()
	// Starting afresh on the next link is quicker than waiting for requests on this one to time out.
	defer r.conn.OnLoss(end)()

	var err error
	if r.service == nil {
		r.service, err = open(ctx, r.conn, r.options)
	} else {
		err = r.service.reopen(ctx)
	}
	if err != nil {
		return linkError(ctx, err)
	}
	s := r.service
	defer s.Close()
	defer end() // The service waits for its helpers when it closes.
	if r.fileFrom == nil {
		r.fileFrom = new(s.read)
	}
	if err = r.standBy(ctx, s); err == nil {
		err = r.lead(ctx, s)
	}
	return linkError(ctx, err)
}

func linkError(term context.Context, err error) error {
	if term.Err() != nil && !errors.Is(err, errDiverged) {
		return errors.New("the link to the broker is lost")
	}
	return err
}

// standBy keeps the fold up to date, and returns nil when no other service is active.
func (r *runner) standBy(ctx context.Context, s *Service) error {
	ticker := time.NewTicker(ClockPeriod / 2)
	defer ticker.Stop()
	fence, heardAt, heard := s.fence, time.Now(), false
	vacant := func() bool {
		if s.fence != fence {
			fence, heardAt, heard = s.fence, time.Now(), true
		}
		asking, cancel := context.WithTimeout(ctx, ClockPeriod)
		defer cancel()
		return time.Since(heardAt) > r.deference.silence(time.Now()) || s.conn.Unserved(asking)
	}
	for ; ctx.Err() == nil; <-ticker.C {
		if err := s.readArrived(); err != nil {
			return err
		}
		if vacant() {
			// A log that is full would refuse the first write. And the silence may be this reader's own.
			if err := s.makeRoom(ctx); err != nil {
				return err
			}
			if err := s.readAll(ctx); err != nil || vacant() {
				return err
			}
		}
		if heard { // Until another service has written, there may be none to stand by for.
			r.tell(Vitals{Status: s.Status(), Floor: s.fold.Floor()})
		}
	}
	return ctx.Err()
}

// lead serves as the active service until something fails.
func (r *runner) lead(ctx context.Context, s *Service) error {
	wanted, err := r.weighFile(ctx, s)
	if err != nil {
		return err
	}
	if err := s.takeOver(ctx, time.Now(), wanted); err != nil {
		return err
	}
	if r.file != nil && !s.inForce(r.file) {
		r.options.Log.Warn("the log's configuration stands, and differs from the fleet file; `hedge apply` puts the file in force")
	}
	r.file = nil

	var extent atomic.Pointer[broker.Extent]
	extent.Store(&broker.Extent{})
	var measuring sync.WaitGroup
	defer measuring.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	measuring.Go(func() { s.measure(ctx, &extent) })

	ticker := time.NewTicker(stepPeriod)
	defer ticker.Stop()
	for toldAt := (time.Time{}); ; {
		if err := s.readArrived(); err != nil {
			return err
		}
		if err := s.Step(ctx, time.Now(), s.read); err != nil {
			return err
		}
		if time.Since(toldAt) >= vitalsPeriod {
			toldAt = time.Now()
			r.tell(Vitals{Active: true, Status: s.Status(), Floor: s.fold.Floor(), Facts: *extent.Load()})
		}
		if err := s.await(ctx, ticker.C); err != nil {
			return err
		}
	}
}

// weighFile returns the fleet file if it is newer than the configuration in force.
func (r *runner) weighFile(ctx context.Context, s *Service) (*floor.Floor, error) {
	switch inForce := s.fold.Configured(); {
	case s.fold.Floor() == nil:
		return r.options.Floor, nil
	case r.file == nil || inForce.Seq > *r.fileFrom: // it came after the file was read
		return nil, nil
	case inForce.Source == events.Service:
		return r.file, nil
	}
	// An operator applied it. The file is newer only if it has changed since a service last brought it.
	past, err := s.conn.Configurations(ctx)
	for _, e := range slices.Backward(past) {
		if brought, ok := e.Data.(events.Configured); ok && e.Source == events.Service {
			if bytes.Equal(brought.Fleet, r.file.JSON) {
				break
			}
			return r.file, nil
		}
	}
	return nil, err
}
