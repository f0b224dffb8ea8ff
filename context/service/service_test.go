package service_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

func TestAReplacedServiceCanNeitherWriteNorBrief(t *testing.T) {
	r := newRig(t)
	old := r.start(service.Options{Floor: r.floor})
	r.must(r.beat(old))
	r.must(r.beat(r.start(service.Options{})))

	briefs, err := r.conn.NATS().SubscribeSync(events.BriefSubject("a"))
	r.must(errors.Join(err, r.conn.Sync()))
	before := len(r.facts())
	if err := r.beat(old); !errors.Is(err, broker.ErrFenced) {
		t.Fatalf("the old service: %v", err)
	}
	if n, _, _ := briefs.Pending(); len(r.facts()) != before || n > 0 {
		t.Errorf("it wrote %d facts and %d briefs", len(r.facts())-before, n)
	}
}

func TestACrashInMidWriteLosesAndDoublesNothing(t *testing.T) {
	for written := range 3 {
		r := newRig(t)
		r.start(service.Options{Floor: r.floor}).Close()
		r.say(robotA, atHome)
		r.say(operator, events.Order{Robot: "a", Visit: []string{"home"}})
		var f fold.Fold
		var owed []events.Event
		for _, e := range r.facts() {
			if e.Derived() {
				owed = owed[1:]
			}
			owed = append(owed, f.Apply(e)...)
		}
		_, err := r.conn.Append(t.Context(), owed[:written]...)
		r.must(err)

		r.start(service.Options{})
		if got, want := stages(r.facts()), []events.Stage{events.Queued, events.Underway, events.Arrived}; !slices.Equal(got, want) {
			t.Errorf("after %d of %d were written: %v", written, len(owed), got)
		}
	}
}

func TestARobotCannotSuppressADerivedFactByItsID(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.floor})
	order := events.New(operator, r.now, events.Order{Visit: []string{"home"}})
	squatter := order.Derive(0, r.now, atHome)
	squatter.Source = robotA
	var err error
	r.stored, err = r.conn.Append(t.Context(), order, squatter)
	r.must(errors.Join(err, r.beat(s)))
	if !slices.Contains(stages(r.facts()), events.Queued) {
		t.Error("the order's first progress is not in the log")
	}
}

func TestNoOrderIsAcknowledgedBeforeTheConfiguration(t *testing.T) {
	r := newRig(t)
	if _, err := service.Start(t.Context(), r.dial(events.Service), r.now, service.Options{}); err == nil {
		t.Fatal("started without a configuration")
	}
	if _, err := r.conn.Append(t.Context(), events.New(operator, r.now, events.Stop{})); err == nil {
		t.Error("the log took a request that the fold would skip")
	}
}

func TestMalformedFactsAreCountedAndSkipped(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.floor})
	const id = `"id":"0198a000-0000-7000-8000-000000000001"`
	junk := []string{"", "\xff\x00", "[]", `{"type":"order"}`, `{` + id + `,"type":"order","data":{"visit":7}}`, `{` + id + `,"type":"later"}`, `{` + id + `,"type":"clock","source":"context.service"}`}
	for _, text := range junk {
		_, err := r.conn.NATS().Request("hedge.fact.operator.test.order", []byte(text), time.Minute)
		r.must(err)
	}
	r.say(operator, events.Stop{})
	r.must(r.beat(s))
	if status := s.Status(); status.Skipped != len(junk) || !status.Stopped {
		t.Errorf("skipped %d of %d; stopped: %t", status.Skipped, len(junk), status.Stopped)
	}
	var told []string
	for _, e := range r.facts() {
		if alarm, ok := e.Data.(events.Alarm); ok {
			told = append(told, alarm.Text)
		}
	}
	for i, cause := range []string{"end of JSON", "invalid character", "cannot unmarshal array", "needs an id", "visit", `type "later"`, "may not write"} {
		if len(told) != len(junk) || !strings.Contains(told[i], cause) || !strings.Contains(told[i], "operator.test") {
			t.Fatalf("the operator is not told of %q: %q", cause, told)
		}
	}
}

func TestAnswersGoOnlyToTheAskersInbox(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.floor})
	for reply, wanted := range map[string]int{"_INBOX_robot_a.1": 1, "_INBOX_robot_ab.1": 0, "_INBOX_robot_b.1": 0, "_INBOX.1": 0, "hedge.decision.b": 0} {
		answers, err := r.conn.NATS().SubscribeSync(reply)
		r.must(errors.Join(err, r.conn.NATS().PublishRequest(events.AskConfig.Subject("a"), reply, nil), r.beat(s)))
		if n, _, _ := answers.Pending(); n != wanted {
			t.Errorf("%d answers on %s", n, reply)
		}
	}
}

// chatter adds enough facts for a snapshot.
func (r *rig) chatter(s *service.Service) {
	for range 5 {
		r.say(robotA, slices.Repeat([]events.Payload{atHome}, 1000)...)
	}
	r.must(r.beat(s))
}

func TestRetentionBoundsTheLogAndKeepsTheState(t *testing.T) {
	r := newRig(t)
	storage := broker.Storage{FactBytes: 5 << 20} // some three snapshots' worth
	r.start(service.Options{Floor: r.floor, Storage: storage}).Close()
	r.say(operator, events.Order{Robot: "b", Visit: []string{"far"}}, events.Switch{Signal: "alarm", On: true})
	var before events.Status
	for range 4 {
		s := r.start(service.Options{Storage: storage})
		r.chatter(s)
		before = s.Status()
		s.Close()
	}
	snapshot, first, err := r.conn.Oldest(t.Context())
	r.must(err)
	if first == 1 || snapshot.Data.(events.Snapshot).After != first-1 {
		t.Fatalf("the log begins at %d, after %v", first, snapshot)
	}
	read := 0
	after := r.start(service.Options{Observe: func(events.Event) { read++ }}).Status()
	if r.text(after) != r.text(before) || len(after.Orders) != 1 || read > 0 {
		t.Errorf("after reading %d facts:\n%s\nwant\n%s", read, r.text(after), r.text(before))
	}
}

func TestADamagedSnapshotIsPassedOver(t *testing.T) {
	r := newRig(t)
	s := r.start(service.Options{Floor: r.floor})
	r.say(operator, events.Stop{})
	r.must(r.beat(s))
	s.Close()
	_, err := r.conn.NATS().Request("hedge.snapshot.2", []byte("rot"), time.Minute)
	r.must(err)
	if got, want := r.text(r.start(service.Options{}).Status()), r.text(s.Status()); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestMissingFactsStopTheFleetUntilItIsResumed(t *testing.T) {
	for name, purge := range map[string]jetstream.StreamPurgeOpt{
		"facts 1 to 2": jetstream.WithPurgeSequence(3), "fact 2 is": jetstream.WithPurgeSubject("hedge.fact.operator.test.stop"),
	} {
		r := newRig(t)
		r.start(service.Options{Floor: r.floor}).Close()
		r.say(operator, events.Stop{}, events.Cancel{Order: 1})
		r.must(r.factStream().Purge(t.Context(), purge))
		s := r.start(service.Options{Floor: r.floor})
		if status := s.Status(); !status.Stopped || len(status.Alarms) == 0 || !strings.Contains(status.Alarms[0].Text, name) {
			t.Errorf("without %s: %s", name, r.text(status))
		}
		r.say(operator, events.Resume{})
		r.must(r.beat(s))
		s.Close()
		if status := r.start(service.Options{}).Status(); status.Stopped || len(status.Alarms) > 0 {
			t.Errorf("without %s, after a resume and a restart: %s", name, r.text(status))
		}
	}
}

func (r *rig) factStream() jetstream.Stream {
	js, err := jetstream.New(r.conn.NATS())
	r.must(err)
	stream, err := js.Stream(r.Context(), string(broker.Facts))
	r.must(err)
	return stream
}
