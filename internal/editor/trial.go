package editor

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
)

// A trial is a draft simulated in real time, with a dashboard on it. Its broker listens on no
// socket, so it cannot be mistaken for the real fleet's.
type trial struct {
	dashboard http.Handler
	stop      func()
}

func startTrial(f *fleet.Fleet, access dashboard.Access) (*trial, error) {
	s, err := sim.New(context.Background(), f, sim.Options{Start: time.Now(), Show: true})
	if err != nil {
		return nil, err
	}
	var (
		server  atomic.Pointer[embedded.Server] // A fault in the script may replace it.
		failure atomic.Pointer[error]
		running sync.WaitGroup
	)
	server.Store(s.Broker())
	ctx, cancel := context.WithCancel(context.Background())
	running.Go(func() {
		defer s.Close()
		for ; ctx.Err() == nil; s.AwaitTick(ctx) {
			if err := s.Step(context.WithoutCancel(ctx)); err != nil {
				failure.Store(&err)
				return
			}
			server.Store(s.Broker())
		}
	})
	live := dashboard.NewLive(replay.Describe)
	running.Go(func() {
		live.Run(ctx, func() (*broker.Conn, error) {
			if err := failure.Load(); err != nil {
				return nil, *err
			}
			if up := server.Load(); up != nil {
				return up.Dial(events.Source{Role: events.RoleOperator, Name: "dashboard"})
			}
			return nil, errors.New("the broker is not running")
		})
	})
	return &trial{live.Handler(access), func() { cancel(); running.Wait() }}, nil
}
