package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// ClockPeriod is the time between clock events, and between briefs to each robot.
const ClockPeriod = 200 * time.Millisecond

// How many messages may wait for the service. Sightings and questions beyond that are
// dropped, and sent again; facts wait in the log.
const (
	backlog       = 1 << 14
	mostQuestions = 1 << 10
)

// Options configures a service.
type Options struct {
	// Floor is put in force if the log has another configuration. With nil the log's stands.
	Floor   *floor.Floor
	Storage broker.Storage
	// Observe, if set, is called with every fact that the service reads. Those behind the
	// snapshot that it starts from, an earlier service has read.
	Observe func(events.Event)
	Log     *slog.Logger // nil drops its warnings
}

// Service is a running context service. Use it from one goroutine.
type Service struct {
	conn    *broker.Conn
	options Options
	fold    fold.Fold

	feed          *feed
	keeper        keeper
	subscriptions []*nats.Subscription
	sightings     chan *nats.Msg // It has the states of doors and lifts too.
	questions     chan *nats.Msg

	active      bool
	fence       uint64         // the last fact from a context service; once active, from this one
	read        uint64         // the last fact applied
	stored      uint64         // the last fact known to be in the log
	unsent      []events.Event // derived, and not yet seen to be stored
	lastRead    events.Event
	marked      uint64 // It is the fence as of the last mark.
	opened      bool   // It has read the log once, and a hole now means that the log has changed under it.
	damage      damage
	handled     int       // Facts that this step has read.
	pulsedAt    time.Time // It is the real time of the last heartbeat.
	answers     answers
	presence    presence
	overstepped map[string]bool // These trackers have been warned of.
	briefed     map[string]events.Brief
	clockedAt   time.Time
	visitors    visitors
	facilities  facilities
}

const noTicks = "robots' ticks cannot be stored; the fleet runs without them"

var errUnconfigured = errors.New("the log holds no configuration that can be used; give the context service a fleet file")

// Start recovers the fleet's state from the log, takes over from any other service, and
// stores whatever an earlier one derived and did not live to store.
func Start(ctx context.Context, conn *broker.Conn, now time.Time, options Options) (*Service, error) {
	s, err := open(ctx, conn, options)
	if err != nil {
		return nil, err
	}
	if err := conn.ProvideTicks(ctx, options.Storage); err != nil {
		s.options.Log.Warn(noTicks, "error", err)
	}
	if err := s.takeOver(ctx, now, options.Floor); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// open returns a service that has read the log, and has not written to it.
func open(ctx context.Context, conn *broker.Conn, options Options) (*Service, error) {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	if err := conn.ProvideFacts(ctx, options.Storage); err != nil {
		return nil, err
	}
	return load(ctx, conn, options)
}

// load reads a log that exists.
func load(ctx context.Context, conn *broker.Conn, options Options) (*Service, error) {
	s := &Service{conn: conn, options: options, overstepped: map[string]bool{}}
	if err := s.restore(ctx); err != nil {
		return nil, err
	}
	s.feed = follow(ctx, conn, s.read+1)
	err := s.readAll(ctx)
	if err == nil && len(s.damage.losses) > 0 {
		err = s.ruleOutTrimming(ctx)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	s.opened = true
	return s, nil
}

// reopen has a closed service read on from where it was. Unlike a new one it needs only the
// broker that orders the facts, so in a cluster it waits for one election and not for several.
func (s *Service) reopen(ctx context.Context) error {
	if err := s.checkContinuity(ctx); err != nil {
		return err
	}
	s.feed = follow(ctx, s.conn, s.read+1)
	if err := s.readAll(ctx); err != nil {
		s.Close()
		return err
	}
	return nil
}

func (s *Service) takeOver(ctx context.Context, now time.Time, wanted *floor.Floor) error {
	s.active, s.visitors, s.presence, s.briefed = true, newVisitors(now), presence{}, map[string]events.Brief{}
	s.facilities = newFacilities(now)
	if err := s.listen(); err != nil {
		return err
	}
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	if wanted != nil && !s.inForce(wanted) {
		if err := s.append(ctx, now, events.Configured{Fleet: wanted.JSON, Build: events.ThisBuild()}); err != nil {
			return err
		}
		if err := s.catchUp(ctx); err != nil {
			return err
		}
	}
	if s.fold.Floor() == nil {
		return s.damage.explain(errUnconfigured)
	}
	if err := s.recordDamage(ctx, now); err != nil {
		return err
	}
	return s.conn.Admit(ctx)
}

func (s *Service) inForce(f *floor.Floor) bool {
	return s.fold.Floor() != nil && bytes.Equal(f.JSON, s.fold.Floor().JSON)
}

// Close stops reading and listening. The caller closes the connection.
func (s *Service) Close() {
	s.feed.stop()
	for _, subscription := range s.subscriptions {
		_ = subscription.Unsubscribe() // it fails only if the connection has gone, and the subscription with it
	}
	s.keeper.working.Wait()
	s.answers.working.Wait()
	s.active, s.subscriptions = false, nil
}

// Status describes the fleet, as far as the service has read the log.
func (s *Service) Status() events.Status { return s.fold.Status() }

// hear takes in a sighting, or what a facility says.
func (s *Service) hear(msg *nats.Msg, now time.Time) {
	if msg.Sub.Subject == events.AllFacilityStates {
		s.facilities.hear(&s.fold.Floor().Config, msg, now)
	} else {
		s.sight(msg, now)
	}
}

// Step does all that is due at a time: it takes in sightings, lets the clock tick, reads
// the log at least as far as the fact with that sequence number, and answers. After an
// error, close the service and start another: nothing is lost.
func (s *Service) Step(ctx context.Context, now time.Time, stored uint64) error {
	s.stored = max(s.stored, stored)
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	for range len(s.sightings) {
		s.hear(<-s.sightings, now)
	}
	news := append(s.visitors.changes(&s.fold, now), s.facilities.changes(&s.fold, now)...)
	since := now.Sub(s.clockedAt)
	beat := since >= ClockPeriod || since < 0
	if beat {
		news, s.clockedAt = append(news, events.Clock{}), now
	}
	if err := s.append(ctx, now, news...); err != nil {
		return err
	}
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	if beat {
		s.presence.survey(s.fold.Floor(), now)
	}
	if err := errors.Join(s.mark(), s.brief(beat), s.ask(now)); err != nil {
		return err
	}
	s.answer(now)
	s.handled = 0
	s.keep(ctx, now)
	return nil
}

// mark notes how far the log has reached, whenever the service has added to it.
func (s *Service) mark() error {
	if s.marked == s.fence || s.lastRead.Data == nil {
		return nil
	}
	s.marked = s.fence
	return s.conn.Mark(s.lastRead)
}
