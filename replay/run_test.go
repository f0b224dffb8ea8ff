package replay_test

import (
	"bytes"
	"context"
	"errors"
	"sync"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
)

// Each of these is simulated once, by the build under test.
var (
	guestRun  = sync.OnceValues(func() ([]byte, error) { return simulate("testdata/sample.yaml") })
	faultyRun = sync.OnceValues(func() ([]byte, error) { return simulate("testdata/faults.yaml") })
)

// simulate returns the log file of a run.
func simulate(path string) ([]byte, error) {
	ctx := context.Background()
	f, err := fleetfile.Load(path)
	if err != nil {
		return nil, err
	}
	s, err := sim.New(ctx, f, sim.Options{Seed: 1, Record: true})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	for err == nil && !s.Over() {
		err = s.Step(ctx)
	}
	var log bytes.Buffer
	err = errors.Join(err, s.Finish(ctx), s.Export(ctx, &log))
	return log.Bytes(), err
}

// eventsOf returns a run's events, which the caller may change.
func eventsOf(t testing.TB, run func() ([]byte, error)) []events.Event {
	t.Helper()
	file, err := run()
	if err != nil {
		t.Fatal(err)
	}
	return collect(t, events.Read("log", bytes.NewReader(file)))
}

func collect(t testing.TB, log replay.Log) (list []events.Event) {
	t.Helper()
	for e, err := range log {
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, e)
	}
	return list
}

// logOf has no seal, so whatever is found wrong with it is found by replaying.
func logOf(list []events.Event) replay.Log {
	return func(yield func(events.Event, error) bool) {
		for _, e := range list {
			if !yield(e, nil) {
				return
			}
		}
	}
}

func verify(t testing.TB, list []events.Event) replay.Verdict {
	t.Helper()
	v, err := replay.Verify(logOf(list))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func at(t testing.TB, text string) *replay.Moment {
	t.Helper()
	var m replay.Moment
	if err := m.UnmarshalText([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return &m
}

// change edits the payloads of a type until edit returns false.
func change[P events.Payload](list []events.Event, edit func(*P) (more bool)) {
	for i, e := range list {
		if data, ok := e.Data.(P); ok {
			more := edit(&data)
			if list[i].Data = data; !more {
				return
			}
		}
	}
}
