package tally

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// Two robots cross in a door, one must wait for a person to leave a room, a link is cut and the service dies.
const shift = `version: 1
site: {size: [7, 3], walls: [[3.4, 0, 3.6, 1.05], [3.4, 1.95, 3.6, 3]]}
regions:
  west: {circle: [1.5, 2.3, 0.3]}
  east: {circle: [4.6, 2.3, 0.3]}
  room: {rect: [5.4, 0, 7, 3]}
models: {quick: {radius: 0.2, speed: 0.8, turn: 2, acceleration: 1}}
visitors: {person: {radius: 0.25, speed: 1}}
robots:
  ann: {start: [2.2, 1.5, 0], model: quick}
  ben:
    start: [4.6, 1.5, 3.14]
    model: quick
    assume: ["G F !at(person, room)"]
    guarantee: ["G !(at(self, room) & at(person, room))"]
simulation:
  duration: 90
  orders:
    - {robot: ann, visit: east, dwell: 3, deadline: 80}
    - {robot: ben, visit: west}
    - {at: 1, robot: ben, visit: room, deadline: 10}
    - {at: 2, robot: ann, visit: west}
  paths: [{visitor: person, points: [[0, 6.5, 0.5], [32, 6.5, 0.6]]}]
  faults: [{at: 27, kill: context, for: 3}]
`

type run struct {
	log    []byte
	result sim.Result
	trace  []map[string]site.Point // where each agent truly was, by tick
}

var shiftRun = sync.OnceValues(func() (r run, err error) {
	ctx := context.Background()
	f, err := fleetfile.Parse("shift.yaml", []byte(shift))
	if err != nil {
		return r, err
	}
	s, err := sim.New(ctx, f, sim.Options{Record: true})
	if err != nil {
		return r, err
	}
	defer s.Close()
	for ; err == nil && !s.Over(); err = s.Step(ctx) {
		places := map[string]site.Point{}
		for _, robot := range s.World().Robots {
			places[robot.Name] = robot.Pose.Point()
		}
		for _, v := range s.World().Visitors {
			places[v.Name] = v.At
		}
		r.trace = append(r.trace, places)
	}
	var log bytes.Buffer
	err = errors.Join(err, s.Finish(ctx), s.Export(ctx, &log))
	r.log, r.result = log.Bytes(), s.Result()
	return r, err
})

func recorded(t *testing.T) (run, replay.Log) {
	t.Helper()
	r, err := shiftRun()
	if err != nil {
		t.Fatal(err)
	}
	return r, func(yield func(events.Event, error) bool) { events.Read("shift", bytes.NewReader(r.log))(yield) }
}

func read(t *testing.T, log replay.Log, options Options) *Tally {
	t.Helper()
	counts, err := Read(log, options)
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func near(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s: got %g, want %g ± %g", what, got, want, slack)
	}
}

func TestEachOrdersPartsAddUpToItsTime(t *testing.T) {
	r, log := recorded(t)
	if len(r.result.Orders) != 4 {
		t.Fatalf("%+v", r.result.Orders)
	}
	for _, truth := range r.result.Orders {
		story, _ := read(t, log, Options{Follow: truth.Order}).Story()
		parts, end := 0.0, story.Sent
		for _, part := range story.Parts {
			parts += part.Seconds
		}
		for _, span := range story.Spans {
			near(t, "the start of a span", span.From, end, 1e-6)
			end += span.Seconds
		}
		near(t, "the parts", parts, story.Seconds, 1e-6)
		near(t, "the spans", end-story.Sent, story.Seconds, 1e-6)
		near(t, "the time", story.Seconds, truth.Ended-truth.At, 0.3)
	}
}

func TestCausesAreThoseOfTheScenario(t *testing.T) {
	r, log := recorded(t)
	orders := map[int]Order{}
	report := read(t, log, Options{Ended: func(o Order) { orders[o.Order] = o }}).Report()
	if d := report.Orders.Deadlines; d != (Deadlines{Met: 1, Missed: 1}) || !orders[3].Late() {
		t.Errorf("deadlines: %+v", d)
	}
	near(t, "the dwell", orders[1].Spent(Dwell), 3, 0.5)
	near(t, "the queue", orders[3].Spent(Queue), r.result.Orders[1].Ended-1, 0.5)
	near(t, "the outage", orders[3].Spent(Outage), 3, 0.5)
	waited := func(o Order, why reason) bool {
		return slices.ContainsFunc(o.Parts, func(p Part) bool { return p.reason == why })
	}
	if !waited(orders[1], reason{Robot, "ben"}) && !waited(orders[2], reason{Robot, "ann"}) {
		t.Errorf("neither waited for the other at the door: %+v and %+v", orders[1].Parts, orders[2].Parts)
	}
	if !waited(orders[3], reason{Visitor, "person"}) {
		t.Errorf("ben did not wait for the person: %+v", orders[3].Parts)
	}
	const tick = 26 * 20 // ben is waiting for the room then
	if !slices.ContainsFunc(report.Waits, func(w Wait) bool { return w.At.Dist(r.trace[tick]["ben"]) < WaitCell && w.Seconds > 2 }) {
		t.Errorf("the waits %+v leave out %v", report.Waits, r.trace[tick]["ben"])
	}
}

func TestTheReportAgreesWithTheTrace(t *testing.T) {
	r, log := recorded(t)
	report, period := read(t, log, Options{}).Report(), events.Period.Seconds()
	near(t, "the period", report.Seconds, float64(len(r.trace))*period, 0.3)
	near(t, "orders an hour", report.Orders.PerHour, 4*3600/r.result.Seconds, 5)
	var times []float64
	for _, o := range r.result.Orders {
		times = append(times, o.Ended-o.At)
	}
	slices.Sort(times)
	near(t, "the median", report.Orders.Serve.P50, times[1], 0.3)
	near(t, "the longest", report.Orders.Serve.Max, times[3], 0.3)
	for i, a := range report.Robots {
		metres, moving, total := 0.0, 0.0, 0.0
		for k := range r.trace[1:] {
			step := r.trace[k][a.Name].Dist(r.trace[k+1][a.Name])
			if metres += step; step > 0 {
				moving += period
			}
		}
		for _, seconds := range a.Seconds {
			total += seconds
		}
		near(t, a.Name+"'s distance", a.Metres, metres, 0.05*metres)
		near(t, a.Name+"'s time", total, report.Seconds, 1e-6)
		near(t, a.Name+"'s driving", a.Seconds[Driving], moving, 0.3*moving)
		near(t, a.Name+"'s use", a.Use, r.result.Orders[3-i].Ended/r.result.Seconds, 0.03)
	}
	if len(report.Closest) != 3 {
		t.Fatalf("%+v", report.Closest)
	}
	radii := map[string]float64{"ann": 0.2, "ben": 0.2, "person": 0.25}
	for _, a := range report.Closest {
		least := math.Inf(1)
		for _, places := range r.trace {
			if other, there := places[a.Other]; there {
				least = min(least, other.Dist(places[a.Robot])-radii[a.Robot]-radii[a.Other])
			}
		}
		near(t, a.Robot+" and "+a.Other, a.Gap, least, 0.06)
	}
}

// Skimming depends on how ticks are written, so a change there must show here.
func TestSkimmingSeesWhatDecodingDoes(t *testing.T) {
	_, log := recorded(t)
	glimpses := 0
	for e := range withoutErrors(t, log) {
		batch, ok := e.Data.(events.Ticks)
		if !ok {
			continue
		}
		var got, want []glimpse
		for _, tick := range batch.Ticks {
			for _, o := range tick.Saw.Others {
				want = append(want, glimpse{tick.Saw.Time, tick.Saw.Pose.Point(), o.At, []byte(o.Name), tick.Saw.Level, o.Age})
			}
		}
		text, _ := json.Marshal(batch)
		if ok := skim(text, func(g glimpse) { got = append(got, g) }); !ok || !reflect.DeepEqual(got, want) {
			t.Fatalf("batch %d: %v\n got %+v\nwant %+v", e.Seq, ok, got, want)
		}
		if glimpses += len(got); e.Seq == 1 {
			for cut := range text {
				skim(text[:cut], func(glimpse) {})
			}
		}
	}
	if glimpses < 1000 || skim([]byte(`{"ticks": [{"saw": {}}]}`), nil) {
		t.Errorf("%d glimpses, or other JSON was taken for hedge's own", glimpses)
	}
}

func TestStretchesAddUpToTheWhole(t *testing.T) {
	_, log := recorded(t)
	middle := &replay.Moment{Since: 20100 * time.Millisecond}
	whole := read(t, log, Options{}).Report()
	first := read(t, log, Options{Range: replay.Range{To: middle}}).Report()
	second := read(t, log, Options{Range: replay.Range{From: middle}}).Report()
	near(t, "seconds", first.Seconds+second.Seconds, whole.Seconds, 0.21)
	near(t, "metres", first.Robots[1].Metres+second.Robots[1].Metres, whole.Robots[1].Metres, 0.01)
	if first.Orders.Done+second.Orders.Done != 4 || first.Orders.Open != second.Orders.Done || second.Orders.Done == 0 {
		t.Errorf("%+v\n%+v", first.Orders, second.Orders)
	}

	cut := read(t, replay.Excerpt(log, replay.Range{From: &replay.Moment{Since: 25 * time.Second}}), Options{Follow: 3})
	story, _ := cut.Story()
	if r := cut.Report(); !story.Partial || story.Stage != events.Done || r.Orders.Serve.Count != 0 || len(r.Damage) > 0 {
		t.Errorf("in an excerpt: %+v\n%+v", story, r)
	}
	near(t, "the end of the order in an excerpt", story.Sent+story.Seconds, whole.Orders.Slowest[0].Sent+whole.Orders.Serve.Max, 0.01)
}

func TestAWaitForConfirmationIsNoDwell(t *testing.T) {
	_, log := recorded(t)
	counts, seq := New(Options{Follow: 1}), uint64(0)
	add := func(source events.Source, seconds int64, data events.Payload) {
		e := events.New(source, time.Unix(seconds, 0), data)
		seq++
		if e.Seq = seq; counts.Add(e) != nil {
			t.Fatal(e)
		}
	}
	for e := range withoutErrors(t, log) {
		add(e.Source, 0, e.Data) // the configuration
		break
	}
	add(events.Source{Role: events.RoleRobot, Name: "ann"}, 0, events.Report{Doing: events.Idle})
	for second := range int64(10) {
		add(events.Service, second, events.Clock{})
		if awaiting, changes := map[int64]string{0: "load", 7: ""}[second]; changes {
			add(events.Service, second, events.Progress{Order: 1, Stage: events.Arrived, Robot: "ann", Awaiting: awaiting})
		}
	}
	if story, _ := counts.Story(); story.Spent(Confirmation) != 7 || story.Spent(Dwell) != 2 {
		t.Errorf("%+v", story.Parts)
	}
}

func TestABreachThatIsOlderThanTheLogCountsForItsTime(t *testing.T) {
	f, err := fleetfile.Parse("shift.yaml", []byte(shift))
	if err != nil {
		t.Fatal(err)
	}
	counts, breach := New(Options{}), events.Breach{Robot: "ben", Rule: "G !at(self, room)"}
	counts.Resume(f.Config, events.Status{Broken: []events.Breach{breach}})
	breach.Over = true
	for i, data := range []events.Payload{events.Clock{}, events.Clock{}, events.Clock{}, breach, events.Clock{}} {
		e := events.New(events.Service, time.Unix(int64(i), 0), data)
		if e.Seq = uint64(i + 1); counts.Add(e) != nil {
			t.Fatal(e)
		}
	}
	if got, want := counts.Broken(), (Broken{Robot: "ben", Rule: breach.Rule, Seconds: 2}); len(got) != 1 || got[0] != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAHoleIsReported(t *testing.T) {
	_, log := recorded(t)
	holed := func(yield func(events.Event, error) bool) {
		log(func(e events.Event, err error) bool { return e.Seq == 100 || yield(e, err) })
	}
	if r := read(t, holed, Options{}).Report(); len(r.Damage) != 1 || !strings.Contains(r.Damage[0], "fact 101 follows number 99") {
		t.Error(r.Damage)
	}
}

func TestMetricsAreTheReportsCounts(t *testing.T) {
	_, log := recorded(t)
	m, registry := NewMeter(time.Unix(0, 0)), prometheus.NewRegistry()
	registry.MustRegister(m)
	var f fold.Fold
	for e := range withoutErrors(t, log) {
		if _, ticks := e.Data.(events.Ticks); ticks {
			continue
		}
		m.Observe(e)
		m.Observe(e) // A service that starts afresh reads facts again.
		if e.Seq == 1 {
			f.Apply(e)
			m.Status(f.Floor().Config, f.Status())
		}
	}
	families, err := registry.Gather()
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]float64{}
	for _, family := range families {
		for _, metric := range family.GetMetric() {
			name := strings.TrimPrefix(family.GetName(), prefix)
			for _, label := range metric.GetLabel() {
				name += " " + label.GetValue()
			}
			got[name] = metric.GetCounter().GetValue() + metric.GetHistogram().GetSampleSum()
		}
	}
	r := read(t, log, Options{}).Report()
	for name, want := range map[string]float64{
		"orders_total done": 4, "serve_seconds": 4 * r.Orders.Serve.Mean, "order_seconds_total queue": Order{Parts: r.Orders.Parts}.Spent(Queue),
		"robot_meters_total ann": r.Robots[0].Metres, "robot_seconds_total driving ben": r.Robots[1].Seconds[Driving],
	} {
		near(t, name, got[name], want, 0.01)
	}
}

func TestPercentilesKeepThreeDigits(t *testing.T) {
	random, d := rand.New(rand.NewPCG(1, 0)), durations{counts: map[float64]int{}}
	all := []float64{0}
	for range 99_999 {
		all = append(all, 300*random.ExpFloat64())
	}
	for _, seconds := range all {
		d.add(seconds)
	}
	slices.Sort(all)
	for _, percent := range []int{50, 90, 99} {
		want := all[percent*len(all)/100-1]
		near(t, fmt.Sprint(percent), d.percentile(float64(percent)), want, 0.005*want)
	}
	if len(d.counts) > 2500 {
		t.Errorf("%d values are kept", len(d.counts))
	}
}

func TestASeriesWidensAndLosesNothing(t *testing.T) {
	var s series
	for minute := range 14 * 24 * 60 {
		s.add(time.Duration(minute+1) * time.Minute)
	}
	if want := slices.Repeat([]int{360}, 56); s.stretch() != 6*time.Hour || !slices.Equal(s.counts, want) {
		t.Errorf("%v: %v", s.stretch(), s.counts)
	}
}

func TestWhomAWaitNames(t *testing.T) {
	counts := Tally{radii: map[string]float64{"a": 0, "r1": 0, "r10": 0, "night nurse": 0, "me": 0}}
	for why, want := range map[string]string{
		"for a": "a", "for a route": "", "a is in the way": "a", "for r10": "r10", "me, until night nurse and r1 leave": "night nurse", "for r100": "",
	} {
		if got := counts.firstNamed(why, "me"); got != want {
			t.Errorf("%q names %q, not %q", why, got, want)
		}
	}
}

func withoutErrors(t *testing.T, log replay.Log) iter.Seq[events.Event] {
	return func(yield func(events.Event) bool) {
		for e, err := range log {
			if err != nil {
				t.Fatal(err)
			}
			if !yield(e) {
				return
			}
		}
	}
}
