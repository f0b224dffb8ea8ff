package main

import (
	"bytes"
	"context"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/replay"
)

// lab is a broker, a context service and stand-in robots, in real time and with credentials.
type lab struct {
	*standin.Fleet
	t        *testing.T
	broker   string
	bridge   string
	operator *broker.Conn
	keys     keys.Folder // If it is empty, agents are given their credentials one by one.
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) *fleet.Fleet { return must(fleetfile.Parse("fleet.yaml", []byte(text))) }

// background runs something until stop is called or the test ends.
func background(t *testing.T, work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return stop
}

// newLab runs one fleet file's fleet among another's robots.
func newLab(t *testing.T, f, bodies *fleet.Fleet, options standin.Options) *lab {
	l := &lab{Fleet: must(standin.New(bodies, options)), t: t, keys: keys.Folder(t.TempDir())}
	operator := events.Source{Role: events.RoleOperator, Name: "test"}
	members := []events.Source{events.Service, operator, ceiling, {Role: events.RoleRobot, Name: "cy"}, {Role: events.RoleFacility, Name: fleet.DefaultFacility}}
	for _, robot := range bodies.Robots {
		members = append(members, events.Source{Role: events.RoleRobot, Name: robot.Name}, events.Source{Role: events.RoleTracker, Name: robot.Name})
	}
	must(l.keys.Ensure(nil, members...))
	server := must(embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", Volatile: true, Keys: l.keys}))
	t.Cleanup(server.Stop)
	l.broker = server.URL()
	conn := l.dial(events.Service)
	background(t, func(ctx context.Context) {
		if err := service.Serve(ctx, conn, service.Options{Floor: must(floor.New(f.Config))}, func(service.Vitals) {}); err != nil {
			t.Error(err)
		}
	})
	l.operator = l.dial(operator)
	bridge := httptest.NewServer(l.Fleet)
	t.Cleanup(bridge.Close)
	l.bridge = "ws" + strings.TrimPrefix(bridge.URL, "http") + "/"
	background(t, l.Run)
	l.await("the context service answers", func() bool { return len(l.status().Robots) > 0 })
	return l
}

var ceiling = events.Source{Role: events.RoleTracker, Name: "ceiling"}

func (l *lab) dial(who events.Source) *broker.Conn {
	conn := dial(l.broker, l.keys, who)
	l.t.Cleanup(conn.Close)
	return conn
}

// dial allows for a handshake on a busy machine.
func dial(url string, folder keys.Folder, who events.Source) *broker.Conn {
	return must(broker.Dial(url, who, append(must(broker.LoadCredential(folder.CredentialPath(who))).Options(), nats.Timeout(time.Minute))...))
}

func (l *lab) flags(name string, more ...string) []string {
	flags := []string{"--name", name, "--broker", l.broker, "--rosbridge", l.bridge + name}
	holder := events.Source{Role: events.RoleRobot, Name: name}
	if i := slices.Index(more, "--name"); i >= 0 {
		holder.Name = more[i+1]
	}
	if slices.Contains(more, "--observe") {
		holder.Role = events.RoleTracker
	}
	if l.keys != "" {
		flags = append(flags, "--credential", l.keys.CredentialPath(holder))
	}
	return append(flags, more...)
}

// agent starts the command, and returns what stops it as a signal would.
func (l *lab) agent(name string, more ...string) (stop func()) {
	return background(l.t, func(ctx context.Context) {
		if code := run(ctx, l.flags(name, more...), program.Console{Out: l.t.Output(), Err: l.t.Output()}); code != 0 {
			l.t.Errorf("the agent of %s exited with %d", name, code)
		}
	})
}

func (l *lab) play() {
	tracker := l.dial(ceiling)
	background(l.t, func(ctx context.Context) {
		if err := l.Play(ctx, tracker, l.operator); err != nil {
			l.t.Error(err)
		}
	})
}

func (l *lab) ask(request events.Payload) {
	l.t.Helper()
	e := events.New(l.operator.Source(), time.Now(), request)
	l.await("the request is stored", func() bool {
		_, err := l.operator.Append(l.t.Context(), e)
		return err == nil
	})
}

func (l *lab) status() events.Status {
	status, _ := l.operator.Status(l.t.Context()) // empty, if the machine is too busy
	return status
}

func (l *lab) robot(name string) events.RobotStatus {
	for _, r := range l.status().Robots {
		if r.Name == name {
			return r
		}
	}
	return events.RobotStatus{}
}

// served reports whether a robot has done the order with a number.
func (l *lab) served(number int, robot string) bool {
	return slices.ContainsFunc(l.status().Orders, func(o events.OrderStatus) bool {
		return o.Order == number && o.Stage == events.Done && o.Robot == robot
	})
}

func (l *lab) await(what string, holds func() bool) {
	l.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.t.Fatalf("waited in vain until %s\nstatus: %+v\ntruth: %+v", what, l.status(), l.Truth())
		}
	}
}

// verify replays the log, and requires that nothing was bumped into.
func (l *lab) verify() {
	l.t.Helper()
	var log bytes.Buffer
	if err := l.operator.Export(l.t.Context(), &log); err != nil {
		l.t.Fatal(err)
	}
	if v := must(replay.Verify(events.Read("log", &log))); len(v.Differences) > 0 {
		l.t.Errorf("the log does not replay: %v", v.Differences)
	}
	for name, truth := range l.Truth() {
		if truth.Bumps > 0 {
			l.t.Errorf("%s bumped into something %d times", name, truth.Bumps)
		}
	}
}
