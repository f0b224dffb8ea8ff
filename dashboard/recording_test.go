package dashboard

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// meddle plays an operator, whose clock is a year out.
func meddle(t *testing.T) func(*sim.Sim) {
	requests := map[int]events.Payload{
		40: events.Stop{Robot: "b"}, 50: events.Stop{}, 60: events.Resume{}, 70: events.Cancel{Order: 3}, 80: events.Cancel{Order: 9},
		90: events.Order{Visit: []string{"nowhere"}, Deadline: 5}, 95: events.Order{Robot: "a", Visit: []string{"home"}, Deadline: 2, GiveUp: 9},
		100: events.Retire{Robot: "b"}, 120: events.Resume{Robot: "b"},
	}
	tick := 0
	return func(s *sim.Sim) {
		if tick++; requests[tick] != nil {
			conn := must(s.Broker().Dial(events.Source{Role: events.RoleOperator, Name: "test"}))
			defer conn.Close()
			must(conn.Append(t.Context(), events.New(conn.Source(), time.Unix(0, 0).AddDate(1, 0, 0), requests[tick])))
		}
	}
}

// gist is the part of a status that a ledger knows.
func gist(s events.Status) string {
	for i := range s.Orders {
		s.Orders[i].ETA = time.Time{} // A forecast is no fact, and is not logged.
	}
	var broken []string
	for _, b := range s.Broken {
		broken = append(broken, b.Robot+" "+b.Rule)
	}
	return string(must(json.Marshal([]any{s.Stopped, s.Robots, list(s.Orders), list(s.Signals), list(s.Alarms), broken})))
}

// compareWithFold holds a ledger to the fold after each fact, and returns what robots were seen to do.
func compareWithFold(t *testing.T, log []events.Event, robots ...string) (seen []events.RobotStatus) {
	var f fold.Fold
	var dater status.Dater
	l := status.NewLedger()
	for _, e := range log {
		if _, ticks := e.Data.(events.Ticks); ticks || e.Derived() {
			continue
		}
		for _, e := range append([]events.Event{e}, f.Apply(e)...) {
			l.Apply(status.Fact{Date: dater.Date(e), ID: e.ID, Source: e.Source.Name, Data: e.Data})
		}
		if got, want := gist(l.Clone().Status(robots)), gist(f.Status()); got != want {
			t.Fatalf("after fact %d:\n got %s\nwant %s", e.Seq, got, want)
		}
		seen = append(seen, f.Status().Robots...)
	}
	return seen
}

func TestLedgerAgreesWithTheFold(t *testing.T) {
	seen := compareWithFold(t, record(t, ambush, meddle(t)), "a", "b")
	for _, doing := range []events.Activity{events.Driving, events.Stopped, events.Retired, events.Silent, events.Dwelling} {
		if !slices.ContainsFunc(seen, func(r events.RobotStatus) bool { return r.Doing == doing }) {
			t.Errorf("no robot was ever %s", doing)
		}
	}
}

func TestLedgerAgreesWithTheFoldOnActions(t *testing.T) {
	t.Chdir("../examples")
	seen := compareWithFold(t, record(t, string(must(os.ReadFile("parcel.yaml"))), nil), "porter")
	if !slices.ContainsFunc(seen, func(r events.RobotStatus) bool { return r.Action != "" }) {
		t.Error("no action was ever under way")
	}
}

func TestLedgerAgreesWithTheFoldOnChargingAndParking(t *testing.T) {
	const oneCharger = `version: 1
site: {size: [6, 4]}
models: {quick: {radius: 0.2, speed: 1, turn: 2, acceleration: 1, battery: {endurance: 900, charging: 10}}}
regions:
  plug: {circle: [3, 1, 0.4], charger: true, exclusive: true}
  bay: {rect: [0, 2.5, 6, 4], parking: true}
robots:
  a: {model: quick, start: [2, 1], charge: 9}
  b: {model: quick, start: [4, 1], charge: 9}
  c: {model: quick, start: [5.3, 1]}
simulation: {duration: 25}
`
	seen := compareWithFold(t, record(t, oneCharger, nil), "a", "b", "c")
	for _, why := range []string{"to charge in plug", "in plug", "for a charger", "to park in bay"} {
		if !slices.ContainsFunc(seen, func(r events.RobotStatus) bool { return r.Why == why }) {
			t.Errorf("no robot's reason was ever %q", why)
		}
	}
}

func TestRecording(t *testing.T) {
	type truth struct{ robots, visitors []site.Point }
	var truths []truth
	operate := meddle(t)
	log := record(t, ambush, func(s *sim.Sim) {
		operate(s)
		var now truth
		for _, r := range s.World().Robots {
			now.robots = append(now.robots, r.Pose.Point())
		}
		for _, v := range s.World().Visitors {
			now.visitors = append(now.visitors, v.At)
		}
		truths = append(truths, now)
	})
	whole := load(t, log).Handler(Access{})

	t.Run("shows things where they were", func(t *testing.T) {
		visitors := 0
		for tick := 0; tick < len(truths); tick += 7 {
			f, want := getFrame(t, whole, fmt.Sprint("t=", float64(tick)*events.Period.Seconds())), truths[tick]
			for i, r := range f.Robots {
				if r.Pose.Point().Dist(want.robots[i]) > 0.001 {
					t.Fatalf("tick %d: %s is at %v, not %v", tick, r.Name, r.Pose, want.robots[i])
				}
			}
			if len(f.Visitors) == 1 && len(want.visitors) == 1 && f.Visitors[0].At.Dist(want.visitors[0]) < 0.02 {
				visitors++
			}
		}
		if visitors < 16 { // of the 17 that fall on its path
			t.Errorf("the visitor is in its place in only %d frames", visitors)
		}
	})

	t.Run("jumps to a broken rule and back", func(t *testing.T) {
		next := getFrame(t, whole, "").Replay.Next["breach"]
		at := func(ms int64) frame { return getFrame(t, whole, fmt.Sprint("t=", float64(ms)/1000)) }
		if next.Robot != "a" || len(at(next.Time).Broken) != 1 || len(at(next.Time-1).Broken) != 0 {
			t.Errorf("the rule does not break at %+v", next)
		}
		if _, again := at(next.Time).Replay.Next["breach"]; again || at(next.Time + 1).Replay.Previous["breach"] != next {
			t.Errorf("the marks round %+v are wrong", next)
		}
	})

	t.Run("is not stretched by a wrong clock", func(t *testing.T) {
		if f := getFrame(t, whole, "t=1e300"); f.Time != f.Replay.End || f.Time > 21_000 {
			t.Errorf("it ends at %d ms", f.Time)
		}
		if got := call(whole, "GET", "/api/frame?t=NaN", nil); got.Code != http.StatusBadRequest {
			t.Errorf("t=NaN: status %d", got.Code)
		}
	})

	t.Run("begins from a snapshot", func(t *testing.T) {
		cut := slices.IndexFunc(log, func(e events.Event) bool { return e.Data == events.Clock{} && e.Time.Unix() == 9 })
		var f fold.Fold
		for _, e := range log[:cut] {
			if _, ticks := e.Data.(events.Ticks); !ticks {
				f.Apply(e)
			}
		}
		head := events.New(events.Service, log[cut].Time, events.Snapshot{After: log[cut].Seq - 1, Fold: must(json.Marshal(&f)), Began: log[0].Time})
		part := load(t, append([]events.Event{head}, log[cut:]...)).Handler(Access{})
		for _, query := range []string{"t=10.5&robot=a", "t=16&robot=b"} {
			shown := func(f frame) string {
				return string(must(json.Marshal([]any{f.Time, f.Robots, f.Orders, f.Signals, f.Alarms, len(f.Broken)})))
			}
			if got, want := shown(getFrame(t, part, query)), shown(getFrame(t, whole, query)); got != want {
				t.Errorf("%s:\n got %s\nwant %s", query, got, want)
			}
		}
	})

	t.Run("keeps what comes before a flaw", func(t *testing.T) {
		r := NewRecording(replay.Describe)
		if err := r.Read(t.Context(), reading(log[:len(log)/2], events.ErrCutOff)); !errors.Is(err, events.ErrCutOff) || r.Wait() != nil {
			t.Fatalf("Read: %v; Wait: %v", err, r.Wait())
		}
		if f := getFrame(t, r.Handler(Access{}), "t=5"); f.Replay.Flaw == "" || f.Time != 5000 {
			t.Errorf("at %d ms, with the flaw %q", f.Time, f.Replay.Flaw)
		}
	})

	t.Run("needs a configuration", func(t *testing.T) {
		r := NewRecording(replay.Describe)
		if err := r.Read(t.Context(), reading(log[1:])); !errors.Is(err, errNoFleet) || !errors.Is(r.Wait(), errNoFleet) {
			t.Errorf("Read: %v; Wait: %v", err, r.Wait())
		}
	})
}

func TestSeekingAcrossPages(t *testing.T) {
	f := must(json.Marshal(must(fleetfile.Parse("yard.yaml", []byte(yard))).Config))
	log := []events.Event{events.New(events.Service, time.UnixMilli(0), events.Configured{Fleet: f})}
	const last = 2*factsPerPage + 10
	for i := 1; i <= last; i++ {
		at := time.UnixMilli(int64(i))
		log = append(log, events.New(events.Service, at, events.Clock{}), events.New(events.Service, at, events.Progress{Order: i, Stage: events.Queued}))
	}
	r := load(t, log)
	for _, ms := range []int{last, factsPerPage - 1, factsPerPage, factsPerPage + 1, 0, 2*factsPerPage + 1} {
		if f := must(r.frame(int64(ms), "")); f.Open != ms || len(f.Orders) != min(ms, mostOrders) {
			t.Errorf("at %d ms %d orders are open and %d listed", ms, f.Open, len(f.Orders))
		}
	}
}
