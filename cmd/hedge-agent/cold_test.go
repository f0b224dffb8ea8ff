package main

import (
	"context"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/internal/standin"
)

const threeMakes = `version: 1
site: {size: [8, 5], walls: [[3.5, 0, 3.7, 1.5], [0, 4.2, 1.5, 5]]}
regions:
  desk: {circle: [2.6, 1.2, 0.3]}
  bench: {circle: [2.4, 2.8, 0.3]}
  ramp: {circle: [6.5, 3.5, 0.5]}
  door: {circle: [1, 2, 0.3]}
  hall: {rect: [4.5, 4, 5.5, 5]}
visitors: {person: {radius: 0.2, speed: 1}}
robots:
  ada: {start: [0.9, 1.2, 0]}
  bo: {start: [0.9, 2.8, 0], model: turtlebot3}
  cy: {start: [5, 1, 1], model: jackal}
simulation:
  paths: [{visitor: person, points: [[0, 5, 4.6], [600, 5, 4.6]]}]
`

// threeMakesComeBackFromAPowerCut runs with credentials. Nobody but the agents gives a localiser
// its pose, and after the cut only the log knows where the robots are.
func threeMakesComeBackFromAPowerCut(t *testing.T) {
	f, folder, store, address := parse(threeMakes), keys.Folder(t.TempDir()), t.TempDir(), need.Address(t)
	operator, eyes := events.Source{Role: events.RoleOperator, Name: "test"}, events.Source{Role: events.RoleTracker, Name: "cy"}
	robot := func(name string) events.Source { return events.Source{Role: events.RoleRobot, Name: name} }
	must(folder.Ensure(nil, events.Service, operator, eyes, robot("ada"), robot("bo"), robot("cy")))

	l := &lab{Fleet: must(standin.New(f, standin.Options{Cold: true, Namespaces: true, People: true})), t: t}
	bridge := httptest.NewServer(l.Fleet)
	t.Cleanup(bridge.Close)
	l.bridge = "ws" + strings.TrimPrefix(bridge.URL, "http") + "/"
	background(t, l.Run)
	powerUp := func() (cut func()) {
		server := must(embedded.Start(embedded.Options{Dir: store, Listen: address, Keys: folder}))
		conn := dial(server.URL(), folder, events.Service)
		l.broker, l.operator = server.URL(), dial(server.URL(), folder, operator)
		stops := []func(){server.Stop, conn.Close, l.operator.Close, background(t, func(ctx context.Context) {
			if err := service.Serve(ctx, conn, service.Options{Floor: must(floor.New(f.Config))}, func(service.Vitals) {}); err != nil {
				t.Error(err)
			}
		})}
		for name, more := range map[string][]string{"ada": nil, "bo": nil, "cy": {"--people", "people", "--tracker", folder.CredentialPath(eyes)}} {
			stops = append(stops, l.agent(name, append(more, "--namespace", name, "--credential", folder.CredentialPath(robot(name)))...))
		}
		l.await("the context service answers", func() bool { return len(l.status().Robots) > 0 })
		return func() {
			for _, stop := range slices.Backward(stops) {
				stop()
			}
		}
	}
	orders := 0
	serve := func(visits ...string) {
		for i, visit := range visits {
			l.ask(events.Order{Robot: f.Robots[i].Name, Visit: []string{visit}})
		}
		for i, visit := range visits {
			orders++
			name := f.Robots[i].Name
			l.await(name+" has served "+visit, func() bool { return l.served(orders, name) })
			region, _ := must(floor.New(f.Config)).Site.Region(visit)
			if truth := l.Truth()[name]; region.Distance(truth.Pose.Point()) > 0.15 {
				t.Errorf("%s is not at %s: %+v", name, visit, truth)
			}
		}
	}

	func() {
		defer powerUp()()
		serve("desk", "bench", "ramp")
		l.await("cy has seen somebody in the hall", func() bool { return l.sighted("person", "hall") })
	}()
	for _, r := range f.Robots {
		l.Reboot(r.Name)
	}
	defer powerUp()()
	serve("door", "desk", "bench")
	for name, truth := range l.Truth() {
		if truth.Located != 2 {
			t.Errorf("%s's localiser was given %d poses", name, truth.Located)
		}
	}
	l.verify()
}

func (l *lab) sighted(visitor string, in ...string) bool {
	for e, err := range l.operator.Read(l.t.Context(), broker.Facts, 1) {
		if sighted, ok := e.Data.(events.Sighted); ok && err == nil && sighted.Visitor == visitor && slices.Equal(sighted.In, in) {
			return true
		}
	}
	return false
}

func dockedRobotComesBackFromAPowerCut(t *testing.T) {
	f := parse(depot)
	l := newLab(t, f, f, standin.Options{})
	l.Charge("ada", 0.13)
	stop := l.agent("ada")
	l.await("ada charges", func() bool { return l.Truth()["ada"].Docked && l.robot("ada").Power.Docked })
	stop()
	l.Reboot("ada")
	l.Charge("ada", 0.9)
	l.agent("ada")
	l.ask(events.Order{Robot: "ada", Visit: []string{"door"}})
	l.await("ada is back at work", func() bool { return l.served(1, "ada") })
}

func carriedRobotWaitsToBeLocated(t *testing.T) {
	const room = "version: 1\nsite: {size: [7, 4], walls: [[0, 2.5, 3, 4]]}\nregions: {desk: {circle: [5.5, 2.8, 0.3]}}\nrobots: {ada: {start: "
	l := newLab(t, parse(room+"[1, 1, 0]}}"), parse(room+"[5, 2, 1]}}"), standin.Options{Cold: true})
	log := new(transcript)
	background(t, func(ctx context.Context) { run(ctx, l.flags("ada"), program.Console{Out: log, Err: log}) })
	l.ask(events.Order{Visit: []string{"desk"}})
	l.await("the agent asks for a pose", func() bool { return log.has("hedge-agent locate") })
	if truth := l.Truth()["ada"]; truth.Located > 0 {
		t.Fatalf("the localiser was given a wrong pose: %+v", truth)
	}
	l.await("it is given one", func() bool {
		return run(t.Context(), []string{"locate", "--rosbridge", l.bridge + "ada", "5.1", "2", "-5.3"}, program.Console{Out: t.Output(), Err: t.Output()}) == 0
	})
	l.await("the order is done", func() bool { return l.served(1, "ada") })
}

// transcript is a log that a test can search while it is written.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *transcript) has(text string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.Contains(s.text.String(), text)
}
