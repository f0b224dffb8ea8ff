package sim_test

import (
	"bytes"
	"runtime/debug"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // A simulation keeps little and allocates much.
	m.Run()
}

// outcome is all that a finished run leaves behind.
type outcome struct {
	sim.Result
	trace, log []byte
	facts      []events.Event
}

func load(t testing.TB, path string) *fleet.Fleet {
	t.Helper()
	f, err := fleetfile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func parse(t testing.TB, text string) *fleet.Fleet {
	t.Helper()
	f, err := fleetfile.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// start begins a simulation, unless the tests are to be short. That is for the race detector, to
// which one simulation is much like another: it gets one generated shift, which has every part.
func start(t testing.TB, f *fleet.Fleet, options sim.Options) *sim.Sim {
	t.Helper()
	if testing.Short() {
		t.Skip("it starts no goroutine that a generated shift does not")
	}
	s, err := sim.New(t.Context(), f, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func step(t testing.TB, s *sim.Sim) {
	t.Helper()
	if err := s.Step(t.Context()); err != nil {
		t.Fatal(err)
	}
}

// run simulates a fleet to its end. The outcome has a log only if the options record ticks.
func run(t testing.TB, f *fleet.Fleet, options sim.Options) outcome {
	t.Helper()
	var o outcome
	options.Observe = func(e events.Event) { o.facts = append(o.facts, e) }
	s := start(t, f, options)
	defer s.Close() // A test may run many.
	var rows, log bytes.Buffer
	trace := sim.NewTrace(&rows)
	for trace.Add(s.World()); !s.Over(); trace.Add(s.World()) {
		step(t, s)
	}
	o.Result = s.Result()
	if err := trace.Flush(); err != nil {
		t.Fatal(err)
	}
	if options.Record {
		if err := s.Finish(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := s.Export(t.Context(), &log); err != nil {
			t.Fatal(err)
		}
	}
	o.trace, o.log = rows.Bytes(), log.Bytes()
	return o
}

func (o outcome) mustHold(t testing.TB) {
	t.Helper()
	if !o.OK() {
		t.Fatalf("after %.1f s: orders %+v\nbroken %+v\ncollisions %+v", o.Seconds, o.Orders, o.Broken, o.Collisions)
	}
}

func (o outcome) mustVerify(t testing.TB) {
	t.Helper()
	v, err := replay.Verify(events.Read("log", bytes.NewReader(o.log)))
	if err != nil || !v.OK() || v.Ticks == 0 || v.Derived == 0 {
		t.Fatalf("verify: %v, %d ticks, %d derived, differences %s", err, v.Ticks, v.Derived, v.Differences)
	}
}
