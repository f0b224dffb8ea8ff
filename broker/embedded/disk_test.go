//go:build linux || darwin || freebsd

package embedded

import (
	"testing"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func TestBoundsAreComparedWithTheDisk(t *testing.T) {
	s, err := Start(Options{Dir: t.TempDir(), Volatile: true})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Stop()
	conn, err := s.Dial(events.Service)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	for _, tickBytes := range []int64{1 << 20, 1 << 50} {
		if err := conn.Provide(t.Context(), broker.Storage{FactBytes: 1 << 20, TickBytes: tickBytes}); err != nil {
			t.Fatal(err)
		}
		if bounds, room := s.room(); bounds < uint64(1<<20+tickBytes) || bounds > room != (tickBytes == 1<<50) {
			t.Errorf("the bounds are %d, and there is room for %d", bounds, room)
		}
	}
}
