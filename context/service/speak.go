package service

import (
	"encoding/json"
	"strconv"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func (s *Service) listen() error {
	s.sightings, s.questions = make(chan *nats.Msg, backlog), make(chan *nats.Msg, mostQuestions)
	for subject, messages := range map[string]chan *nats.Msg{events.AllSightings: s.sightings, events.Question("*").Subject("*"): s.questions} {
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
		if !heartbeat && brief == s.briefed[robot.Name] {
			continue
		}
		data, err := json.Marshal(brief)
		if err != nil {
			return err
		}
		header := nats.Header{broker.SeqHeader: {strconv.FormatUint(s.read, 10)}}
		if err := s.conn.NATS().PublishMsg(&nats.Msg{Subject: events.BriefSubject(robot.Name), Header: header, Data: data}); err != nil {
			return err
		}
		s.briefed[robot.Name] = brief
	}
	return nil
}

// answer answers the questions that are waiting. Whoever gets no answer asks again.
func (s *Service) answer() {
	if len(s.questions) == 0 {
		return
	}
	var asker string
	status := sync.OnceValue(s.fold.Status)
	answers := map[events.Question]func() ([]byte, error){
		events.AskConfig: sync.OnceValues(s.fold.Configured().MarshalJSON),
		events.AskStatus: sync.OnceValues(func() ([]byte, error) { return json.Marshal(status()) }),
		events.AskSelf:   func() ([]byte, error) { return json.Marshal(statusOf(asker, status())) },
		events.AskAlive:  func() ([]byte, error) { return nil, nil },
	}
	for range len(s.questions) {
		msg := <-s.questions
		asker = events.Sender(msg.Subject)
		for question, answer := range answers {
			if msg.Subject != question.Subject(asker) || !ownInbox(asker, msg.Reply) {
				continue
			}
			data, err := answer()
			if err == nil {
				err = msg.Respond(data)
			}
			if err != nil {
				s.options.Log.Warn("a question went unanswered", "question", question, "asker", asker, "error", err)
			}
		}
	}
}

func statusOf(robot string, all events.Status) events.RobotStatus {
	for _, r := range all.Robots {
		if r.Name == robot {
			return r
		}
	}
	return events.RobotStatus{}
}

// ownInbox reports whether a reply subject leads back to the asker. To answer on any other
// would lend the asker the service's right to publish.
func ownInbox(asker, reply string) bool {
	// The server puts this prefix, which no client may use, on replies that go back into the asker's own account.
	const otherAccount = "_R_"
	prefix, _, _ := strings.Cut(reply, ".")
	for _, role := range []events.Role{events.RoleRobot, events.RoleOperator, events.RoleContext, events.RoleTracker} {
		if prefix == broker.Inbox(events.Source{Role: role, Name: asker}) {
			return true
		}
	}
	return prefix == otherAccount
}
