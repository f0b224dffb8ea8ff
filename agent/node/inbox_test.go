package node

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func TestABriefFromAReplacedServiceIsDropped(t *testing.T) {
	b, began := newInbox("a"), time.Unix(0, 0)
	for _, step := range []struct {
		after            time.Duration
		seq              int
		stopped, believe bool
	}{{0, 10, true, true}, {time.Second, 9, false, false}, {time.Second, 10, true, true}, {time.Minute, 2, false, true}} {
		data := fmt.Appendf(nil, `{"stopped": %t}`, step.stopped)
		b.messages <- &nats.Msg{Subject: events.BriefSubject("a"), Data: data, Header: nats.Header{broker.SeqHeader: {strconv.Itoa(step.seq)}}}
		b.drain(began.Add(step.after))
		if briefed, _ := b.takeBrief(b.brief.Config); briefed != step.believe || (b.brief.Stopped == step.stopped) != step.believe {
			t.Errorf("%+v: briefed is %t, and the brief is %+v", step, briefed, b.brief)
		}
	}
}

func TestOthersAreTheNearestAndThoseThatRulesName(t *testing.T) {
	b, now := newInbox("a"), time.Unix(0, 0)
	b.named = []string{"far"}
	say := func(robot, text string) {
		b.messages <- &nats.Msg{Subject: events.Tile{}.StateSubject(robot), Data: []byte(text)}
	}
	for i := range 3 * events.MostOthers {
		say(fmt.Sprint("r", i), fmt.Sprintf(`{"pose": [%d, 0, 0]}`, i+1))
	}
	say("far", `{"pose": [99, 0, 0]}`)
	say("a", `{"pose": [0, 0, 0]}`)
	say("garbled", `{"pose": [0, 0`)
	say("absurd", `{"pose": [0, 0, 0], "speed": 1e300}`)
	b.messages <- &nats.Msg{Subject: events.Tile{}.SightingSubject("eye"), Data: fmt.Appendf(nil, `{"visitor": "%0999d", "at": [0, 0]}`, 0)}
	b.messages <- &nats.Msg{Subject: events.Tile{}.SightingSubject("eye"), Data: []byte(`{"visitor": "r5", "at": [0, 0]}`)}
	b.drain(now)
	if others := b.others("", site.Point{}, now); len(others) != events.MostOthers+1 || others[0].Name != "r0" || others[events.MostOthers].Name != "far" {
		t.Errorf("got %+v", others)
	}
	if b.drain(now.Add(2 * events.AbsentAfter)); len(b.others("", site.Point{}, now)) > 0 {
		t.Error("agents that are no longer heard are still listed")
	}
}
