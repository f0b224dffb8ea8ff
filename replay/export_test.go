package replay_test

import (
	"bytes"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// store puts a run in a broker of its own.
func store(t *testing.T, list []events.Event) (*broker.Conn, jetstream.JetStream) {
	server, err := embedded.Start(embedded.Options{Dir: t.TempDir(), Volatile: true})
	must(t, err)
	t.Cleanup(server.Stop)
	conn, err := server.Dial(events.Service)
	must(t, err)
	t.Cleanup(conn.Close)
	must(t, conn.Provide(t.Context(), broker.Storage{}))
	must(t, conn.Admit(t.Context()))
	for _, e := range list {
		_, err := conn.Append(t.Context(), e)
		must(t, err)
	}
	js, err := jetstream.New(conn.NATS())
	must(t, err)
	return conn, js
}

func exported(t *testing.T, conn *broker.Conn) []events.Event {
	var file bytes.Buffer
	must(t, conn.Export(t.Context(), &file))
	return collect(t, events.Read("log", &file))
}

func TestExportAfterRetentionVerifies(t *testing.T) {
	list := eventsOf(t, faultyRun)
	whole := verify(t, list)
	conn, js := store(t, list)
	aging, err := js.Stream(t.Context(), string(broker.Ticks))
	must(t, err)
	config := aging.CachedInfo().Config
	config.MaxMsgs = int64(aging.CachedInfo().State.Msgs) - 3 // as its bounds on size and age would
	_, err = js.UpdateStream(t.Context(), config)
	must(t, err)
	if v := verify(t, exported(t, conn)); !v.OK() || v.Facts != whole.Facts || v.Ticks != whole.Ticks-3*20 {
		t.Errorf("without the oldest ticks: %+v", v)
	}

	// Cut between an input and what follows from it.
	var f fold.Fold
	for _, e := range list {
		if _, ticks := e.Data.(events.Ticks); !ticks && len(f.Apply(e)) > 0 && e.Time.Unix() >= 4 {
			state, err := f.MarshalJSON()
			must(t, err)
			must(t, conn.SaveSnapshot(t.Context(), events.New(events.Service, e.Time, events.Snapshot{After: e.Seq, Build: events.ThisBuild(), Fold: state})))
			must(t, conn.Trim(t.Context(), 1))
			if v := verify(t, exported(t, conn)); !v.OK() || v.Facts != whole.Facts-int(e.Seq) || v.Derived == 0 || v.Ticks == 0 {
				t.Errorf("without the facts up to %d: %+v", e.Seq, v)
			}
			return
		}
	}
	t.Fatal("found nowhere to cut")
}

func TestStrayMessagesKeepTheirPlaces(t *testing.T) {
	list := eventsOf(t, guestRun)
	conn, js := store(t, list)
	const head = `{"id":"0b0e6f5e-7f0a-4c59-9a0c-0d6c1f3b2a11","time":"1970-01-01T00:00:01Z","source":"robot.a",`
	strays := []string{"rubbish\n", head + `"type":"seal","data":{}}`, head + `"type":"ticks","data":{` + "\n}}", head + `"type":"ticks","data":{]}`}
	for _, subject := range []string{"hedge.fact.robot.a.report", "hedge.tick.robot.a.ticks"} {
		for _, text := range strays {
			_, err := js.Publish(t.Context(), subject, []byte(text))
			must(t, err)
		}
	}
	got := exported(t, conn)
	if v := verify(t, got); !v.OK() || len(got) != len(list)+2*len(strays) {
		t.Errorf("%d events of %d: %+v", len(got), len(list)+2*len(strays), v)
	}
}
