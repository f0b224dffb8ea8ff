package dashboard

import (
	"fmt"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func TestTheStreamSaysWhatTheLogHasDropped(t *testing.T) {
	t.Parallel()
	live := runLive(t, yard, events.Period)
	handler, conn := live.Handler(Access{}), must(live.connection())
	server := httptest.NewServer(handler)
	defer server.Close()
	switchAlarm := func(on bool) {
		must(conn.Append(t.Context(), events.New(conn.Source(), time.Now(), events.Switch{Signal: "alarm", On: on})))
	}
	switchAlarm(true)
	id, dropped := nextEvent(t, server.URL, "0")
	switchAlarm(false)
	nextEvent(t, server.URL, id) // The service's last fact must be among those kept.
	last := uint64(dropped["seq"].(float64))
	facts := must(must(jetstream.New(conn.NATS())).Stream(t.Context(), string(broker.Facts)))
	check(t, facts.Purge(t.Context(), jetstream.WithPurgeSequence(last+1)))

	resumed, gap := nextEvent(t, server.URL, "1")
	if gap["type"] != "gap" || fmt.Sprint(gap["seq"]) != id || resumed != id {
		t.Fatalf("with the facts up to %s dropped, the stream begins with %v, whose id is %s", id, gap, resumed)
	}
	if _, next := nextEvent(t, server.URL, resumed); next["type"] != "signal" || next["on"] == true {
		t.Errorf("after the gap comes %v", next)
	}
}
