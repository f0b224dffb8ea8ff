package sim_test

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/sim"
)

func TestAnyNATSClientCanReportAnOutcomeAsTheManualSays(t *testing.T) {
	page, err := os.ReadFile("../docs/pddl.md")
	if err != nil {
		t.Fatal(err)
	}
	messages := regexp.MustCompile("(?s)```json\n(.*?)\n```").FindAllSubmatch(page, -1)
	f := load(t, "../examples/parcel.yaml")
	f.Simulation.Outcomes = f.Simulation.Outcomes[:1] // the door alone
	s, err := sim.New(t.Context(), f, sim.Options{Broker: embedded.Options{Listen: "127.0.0.1:0"}})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	gripper, err := nats.Connect(s.Broker().URL())
	if err != nil {
		t.Fatal(err)
	}
	defer gripper.Close()
	actions, err := gripper.SubscribeSync("hedge.fact.context.service.action")
	if err != nil || gripper.Flush() != nil {
		t.Fatal("cannot subscribe", err)
	}
	for !s.Over() {
		if err := s.Step(t.Context()); err != nil || gripper.Flush() != nil {
			t.Fatal("cannot go on", err)
		}
		if waiting, _, _ := actions.Pending(); waiting == 0 {
			continue
		}
		if msg, err := actions.NextMsg(time.Minute); err == nil && bytes.Contains(squeeze(msg.Data), squeeze(messages[0][1])) {
			if _, err := gripper.Request("hedge.fact.operator.gripper.outcome", messages[1][1], time.Minute); err != nil {
				t.Fatal(err)
			}
		}
	}
	if done := s.Result().Actions; len(done) != 2 || !slices.Contains(done[1].Changes, "holding(parcel)") {
		t.Fatalf("done: %+v", done)
	}
}

func squeeze(text []byte) []byte { return bytes.ReplaceAll(text, []byte(" "), nil) }
