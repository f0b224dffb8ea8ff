package service

import (
	"encoding/json"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/parts"
)

// answers is what the service needs to answer questions.
type answers struct {
	config   *text
	configID uuid.UUID

	// A large status takes long to encode, so that is done aside, one at a time.
	waiting  []*nats.Msg
	encoding atomic.Bool
	working  sync.WaitGroup
	underway []*parts.Answer // They are the latest whose askers will come back for more.
}

// text is an answer that is encoded and packed only when that is asked for, and then once.
type text struct {
	plain  func() ([]byte, error)
	packed *parts.Answer
}

func textOf[T any](answer T) *text {
	return &text{plain: sync.OnceValues(func() ([]byte, error) { return json.Marshal(answer) })}
}

// answer answers the questions that are waiting. Whoever gets no answer asks again.
func (s *Service) answer(now time.Time) {
	a, status := &s.answers, sync.OnceValue(s.fold.Status)
	for range len(s.questions) {
		msg := <-s.questions
		asker := events.Sender(msg.Subject)
		if !ownInbox(asker, msg.Reply) {
			continue
		}
		switch msg.Subject {
		case events.AskAlive.Subject(asker):
			s.unanswered(msg, msg.Respond(nil))
		case events.AskConfig.Subject(asker):
			if s.turnAwayOutdated(msg, asker) {
				continue
			}
			if inForce := s.fold.Configured(); inForce.ID != a.configID {
				a.config, a.configID = textOf(inForce), inForce.ID
			}
			s.unanswered(msg, a.reply(msg, a.config))
		case events.AskSelf.Subject(asker):
			s.unanswered(msg, a.reply(msg, textOf(statusOf(asker, status()))))
		case events.AskOrders.Subject(asker):
			var query events.OrderQuery
			if len(msg.Data) == 0 || json.Unmarshal(msg.Data, &query) == nil {
				s.unanswered(msg, textOf(s.fold.Orders(query)).sendWhole(msg))
			}
		case events.AskHeard.Subject(asker):
			s.unanswered(msg, a.reply(msg, textOf(s.presence.heard(now))))
		case events.AskStatus.Subject(asker):
			if len(a.waiting) < mostQuestions {
				a.waiting = append(a.waiting, msg)
			}
		}
	}
	if len(a.waiting) > 0 && a.encoding.CompareAndSwap(false, true) {
		questions, fresh := a.waiting, textOf(status())
		a.waiting = nil
		a.working.Go(func() {
			defer a.encoding.Store(false)
			for _, msg := range questions {
				s.unanswered(msg, a.replyWithStatus(msg, fresh))
			}
		})
	}
}

func (s *Service) unanswered(question *nats.Msg, err error) {
	if err != nil {
		s.options.Log.Warn("a question went unanswered", "question", question.Subject, "error", err)
	}
}

func (a *answers) reply(question *nats.Msg, t *text) error {
	_, err := t.send(question)
	return err
}

// replyWithStatus goes on with the status that an asker has begun, as each differs from the last.
func (a *answers) replyWithStatus(question *nats.Msg, fresh *text) error {
	const mostUnderway = 8
	if i := slices.IndexFunc(a.underway, func(begun *parts.Answer) bool { return begun.Continues(question) }); i >= 0 {
		_, err := a.underway[i].Reply(question)
		return err
	}
	more, err := fresh.send(question)
	if more && !slices.Contains(a.underway, fresh.packed) {
		a.underway = append(a.underway[max(0, len(a.underway)+1-mostUnderway):], fresh.packed)
	}
	return err
}

func (t *text) sendWhole(question *nats.Msg) error {
	plain, err := t.plain()
	if err != nil {
		return err
	}
	return question.Respond(plain)
}

// send replies in the form that a question asks for, and reports whether more parts follow.
func (t *text) send(question *nats.Msg) (more bool, err error) {
	plain, err := t.plain()
	switch {
	case err != nil:
		return false, err
	case question.Header.Get(parts.Header) == "":
		return false, question.Respond(plain)
	case t.packed == nil:
		t.packed = parts.NewAnswer(plain)
	}
	return t.packed.Reply(question)
}

func statusOf(robot string, all events.Status) events.RobotStatus {
	for _, r := range all.Robots {
		if r.Name == robot {
			return r
		}
	}
	return events.RobotStatus{}
}

// otherAccount is the prefix, which no client may use, that the server puts on replies that go back into the asker's own account.
const otherAccount = "_R_"

// ownInbox reports whether a reply subject leads back to the asker. To answer on any other
// would lend the asker the service's right to publish.
func ownInbox(asker, reply string) bool {
	prefix, _, _ := strings.Cut(reply, ".")
	for _, role := range []events.Role{events.RoleRobot, events.RoleOperator, events.RoleContext, events.RoleTracker, events.RoleFacility} {
		if prefix == broker.Inbox(events.Source{Role: role, Name: asker}) {
			return true
		}
	}
	return prefix == otherAccount
}
