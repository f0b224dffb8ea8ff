package replay_test

import (
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

// The logs in testdata were written by released builds, and are never made again. These tests ask
// only what the logs say, since a later agent or fold may well decide otherwise.

// sample returns a stored log, having checked that all of its events are still read.
func sample(t *testing.T, name string) replay.Log {
	t.Helper()
	path := "testdata/" + name + ".jsonl.gz"
	for _, e := range collect(t, events.ReadFile(path)) {
		if _, unknown := e.Data.(events.Unknown); unknown {
			t.Errorf("%s events are no longer read", e.Data.Type())
		}
	}
	return events.SkimFile(path)
}

func TestSampleLogStillReads(t *testing.T) {
	log := sample(t, "sample-v1")
	mustMatch(t, timeline(t, log, replay.Filter{}),
		"configured", "order a: .*bay", "sighted : guest is in bay", "transition a", "progress a: order 1 to bay is done")
	mustMatch(t, timeline(t, log, replay.Filter{Types: []events.Type{"ticks"}}), `ticks a: driving at .* 0\.[1-3]\d m/s`)
}

// This is an excerpt of a run of examples/lift.yaml. It opens with a snapshot of two levels, with
// doors, a lift that one robot is boarding and another queues for, and a load on each.
func TestSampleOfABuildingStillReads(t *testing.T) {
	log := sample(t, "building-v1")
	mustMatch(t, timeline(t, log, replay.Filter{}), "ride runner: rides lift main to ground", "call : lift main is called to ground")
	x, err := replay.Why(log, "porter", *at(t, "34.5"))
	if err != nil || x.Damage != nil {
		t.Fatal(err, x.Damage)
	}
	mustMatch(t, x.String(), "does +waiting", "context +order 1", "waits +for lift main") // The last two are from the snapshot.
}
