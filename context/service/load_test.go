package service_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/parts"
)

func TestAStatusLargerThanAMessageArrives(t *testing.T) {
	t.Parallel()
	r, name := newRig(t), strings.Repeat("ward", 10)
	r.serve(r.parse(strings.ReplaceAll(twoRobots, "home", name)))
	const orders = 200
	for range orders {
		r.say(operator, events.Order{Robot: "a", Visit: slices.Repeat([]string{name}, 1000)})
	}
	var status events.Status
	r.await("the status has them all", func() bool {
		status, _ = r.conn.Status(t.Context())
		return len(status.Orders) == orders
	})
	if size := len(r.text(status)); size < events.MaxSize {
		t.Errorf("it takes only %d bytes", size)
	}
}

// The link is simulated: each reply takes its latency and its size's time, one after another.
func TestALargeAnswerCrossesASlowLinkWithoutClogging(t *testing.T) {
	r, noise := newRig(t), make([]byte, 2<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	answer := parts.NewAnswer(noise)
	_, err := r.conn.NATS().Subscribe("question", func(msg *nats.Msg) { _, _ = answer.Reply(msg) })
	r.must(err)
	for _, latency := range []time.Duration{0, 2 * time.Second} {
		type flight struct {
			reply   *nats.Msg
			arrives time.Time
		}
		var (
			download    parts.Download
			flying      []flight
			whole       []byte
			sent        int
			began       = time.Unix(1, 0)
			now, freeAt = began, began
		)
		for ; whole == nil && now.Sub(began) < 5*time.Minute; now = now.Add(events.Period) {
			if len(flying) > 0 && !flying[0].arrives.After(now) {
				whole, err = download.Take(flying[0].reply, now)
				flying = flying[1:]
				r.must(err)
			}
			if question := download.Question("question", "", now); question != nil && whole == nil {
				reply, err := r.conn.NATS().RequestMsg(question, time.Minute)
				r.must(err)
				if freeAt.Before(now) {
					freeAt = now
				}
				if freeAt = freeAt.Add(time.Duration(len(reply.Data)) * 8 * time.Microsecond); freeAt.Sub(now) > time.Second {
					t.Fatalf("with %v of latency a brief would queue for %v", latency, freeAt.Sub(now))
				}
				flying, sent = append(flying, flight{reply, freeAt.Add(latency)}), sent+len(reply.Data)
			}
		}
		if t.Logf("with %v of latency, 2 MiB take %v at 1 Mbit/s", latency, now.Sub(began)); !bytes.Equal(whole, noise) || sent > len(noise)*11/10 {
			t.Errorf("%d bytes arrive, of %d sent", len(whole), sent)
		}
	}
}

func TestABurstOfOrdersHoldsUpNeitherTheHeartbeatNorAStop(t *testing.T) {
	t.Parallel()
	r, slow := newRig(t), 0
	s := r.start(service.Options{Floor: r.floor, Observe: func(e events.Event) {
		if _, ok := e.Data.(events.Order); ok {
			if slow++; slow%200 == 0 {
				time.Sleep(service.ClockPeriod) // It stands for a slow machine.
			}
		}
	}})
	r.must(r.beat(s))
	briefs, err := r.conn.NATS().SubscribeSync(events.BriefSubject("b"))
	r.must(err)
	burst := slices.Repeat([]events.Payload{events.Order{Robot: "a", Visit: []string{"far"}}}, 1000)
	r.say(operator, slices.Insert(burst, 700, events.Payload(events.Stop{Robot: "b"}))...)
	r.must(r.beat(s))
	var stopped []bool
	for msg, err := briefs.NextMsg(0); err == nil; msg, err = briefs.NextMsg(0) {
		var brief events.Brief
		r.must(json.Unmarshal(msg.Data, &brief))
		stopped = append(stopped, brief.Stopped)
	}
	if n := len(stopped); n < 6 || stopped[0] || !stopped[n-2] {
		t.Errorf("within the one step, b's briefs say stopped: %v", stopped)
	}
}

func TestTrimmingForgetsNoConfiguration(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	applied := r.parse(strings.Replace(twoRobots, "[6, 4]", "[7, 4]", 1))
	edited := r.parse(strings.Replace(twoRobots, "[6, 4]", "[8, 4]", 1))
	s := r.start(service.Options{Floor: r.floor})
	r.say(operator, events.Configured{Fleet: applied.JSON})
	r.chatter(s)
	s.Close()
	r.must(r.conn.Trim(t.Context(), 1))
	if extent, err := r.conn.Extent(t.Context(), broker.Facts); err != nil || extent.First < 100 {
		t.Fatalf("the facts are not trimmed: %+v, %v", extent, err)
	}
	for _, restart := range []struct{ file, want *floor.Floor }{{r.floor, applied}, {edited, edited}} {
		served := r.serve(restart.file)
		r.await("it is active", served.active)
		inForce, err := r.conn.Configured(t.Context())
		if r.must(err); !bytes.Equal(inForce.Data.(events.Configured).Fleet, restart.want.JSON) {
			t.Errorf("in force is %.60s, want %.60s", inForce.Data.(events.Configured).Fleet, restart.want.JSON)
		}
		served.stop()
	}
}

func TestATrackerWithAVisitorsNameReportsNoOther(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.parse(strings.Replace(twoRobots, "visitors: {", "visitors: {cart: {radius: 0.3, speed: 1}, ", 1))})
	for _, c := range []struct {
		tracker string
		counts  bool
	}{{"cart", false}, {"ceiling", true}} {
		r.must(errors.Join(r.conn.NATS().Publish(events.Tile{}.SightingSubject(c.tracker), []byte(`{"visitor":"guest","at":[5,1]}`)), r.beat(s)))
		if sighted := slices.ContainsFunc(r.facts(), func(e events.Event) bool { _, ok := e.Data.(events.Sighted); return ok }); sighted != c.counts {
			t.Errorf("tracker.%s's sighting of guest counts: %t", c.tracker, sighted)
		}
	}
}
