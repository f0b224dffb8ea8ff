package main

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/turtlebot4"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/mqtt"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/internal/standin/agv"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

func readVehicles(r *reader) {
	const path = "deploy/vehicles/fleet.yaml"
	fleet, err := os.ReadFile("../../" + path)
	r.must(err)
	r.write(path, string(fleet))
	address := r.address()
	for i, line := range r.left {
		r.left[i] = strings.ReplaceAll(line, "127.0.0.1:1883", address)
	}
	r.expect("doctor", `(?s)tug1, on uagv/v2/example/0001.*at \(2.00, 1.50, 0.00\).*tug2, on vda5050/v3/example/0002.*factsheet: 0.63 by 0.63 m`)
	r.expect("send", "order 1 to goods-in is done")
}

// vehicleSite is a fleet with keys whose broker serves MQTT, with its context service and its master control.
type vehicleSite struct {
	*deployment
	mqtt     string
	master   *part
	operator *broker.Conn
}

func deployVehicles(t testing.TB, fleet string) *vehicleSite {
	s := &vehicleSite{deployment: &deployment{TB: t, dir: t.TempDir()}}
	s.must(os.WriteFile(filepath.Join(s.dir, "fleet.yaml"), []byte(fleet), 0o600))
	s.run("keys", "fleet.yaml")
	address := s.address()
	s.mqtt = "mqtts://" + address
	s.broker("data", "--mqtt", address)
	s.service()
	s.master = s.part("vda5050", "--mqtt", s.mqtt, "--broker", s.url, "--credential", "keys/robot.vda5050.cred")
	s.operator = s.dial("operator.cli")
	return s
}

func (s *vehicleSite) login(robot string) (mqtt.Broker, error) {
	login, err := mqttFlags{MQTT: s.mqtt}.login(keys.Folder(filepath.Join(s.dir, "keys")), robot)
	return mqtt.Broker(login), err
}

// play runs the fleet's stand-ins, and a real agent for each that is no vehicle. judge sees every step.
func (s *vehicleSite) play(judge func(*world.World)) *agv.Floor {
	f, err := fleetfile.Load(filepath.Join(s.dir, "fleet.yaml"))
	s.must(err)
	quiet := slog.New(slog.DiscardHandler)
	vehicles, err := agv.Connect(f.Config, 0, s.login, quiet)
	s.must(err)
	s.Cleanup(vehicles.Close)
	robots, err := standin.New(f, standin.Options{Observe: func(w *world.World) {
		vehicles.Step(w)
		judge(w)
	}})
	s.must(err)
	server := httptest.NewServer(robots)
	s.Cleanup(server.Close)
	var running sync.WaitGroup
	s.Cleanup(running.Wait)
	running.Go(func() { robots.Run(s.Context()) })
	for _, robot := range f.Robots {
		if robot.VDA5050 == nil {
			driver, err := turtlebot4.New(turtlebot4.Config{URL: "ws" + strings.TrimPrefix(server.URL, "http") + "/" + robot.Name})
			s.must(err)
			conn := s.dial("robot." + robot.Name)
			running.Go(func() { driver.Run(s.Context()) })
			running.Go(func() {
				_ = node.New(robot.Name, driver, node.Options{Boot: 1, Record: true}).Run(s.Context(), conn, quiet, nil)
			})
		}
	}
	return vehicles
}

func (s *vehicleSite) send(order events.Order) {
	_, err := s.operator.Append(s.Context(), events.New(s.operator.Source(), time.Now(), order))
	s.must(err)
}

func (s *vehicleSite) awaitRobots() {
	s.awaitStatus(s.operator, "all robots are ready", func(status events.Status) bool {
		return len(status.Robots) > 0 && !slices.ContainsFunc(status.Robots, func(r events.RobotStatus) bool { return r.Doing != events.Idle })
	})
}

func TestTurtleBotsAndVehiclesShareAPassageAndARegion(t *testing.T) {
	t.Parallel()
	s := deployVehicles(t, `version: 1
site: {size: [7.4, 4], walls: [[3.2, 0, 4, 1.5], [3.2, 2.5, 4, 4]]}
models: {tug: {radius: 0.3, speed: 1, turn: 2, acceleration: 1}}
regions:
  bay: {rect: [4.5, 0, 6.5, 1.2], exclusive: true}
  north: {circle: [2.2, 3.3, 0.4]}
  south: {circle: [1, 0.8, 0.4]}
robots:
  ada: {start: [2.8, 1.2, 1]}
  bo: {start: [4.5, 2.9, -2]}
  tug1: {start: [1, 2.4, 0], model: tug, vda5050: {manufacturer: example, serial: sn.1}}
  tug2: {start: [6.4, 2.4, 3], model: tug, vda5050: {manufacturer: example, serial: sn.2, version: 3.0}}
`)
	var mu sync.Mutex
	faults, passed, visited := map[string]bool{}, map[string]bool{}, map[string]bool{}
	vehicles := s.play(func(w *world.World) {
		mu.Lock()
		defer mu.Unlock()
		bay, _ := w.Site.Region("bay")
		for i, r := range w.Robots {
			at := r.Pose.Point()
			passed[r.Name], visited[r.Name] = passed[r.Name] || at.X > 3.4 && at.X < 3.8, visited[r.Name] || bay.Contains(at)
			if w.Site.Clearance(at) < r.Body.Radius {
				faults[r.Name+" touches a wall"] = true
			}
			for _, other := range w.Robots[:i] {
				if at.Dist(other.Pose.Point()) < r.Body.Radius+other.Body.Radius || bay.Contains(at) && bay.Contains(other.Pose.Point()) {
					faults[r.Name+" touches "+other.Name+", or shares the bay with it"] = true
				}
			}
		}
	})
	s.awaitRobots()
	for _, order := range [][]string{{"ada", "bay"}, {"bo", "north"}, {"tug1", "bay"}, {"tug2", "bay", "south"}} {
		s.send(events.Order{Robot: order[0], Visit: order[1:], Dwell: 0.5})
	}
	for done := 1; done <= 4; done++ {
		s.awaitStatus(s.operator, fmt.Sprint(done, " orders are done"), func(status events.Status) bool {
			return len(slices.DeleteFunc(status.Orders, func(o events.OrderStatus) bool { return o.Stage != events.Done })) >= done
		})
	}
	refused := vehicles.Refused()
	mu.Lock()
	if len(faults) > 0 || len(refused) > 0 || slices.Contains(slices.Collect(maps.Values(passed)), false) || !visited["ada"] || !visited["tug1"] || !visited["tug2"] {
		t.Errorf("faults %v, refusals %q; through the passage %v, in the bay %v", faults, refused, passed, visited)
	}
	mu.Unlock()

	s.run("export", "run.jsonl.gz", "--broker", s.url, "--credential", "keys/operator.cli.cred")
	// When tug2 is sent an order depends on who reaches the bay first, and --why shows only the latest messages.
	sent := regexp.MustCompile(`messages .*(?s:.*)is sent order hedge-\d+/\d+, with its base ending`)
	var why []byte
	var err error
	for second := 1; second <= 30 && !sent.Match(why); second++ {
		why, err = s.command("replay", "run.jsonl.gz", "--why", fmt.Sprint("tug2@", second)).Output()
	}
	if err != nil || !sent.Match(why) {
		t.Errorf("%v; --why says:\n%s", err, why)
	}
	if verdict, err := s.command("replay", "run.jsonl.gz", "--verify").Output(); err != nil {
		t.Errorf("%v; --verify says:\n%s", err, verdict)
	}
}

func TestTheBrokerConfinesEachVehicle(t *testing.T) {
	t.Parallel()
	s := deployVehicles(t, `version: 1
site: {size: [6, 4]}
models: {tug: {radius: 0.3, speed: 1, turn: 2, acceleration: 1}}
robots:
  a: {start: [1, 1], model: tug, vda5050: {manufacturer: m, serial: sn.1}}
  b: {start: [4, 1], model: tug, vda5050: {manufacturer: m, serial: sn.2}}
`)
	const own, others = "uagv/v2/m/sn.1/", "uagv/v2/m/sn.2/"
	heard := make(chan mqtt.Message, 100)
	connect := func(robot, password string, topics ...string) (*mqtt.Conn, error) {
		login, err := s.login(robot)
		s.must(err)
		login.Password = cmp.Or(password, login.Password)
		outcome := make(chan error, 100)
		conn, err := mqtt.Dial(login, mqtt.Options{Topics: topics, Hear: func(m mqtt.Message) { heard <- m }, Changed: func(err error) { outcome <- err }})
		s.must(err)
		if err := <-outcome; err != nil {
			conn.Close()
			return nil, err
		}
		t.Cleanup(conn.Close)
		return conn, nil
	}
	s.await("the master control is healthy", func() bool { return answers("http://" + s.master.metrics + "/healthz") })
	for _, topic := range []string{others + "order", others + "state", "#", "hedge/brief/a"} {
		if _, err := connect("a", "", topic); err == nil || !strings.Contains(err.Error(), "refuses a subscription") {
			t.Errorf("a listens to %s: %v", topic, err)
		}
	}
	if _, err := connect("a", "guess"); err == nil {
		t.Error("a wrong password gets in")
	}
	_, err := connect(fleet.MasterControl, "", "uagv/+/+/+/state", "uagv/+/+/+/order")
	s.must(err)
	for _, topic := range []string{others + "state", others + "order", own + "order", own + "state"} {
		a, err := connect("a", "", own+"order")
		s.must(err)
		a.Publish(mqtt.Message{Topic: topic, Data: []byte("{")})
	}
	s.await("the malformed state is counted", func() bool { return s.master.shows("hedge_vda5050_malformed_total 1") })
	if m := <-heard; m.Topic != own+"state" || len(heard) > 0 {
		t.Errorf("a has published on %s, and %d more", m.Topic, len(heard))
	}

	s.run("keys", "revoke", "robot.a")
	s.await("a is shut out", func() bool {
		_, err := connect("a", "")
		return err != nil
	})
	_, err = connect("b", "", others+"order")
	s.must(err)
}

// It reports the share of a core that `hedge vda5050` takes, with TLS on both
// sides, while every vehicle drives to and fro for half a minute.
func BenchmarkHundredVehicles(b *testing.B) {
	const vehicles, columns, lasts = 100, 5, 30 * time.Second
	var regions, robots strings.Builder
	for i := range vehicles {
		x, y := 1+12*(i%columns), 1+2*(i/columns)
		fmt.Fprintf(&regions, "  home%d: {circle: [%d, %d, 0.4]}\n  away%[1]d: {circle: [%[4]d, %[3]d, 0.4]}\n", i, x, y, x+10)
		fmt.Fprintf(&robots, "  v%d: {start: [%d, %d], model: tug, vda5050: {manufacturer: m, serial: s%[1]d}}\n", i, x, y)
	}
	for b.Loop() {
		began := time.Now()
		s := deployVehicles(b, fmt.Sprintf("version: 1\nsite: {size: [%d, %d]}\nmodels: {tug: {radius: 0.4, speed: 1.2, turn: 1.5, acceleration: 0.8}}\nregions:\n%srobots:\n%s",
			12*columns, 2*vehicles/columns, &regions, &robots))
		var millimetres atomic.Int64
		last := map[string]site.Point{}
		floor := s.play(func(w *world.World) {
			for _, r := range w.Robots {
				millimetres.Add(int64(1000 * cmp.Or(last[r.Name], r.Pose.Point()).Dist(r.Pose.Point())))
				last[r.Name] = r.Pose.Point()
			}
		})
		s.awaitRobots()
		ready, idle := time.Now(), s.master.cpuSeconds()
		for i := range vehicles {
			s.send(events.Order{Robot: fmt.Sprint("v", i), Visit: slices.Repeat([]string{fmt.Sprint("away", i), fmt.Sprint("home", i)}, 3)})
		}
		time.Sleep(lasts)
		seconds := time.Since(ready).Seconds()
		b.ReportMetric((s.master.cpuSeconds()-idle)/seconds, "cores")
		b.ReportMetric(float64(millimetres.Load())/1000/vehicles/seconds, "m/s")
		b.ReportMetric(ready.Sub(began).Seconds(), "s-to-start")
		if refused := floor.Refused(); len(refused) > 0 {
			b.Error(refused)
		}
	}
}

func (p *part) cpuSeconds() float64 {
	response, err := http.Get("http://" + p.metrics + "/metrics")
	p.d.must(err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	p.d.must(err)
	_, rest, _ := strings.Cut(string(text), "\nprocess_cpu_seconds_total ")
	var seconds float64
	_, err = fmt.Sscan(rest, &seconds)
	p.d.must(err)
	return seconds
}
