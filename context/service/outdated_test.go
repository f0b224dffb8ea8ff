package service_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/parts"
)

// configurationFor asks as a robot or operator of that name does, in parts or, as the first release did, whole.
func (r *rig) configurationFor(s *service.Service, who events.Source, inParts bool) []byte {
	nc := r.dial(who).NATS()
	answers, err := nc.SubscribeSync(nc.NewInbox())
	r.must(err)
	var download parts.Download
	question := download.Question(events.AskConfig.Subject(who.Name), answers.Subject, time.Now())
	if !inParts {
		question.Header = nil
	}
	r.must(nc.PublishMsg(question))
	r.must(r.beat(s))
	reply, err := answers.NextMsg(time.Minute)
	r.must(err)
	text, err := download.Take(reply, time.Now())
	r.must(err)
	var e events.Event
	r.must(e.UnmarshalJSON(text))
	return e.Data.(events.Configured).Fleet
}

func TestAnAgentOfTheFirstReleaseGetsOnlyAFleetThatItCanKeepTo(t *testing.T) {
	far := func(more string) string { return strings.Replace(twoRobots, "exclusive: true", more, 1) }
	for text, kept := range map[string]bool{
		twoRobots:           true,
		far("capacity: 2"):  true,
		far("speed: 0.1"):   false,
		far("direction: 0"): false,
		far("heading: 0"):   false,
		twoRobots + "tuning: {controller: track}":                                                        false,
		twoRobots + "doors: {hall: {line: [3, 0, 3, 1]}}":                                                false,
		twoRobots + "  c: {start: [3, 3], model: jackal}":                                                false,
		strings.Replace(twoRobots, "regions:", "regions:\n  pit: {circle: [3, 3, 0.3], no_go: true}", 1): false,
	} {
		r := newRig(t)
		f := r.parse(text)
		s := r.start(service.Options{Floor: f})
		got := r.configurationFor(s, robotA, false)
		if _, err := fleet.Decode(got); kept && !bytes.Equal(got, f.JSON) || !kept && (err == nil || !strings.Contains(err.Error(), "upgrade hedge-agent")) {
			t.Errorf("the first release gets %.80s for%s", got, text)
		}
		namesake := events.Source{Role: events.RoleOperator, Name: robotA.Name}
		if !bytes.Equal(r.configurationFor(s, robotA, true), f.JSON) || !bytes.Equal(r.configurationFor(s, namesake, false), f.JSON) {
			t.Errorf("a later agent, or an operator, is refused%s", text)
		}
	}
}
