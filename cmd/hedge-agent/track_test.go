package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

func TestASignOfLifeComesOnlyFromSightsWithAWatchdogThatSee(t *testing.T) {
	server := must(embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", Volatile: true}))
	defer server.Stop()
	conn := must(server.Dial(events.Source{Role: events.RoleTracker, Name: "eyes"}))
	defer conn.Close()
	signs := must(conn.NATS().SubscribeSync(events.WatchingSubject("eyes")))
	f := must(floor.New(parse(threeMakes).Config))
	person := func(watchdog bool, err error) sight {
		return sight{"person", watchdog, func() ([]events.Sighting, error) { return nil, err }}
	}
	silent := errors.New("silent")
	for i, c := range []struct {
		sights []sight
		want   string
	}{
		{[]sight{person(false, nil)}, ""},
		{[]sight{person(true, nil)}, `{"visitors":["person"]}`},
		{[]sight{person(true, silent)}, ""},
		{[]sight{person(false, silent), person(true, nil)}, `{"visitors":["person"]}`},
		{[]sight{person(true, errOffDuty)}, `{"visitors":[]}`},
	} {
		_ = report(conn, f, c.sights) // The error is only for the log.
		if err := conn.Sync(); err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		for waiting, _, _ := signs.Pending(); waiting > 0; waiting-- {
			got.Write(must(signs.NextMsgWithContext(t.Context())).Data)
		}
		if got.String() != c.want {
			t.Errorf("case %d: got %q, want %q", i, &got, c.want)
		}
	}
}
