package service_test

import (
	"bytes"
	"context"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

// slowStore is a way to the broker on which, once it is slow, each fact takes longer to arrive
// than a service at first waits.
type slowStore struct {
	nats.InProcessConnProvider
	ctx  context.Context
	slow *atomic.Bool
}

func (s slowStore) InProcessConn() (net.Conn, error) {
	const takes = 5500 * time.Millisecond
	conn, err := s.InProcessConnProvider.InProcessConn()
	queued := queuedConn{conn, make(chan []byte, 1<<12)}
	go func() {
		for {
			select {
			case data := <-queued.writes:
				if s.slow.Load() && bytes.Contains(data, []byte("HPUB hedge.fact.")) {
					time.Sleep(takes)
				}
				_, _ = conn.Write(data) // The reader sees a link that has closed.
			case <-s.ctx.Done():
				return
			}
		}
	}()
	return queued, err
}

type queuedConn struct {
	net.Conn
	writes chan []byte
}

func (c queuedConn) Write(data []byte) (int, error) {
	c.writes <- bytes.Clone(data)
	return len(data), nil
}

func (queuedConn) SetWriteDeadline(time.Time) error { return nil }

func TestOneOfTwoServicesServesOnABrokerSlowerThanTheirTimeOut(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for slow writes")
	}
	t.Parallel()
	r := newRig(t)
	var slow atomic.Bool
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	for range 2 {
		conn, err := r.server.Dial(events.Service, func(o *nats.Options) error {
			o.InProcessServer = slowStore{o.InProcessServer, t.Context(), &slow}
			return nil
		})
		r.must(err)
		var up atomic.Bool
		running.Go(func() {
			defer conn.Close()
			if err := service.Serve(t.Context(), conn, service.Options{Floor: r.floor}, func(v service.Vitals) { up.Store(v.Trouble == nil) }); err != nil {
				t.Error(err)
			}
		})
		r.await("it is up", up.Load)
	}
	slow.Store(true)
	time.Sleep(time.Second) // The last quick write has had its briefs.
	briefs, err := r.conn.NATS().SubscribeSync(events.BriefSubject("a"))
	r.must(err)
	if _, err := briefs.NextMsg(2 * time.Minute); err != nil {
		t.Errorf("neither service briefs the robots: %v", err)
	}
}
