package fold_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func TestAFactWhoseTimeCannotBeWrittenIsSkipped(t *testing.T) {
	for _, text := range []string{`"9999-12-31T23:59:59-10:00"`, `"0000-01-01T00:00:00+10:00"`, `"2030-01-01T00:00:00+24:00"`} {
		r := newRig(t, hall)
		for _, e := range []events.Event{events.New(operator, r.now, visit("a", 0, "desk")), events.New(events.Service, r.now, events.Clock{})} {
			e.Time = time.Time{}
			if err := json.Unmarshal([]byte(text), &e.Time); err != nil {
				t.Fatal(err)
			}
			if _, err := json.Marshal(r.Apply(e)); err != nil {
				t.Errorf("%s: what follows cannot be stored: %v", text, err)
			}
		}
		if _, err := r.MarshalJSON(); err != nil || r.Status().Skipped != 2 {
			t.Errorf("%s: %d are skipped, and a snapshot gives %v", text, r.Status().Skipped, err)
		}
	}
}

func TestAnOverlongTextIsNotRepeated(t *testing.T) {
	r, long := newRig(t, hall), strings.Repeat("x", 5000)
	for _, request := range []events.Payload{
		visit(long, 0, "desk"), visit("a", 0, long), events.Cancel{Robot: long}, events.Stop{Robot: long}, events.Resume{Robot: long},
		events.Retire{Robot: long}, events.Switch{Signal: long}, events.Outcome{Action: long},
	} {
		r.ask(request)
		r.expect("!xxx", "longer than the limit")
	}
	r.as("a", events.Report{Boot: 1, Why: long})
	if snapshot, err := r.MarshalJSON(); err != nil || strings.Contains(string(snapshot), long) {
		t.Errorf("the snapshot has the text, or fails: %v", err)
	}
}

func TestAnEndlessListIsNotKept(t *testing.T) {
	r, many := newRig(t, hall), slices.Repeat([]string{""}, 100_000)
	r.as("a", events.Report{Boot: 1, Pose: site.Pose{X: 1, Y: 1}, In: many})
	r.as("a", events.Claim{Boot: 1, Number: 1, Pose: site.Pose{X: 1, Y: 1}, Plan: events.Plan{Avoid: []site.Area{{Out: many}}}})
	if snapshot, err := r.MarshalJSON(); err != nil || len(snapshot) > len(many) || r.Status().Skipped != 2 {
		t.Errorf("%d are skipped, and the snapshot has %d bytes, with error %v", r.Status().Skipped, len(snapshot), err)
	}
}
