package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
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

type upCommand struct {
	Fleet  string `arg:"" optional:"" help:"The fleet file; without one, a demo."`
	Data   string `placeholder:"DIR" help:"Keep the log in this folder, and resume from it. Without it the log is temporary."`
	Listen string `placeholder:"ADDR" help:"Where the broker listens, on loopback."`
	httpFlags
}

func (upCommand) Help() string {
	return `Runs the broker, the context service, simulated robots and the dashboard until interrupted.
The broker is on 127.0.0.1:4222 and the dashboard on 127.0.0.1:8080, or on free ports if those are taken.

  hedge up
  hedge up examples/paper.yaml --data ./data`
}

func (cmd *upCommand) Run(ctx context.Context, c console) error {
	f, err := cmd.load()
	if err != nil {
		return err
	}
	web, err := cmd.listen(c)
	if err != nil {
		return err
	}
	defer web.Close()
	address, err := cmd.brokerAddress(c)
	if err != nil {
		return err
	}
	began, steady := time.Now(), context.WithoutCancel(ctx)
	s, err := sim.New(steady, f, sim.Options{
		Broker: embedded.Options{Dir: cmd.Data, Listen: address}, Start: began, Record: true, Show: true,
		Observe: func(e events.Event) { printNews(c.Err, e, began) },
	})
	if err != nil {
		return err
	}
	defer s.Close()
	var server atomic.Pointer[embedded.Server] // a fault in the fleet file may replace it
	defer watchInProcess(ctx, web, &server)()
	fmt.Fprintln(c.Out, "Dashboard:", web.link())
	fmt.Fprintln(c.Err, welcome(len(f.Robots), "nats://"+address))
	for ; ctx.Err() == nil; s.AwaitTick(ctx) {
		server.Store(s.Broker())
		if err := s.Step(steady); err != nil {
			return err
		}
	}
	return s.Finish(steady)
}

// printNews prints a fact of this run, unless it is of a kind that comes all the time.
func printNews(w io.Writer, e events.Event, began time.Time) {
	if kind := e.Data.Type(); replay.Noteworthy(kind) && kind != (events.Transition{}).Type() && !e.Time.Before(began) {
		robot, text := replay.Describe(e)
		printEntry(w, replay.Entry{Event: e, Seconds: e.Time.Sub(began).Seconds(), Robot: robot, Text: text})
	}
}

func welcome(robots int, url string) string {
	try := "hedge status"
	if url != broker.DefaultURL {
		try += " --broker " + url
	}
	return fmt.Sprintf("%s on %s. Open the link, or try `%s` in another terminal; Ctrl-C stops.", count(robots, "robot"), url, try)
}

// watchInProcess serves a dashboard of whichever broker is running, until stop is called.
func watchInProcess(ctx context.Context, web *webServer, server *atomic.Pointer[embedded.Server]) (stop func()) {
	live := dashboard.NewLive(replay.Describe)
	web.serve(live.Handler(web.access))
	ctx, cancel := context.WithCancel(ctx)
	var watching sync.WaitGroup
	watching.Go(func() {
		live.Run(ctx, func() (*broker.Conn, error) {
			if running := server.Load(); running != nil {
				return running.Dial(dashboardSource)
			}
			return nil, errors.New("the broker is not running")
		})
	})
	return func() { cancel(); watching.Wait() }
}

// brokerAddress settles on a port now, so that a broker that is restarted comes back to it.
func (cmd *upCommand) brokerAddress(c console) (string, error) {
	asked := cmp.Or(cmd.Listen, strings.TrimPrefix(broker.DefaultURL, "nats://"))
	address, err := net.ResolveTCPAddr("tcp", asked)
	if err != nil {
		return "", fmt.Errorf("--listen %q is not HOST:PORT: %w", asked, err)
	}
	if !address.IP.IsLoopback() {
		return "", fmt.Errorf("--listen %s would let any machine command the fleet; use 127.0.0.1, or run `hedge broker` with keys", asked)
	}
	listener, err := listenTCP(c, "broker", address, cmd.Listen == "")
	if err != nil {
		return "", fmt.Errorf("%w; choose another address with --listen", err)
	}
	return listener.Addr().String(), listener.Close()
}

func (cmd *upCommand) load() (*fleet.Fleet, error) {
	if cmd.Fleet != "" {
		return loadFleet(cmd.Fleet)
	}
	const demoLasts = 7 * 24 * time.Hour
	return demo(demoLasts)
}
