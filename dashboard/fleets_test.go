package dashboard

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
)

const patience = 2 * time.Minute

// markup is a region's name that would show if the page took it for HTML.
const markup = `<img src=x onerror=alert(1)>`

const yard = `
version: 1
site: {size: [6, 3]}
regions:
  near: {circle: [1.8, 1, 0.3]}
  far: {rect: [5, 0, 6, 3]}
  "` + markup + `": {polygon: [[2, 2], [4, 2], [3, 3]]}
signals: {alarm: {}}
robots:
  a: {start: [0.6, 2.4]}
  b: {start: [1, 1]}
`

// ambush breaks a's rule at about 8 s: the guest appears in the room where a is staying.
const ambush = `
version: 1
site: {size: [5, 3]}
regions:
  room: {rect: [3, 0, 5, 3]}
  home: {circle: [0.5, 0.5, 0.3]}
visitors: {guest: {radius: 0.2, speed: 0.5}}
signals: {bell: {}}
robots:
  a:
    start: [2.4, 1]
    assume: ["G F !at(guest, room)"]
    guarantee: ["G !(at(self, room) & at(guest, room))"]
  b: {start: [1.5, 2]}
simulation:
  duration: 20
  orders:
    - {at: 0, robot: a, visit: room, dwell: 30}
    - {at: 1, robot: b, visit: home, dwell: 1}
    - {at: 2, robot: b, visit: room}
  paths: [{visitor: guest, points: [[8, 4.5, 2.5], [14, 3.9, 2.5]]}]
  signals: [{at: 3, set: bell}]
  faults: [{at: 12, cut: b, for: 5}]
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func simulate(t testing.TB, file string, options sim.Options) *sim.Sim {
	t.Helper()
	f, err := fleetfile.Parse("fleet.yaml", []byte(file))
	check(t, err)
	s, err := sim.New(context.Background(), f, options)
	check(t, err)
	t.Cleanup(s.Close)
	return s
}

// runLive runs a fleet, a tick every pace, with a dashboard watching, until the test ends.
func runLive(t testing.TB, file string, pace time.Duration) *Live {
	t.Helper()
	ticks := time.Tick(pace)
	return runPaced(t, file, func(float64) { <-ticks })
}

// runPaced is [runLive] with a function that waits after each tick, and is told the simulated time.
func runPaced(t testing.TB, file string, wait func(seconds float64)) *Live {
	t.Helper()
	s, live := simulate(t, file, sim.Options{Start: time.Now(), Show: true}), NewLive(replay.Describe)
	var server atomic.Pointer[embedded.Server]
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	running.Go(func() {
		for ; t.Context().Err() == nil; wait(s.World().Time()) {
			server.Store(s.Broker())
			if err := s.Step(context.Background()); err != nil {
				t.Error(err)
				return
			}
		}
	})
	running.Go(func() {
		live.Run(t.Context(), func() (*broker.Conn, error) {
			if up := server.Load(); up != nil {
				return up.Dial(events.Source{Role: events.RoleOperator, Name: "dashboard"})
			}
			return nil, errNoBroker
		})
	})
	eventually(t, "the dashboard is ready", func() bool { return live.Ready() == nil })
	return live
}

// record simulates a fleet and returns its log. each is called before each tick.
func record(t testing.TB, file string, each func(*sim.Sim)) []events.Event {
	t.Helper()
	s := simulate(t, file, sim.Options{Record: true})
	for !s.Over() {
		if each != nil {
			each(s)
		}
		check(t, s.Step(t.Context()))
	}
	var exported bytes.Buffer
	check(t, s.Finish(t.Context()))
	check(t, s.Export(t.Context(), &exported))
	var log []events.Event
	for e, err := range events.Read("log", &exported) {
		check(t, err)
		log = append(log, e)
	}
	return log
}

// reading yields a log and then any errors.
func reading(log []events.Event, errs ...error) iter.Seq2[events.Event, error] {
	return func(yield func(events.Event, error) bool) {
		for _, e := range log {
			if !yield(e, nil) {
				return
			}
		}
		for _, err := range errs {
			if !yield(events.Event{}, err) {
				return
			}
		}
	}
}

func load(t testing.TB, log []events.Event) *Recording {
	t.Helper()
	r := NewRecording(replay.Describe)
	check(t, r.Read(t.Context(), reading(log)))
	return r
}

// call makes a request as a program on this machine would; headers come in pairs.
func call(handler http.Handler, method, target string, body io.Reader, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, "http://localhost:8080"+target, body)
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	response := httptest.NewRecorder()
	handler.ServeHTTP(response, request)
	return response
}

func getFrame(t testing.TB, handler http.Handler, query string) (f frame) {
	t.Helper()
	check(t, json.Unmarshal(call(handler, "GET", "/api/frame?"+query, nil).Body.Bytes(), &f))
	return f
}
