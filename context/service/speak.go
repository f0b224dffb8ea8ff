package service

import (
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func (s *Service) listen() error {
	s.sightings, s.questions = make(chan *nats.Msg, backlog), make(chan *nats.Msg, mostQuestions)
	for subject, messages := range map[string]chan *nats.Msg{events.AllSightings: s.sightings, events.AllFacilityStates: s.sightings, events.Question("*").Subject("*"): s.questions} {
		subscription, err := s.conn.NATS().ChanSubscribe(subject, messages)
		if err != nil {
			return err
		}
		s.subscriptions = append(s.subscriptions, subscription)
	}
	return s.conn.Sync()
}

// brief sends each robot its brief if that has changed, or as a heartbeat.
func (s *Service) brief(heartbeat bool) error {
	for _, robot := range s.fold.Floor().Config.Robots {
		brief := s.fold.Brief(robot.Name)
		if brief.Near = s.presence.near[robot.Name]; heartbeat || brief != s.briefed[robot.Name] {
			if err := s.send(robot.Name, brief); err != nil {
				return err
			}
		}
	}
	if heartbeat {
		s.pulsedAt = time.Now()
	}
	return nil
}

func (s *Service) send(robot string, brief events.Brief) error {
	data, err := json.Marshal(brief)
	if err != nil {
		return err
	}
	s.briefed[robot] = brief
	header := nats.Header{broker.SeqHeader: {strconv.FormatUint(s.read, 10)}}
	return s.conn.NATS().PublishMsg(&nats.Msg{Subject: events.BriefSubject(robot), Header: header, Data: data})
}

// swamped reports whether a step has more to do than any fleet of its size gives cause for, as in a
// burst of orders. Only such a step looks at the real time, so that a simulation repeats exactly.
func (s *Service) swamped() bool {
	const spare, perRobot = 100, 10
	return s.active && s.handled+len(s.unsent) > spare+perRobot*len(s.briefed)
}

// pulse keeps the heartbeat going through a swamped step. What the fold has derived is not yet
// stored, so it repeats each robot's last brief, and adds only a stop.
func (s *Service) pulse() error {
	if !s.swamped() || len(s.briefed) == 0 || time.Since(s.pulsedAt) < ClockPeriod {
		return nil
	}
	s.pulsedAt = time.Now()
	for _, robot := range s.fold.Floor().Config.Robots {
		brief, briefed := s.briefed[robot.Name]
		if !briefed {
			continue
		}
		now := s.fold.Brief(robot.Name)
		// A robot that may not yet be told of a new rule or a newly forbidden area stops instead.
		brief.Stopped = brief.Stopped || now.Stopped || now.Config != brief.Config || forbidsMore(brief.Transition, now.Transition)
		if err := s.send(robot.Name, brief); err != nil {
			return err
		}
	}
	return nil
}

// forbidsMore reports whether a later transition has an area to avoid that an earlier one has not.
func forbidsMore(before, now *events.Transition) bool {
	return before != nil && now != nil && slices.ContainsFunc(now.Plan.Avoid, func(area site.Area) bool {
		return !slices.ContainsFunc(before.Plan.Avoid, area.Equal)
	})
}
