// Package service is the shell round the context fold. It feeds the fold from the log,
// stores what the fold derives, and only then tells the robots.
//
// The shell adds two kinds of fact of its own, so that the fold needs nothing but the
// log: a clock event five times a second, and the regions that visitors are in.
package service

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

// ClockPeriod is the time between clock events, and between briefs to each robot.
const ClockPeriod = 200 * time.Millisecond

// backlog is how many messages may wait for the service. Sightings and questions beyond
// it are dropped, and sent again; facts wait in the log.
const backlog = 1 << 14

// Options configures a service.
type Options struct {
	// Floor is put in force if the log has another configuration. With nil the log's stands.
	Floor *floor.Floor
	// Observe, if set, is called with every fact that the service reads.
	Observe func(events.Event)
}

// Service is a running context service. Use it from one goroutine.
type Service struct {
	conn    *broker.Conn
	options Options
	fold    fold.Fold

	facts     chan events.Event
	readError error // why facts was closed
	stop      context.CancelFunc
	messages  chan *nats.Msg

	read      uint64         // the last fact applied
	stored    uint64         // the last fact known to be in the log
	unsent    []events.Event // derived, and not yet seen to be stored
	briefed   map[string]events.Brief
	clockedAt time.Time
	visitors  visitors
}

// Start recovers the fleet's state from the log, and stores whatever an earlier service
// derived and did not live to store.
func Start(ctx context.Context, conn *broker.Conn, now time.Time, options Options) (*Service, error) {
	if err := conn.CreateStreams(ctx); err != nil {
		return nil, err
	}
	last, err := conn.Last(ctx, broker.Facts)
	if err != nil {
		return nil, err
	}
	s := &Service{
		conn: conn, options: options, stored: last, briefed: map[string]events.Brief{}, visitors: newVisitors(now),
		facts: make(chan events.Event, backlog), messages: make(chan *nats.Msg, backlog),
	}
	var reading context.Context
	reading, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	go s.follow(reading)
	if err := s.recover(ctx, now); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Service) follow(ctx context.Context) {
	defer close(s.facts)
	for e, err := range s.conn.Follow(ctx, broker.Facts, 1) {
		if err != nil {
			s.readError = err
			return
		}
		select {
		case s.facts <- e:
		case <-ctx.Done():
		}
	}
}

func (s *Service) recover(ctx context.Context, now time.Time) error {
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	if wanted, has := s.options.Floor, s.fold.Floor(); wanted != nil && (has == nil || !bytes.Equal(wanted.JSON, has.JSON)) {
		if err := s.append(ctx, now, events.Configured{Fleet: wanted.JSON, Build: events.ThisBuild()}); err != nil {
			return err
		}
		if err := s.catchUp(ctx); err != nil {
			return err
		}
	}
	if s.fold.Floor() == nil {
		return errors.New("the log holds no configuration that can be used; give the context service a fleet file")
	}
	for _, subject := range []string{events.AllSightings, events.AskConfig.Subject("*"), events.AskStatus.Subject("*")} {
		if _, err := s.conn.NATS().ChanSubscribe(subject, s.messages); err != nil {
			return err
		}
	}
	return s.conn.Sync()
}

// Close stops reading the log. The caller closes the connection.
func (s *Service) Close() { s.stop() }

// Status describes the fleet, as far as the service has read the log.
func (s *Service) Status() events.Status { return s.fold.Status() }

// Step does all that is due at a time: it takes in sightings, lets the clock tick, reads
// the log at least as far as the fact with that sequence number, and answers.
func (s *Service) Step(ctx context.Context, now time.Time, stored uint64) error {
	s.stored = max(s.stored, stored)
	if err := s.catchUp(ctx); err != nil {
		return err
	}
	var questions []*nats.Msg
	for range len(s.messages) {
		if msg := <-s.messages; msg.Reply != "" {
			questions = append(questions, msg)
		} else {
			s.visitors.sight(s.fold.Floor(), msg, now)
		}
	}
	news := s.visitors.changes(s.fold.Floor(), s.fold.Sighted, now)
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
	return errors.Join(s.brief(beat), s.answer(questions))
}

// Run serves in real time until the context ends or the log fails it. After an error,
// close the service and start another: it loses nothing.
func (s *Service) Run(ctx context.Context) error {
	ticker := time.NewTicker(events.Period / 2)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case e, open := <-s.facts:
			if !open {
				return s.readError
			}
			s.apply(e)
		case <-ticker.C:
		}
		if err := s.Step(ctx, time.Now(), 0); err != nil && ctx.Err() == nil {
			return err
		}
	}
}

func (s *Service) append(ctx context.Context, now time.Time, news ...events.Payload) error {
	facts := make([]events.Event, len(news))
	for i, data := range news {
		facts[i] = events.New(events.Service, now, data)
	}
	return s.store(ctx, facts)
}

func (s *Service) store(ctx context.Context, facts []events.Event) error {
	last, err := s.conn.Append(ctx, facts...)
	s.stored = max(s.stored, last)
	return err
}

// catchUp applies every fact that is known to be stored, and stores what follows from them.
func (s *Service) catchUp(ctx context.Context) error {
	for {
		for s.read < s.stored {
			select {
			case e, open := <-s.facts:
				if !open {
					return s.readError
				}
				s.apply(e)
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		if len(s.unsent) == 0 {
			return nil
		}
		if err := s.store(ctx, s.unsent); err != nil {
			return err
		}
		s.unsent = nil
	}
}

func (s *Service) apply(e events.Event) {
	s.read = e.Seq
	if e.Derived() {
		// Derived events are stored in order, so any before this one are past owing.
		s.unsent = s.unsent[slices.IndexFunc(s.unsent, func(owed events.Event) bool { return owed.ID == e.ID })+1:]
	}
	s.unsent = append(s.unsent, s.fold.Apply(e)...)
	if s.options.Observe != nil {
		s.options.Observe(e)
	}
}

// brief sends each robot its brief if that has changed, or as a heartbeat.
func (s *Service) brief(heartbeat bool) error {
	for _, robot := range s.fold.Floor().Config.Robots {
		brief := s.fold.Brief(robot.Name)
		if !heartbeat && brief == s.briefed[robot.Name] {
			continue
		}
		data, err := json.Marshal(brief)
		if err == nil {
			err = s.conn.NATS().Publish(events.BriefSubject(robot.Name), data)
		}
		if err != nil {
			return err
		}
		s.briefed[robot.Name] = brief
	}
	return nil
}

func (s *Service) answer(questions []*nats.Msg) error {
	for _, msg := range questions {
		var data []byte
		var err error
		switch asker := events.Sender(msg.Subject); msg.Subject {
		case events.AskConfig.Subject(asker):
			data, err = s.fold.Configured().MarshalJSON()
		case events.AskStatus.Subject(asker):
			data, err = json.Marshal(s.fold.Status())
		default:
			continue
		}
		if err == nil {
			err = msg.Respond(data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
