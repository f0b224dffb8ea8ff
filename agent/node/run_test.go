package node

import (
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
)

func TestTicksThatCanNeverBeStoredHoldUpNoOthers(t *testing.T) {
	server, err := embedded.Start(embedded.Options{Dir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer server.Stop()
	conn, err := server.Dial(events.Source{Role: events.RoleRobot, Name: "a"})
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	heard, err := conn.NATS().SubscribeSync(events.New(conn.Source(), time.Now(), events.Ticks{}).Subject())
	if err != nil {
		t.Fatal(err)
	}
	huge := events.Ticks{Memory: json.RawMessage(`"` + strings.Repeat("x", events.MaxSize) + `"`)}
	ticks := []events.Event{events.New(conn.Source(), time.Now(), huge), events.New(conn.Source(), time.Now(), events.Ticks{First: 20})}
	ended, end := context.WithCancel(t.Context())
	end() // so that each is tried once
	store(ended, conn, ticks, slog.New(slog.DiscardHandler))
	if _, err := heard.NextMsg(time.Minute); err != nil {
		t.Errorf("the ticks after the huge ones were not offered: %v", err)
	}
}
