package main

import (
	"cmp"
	"fmt"
	"log/slog"
	"maps"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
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
	r.until(r.take("doctor"), `(?s)tug1, on uagv/v2/example/0001.*at \(2.00, 1.50, 0.00\).*tug2, on vda5050/v3/example/0002.*factsheet: 0.63 by 0.63 m`)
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
		s.send(s.operator, events.Order{Robot: order[0], Visit: order[1:], Dwell: 0.5})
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
	timeline, err := s.command("replay", "run.jsonl.gz", "--robot", "tug2", "--type", "exchange").Output()
	first := regexp.MustCompile(`(?m)^ *([.\d]+) .*is sent order`).FindSubmatch(timeline)
	if err != nil || first == nil {
		t.Fatalf("%v; the timeline is:\n%s", err, timeline)
	}
	seconds, _ := strconv.ParseFloat(string(first[1]), 64)
	why, err := s.command("replay", "run.jsonl.gz", "--why", fmt.Sprint("tug2@", seconds+0.01)).Output()
	if err != nil || !regexp.MustCompile(`messages .*(?s:.*)is sent order hedge-\d+/\d+, with its base ending`).Match(why) {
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
	s.await("the master control is healthy", func() bool { return answers("http://" + s.master.metrics + "/healthz") })
	for _, topic := range []string{others + "order", others + "state", "#", "hedge/brief/a"} {
		s.connect("a", "", topic).awaitRefusal("refuses a subscription")
	}
	s.connect("a", "guess").awaitRefusal("not Authorized")

	master := s.connect(fleet.MasterControl, "", "uagv/+/+/+/state", "uagv/+/+/+/order").awaitLink()
	for _, topic := range []string{others + "state", others + "order", own + "order"} {
		s.connect("a", "", own+"order").awaitLink().Publish(mqtt.Message{Topic: topic, Data: []byte("{")})
	}
	a, b := s.connect("a", "", own+"order").awaitLink(), s.connect("b", "", others+"order").awaitLink()
	s.await("the malformed state is heard and counted", func() bool {
		a.Publish(mqtt.Message{Topic: own + "state", Data: []byte("{")})
		return len(master.topicsHeard()) > 0 && s.master.metric("hedge_vda5050_malformed_total") > 0
	})
	if heard := slices.Concat(master.topicsHeard(), a.topicsHeard(), b.topicsHeard()); !slices.Equal(heard, []string{own + "state"}) {
		t.Errorf("a has published on %q", heard)
	}

	// A change of keys cuts off the revoked, and whoever is connecting just then, and nobody else.
	guilty, innocent := a.losses(), master.losses()+b.losses()
	s.run("keys", "revoke", "robot.a")
	s.await("a is cut off", func() bool { return a.losses() > guilty })
	s.connect("a", "").awaitRefusal("not Authorized")
	s.connect("b", "", others+"order").awaitLink()
	s.await("b still hears the master control", func() bool {
		master.Publish(mqtt.Message{Topic: others + "order", Data: []byte("{}")})
		return len(b.topicsHeard()) > 0
	})
	if lost := master.losses() + b.losses() - innocent; lost > 0 {
		t.Errorf("b and the master control lost their links %d times", lost)
	}
}

// mqttClient is a connection that notes what happens to it. It tries again and again, as a vehicle does.
type mqttClient struct {
	*mqtt.Conn
	site  *vehicleSite
	robot string
	close func()

	mu       sync.Mutex
	heard    map[string]bool
	links    int // It has been connected and subscribed so many times.
	failures []error
}

// connect uses the robot's own password unless it is given another.
func (s *vehicleSite) connect(robot, password string, topics ...string) *mqttClient {
	login, err := s.login(robot)
	s.must(err)
	login.Password = cmp.Or(password, login.Password)
	c := &mqttClient{site: s, robot: robot, heard: map[string]bool{}}
	c.Conn, err = mqtt.Dial(login, mqtt.Options{
		Topics: topics,
		Hear:   func(m mqtt.Message) { c.locked(func() { c.heard[m.Topic] = true }) },
		Changed: func(err error) {
			c.locked(func() {
				if err == nil {
					c.links, c.failures = c.links+1, nil
				} else {
					c.failures = append(c.failures, err)
				}
			})
		},
	})
	s.must(err)
	c.close = sync.OnceFunc(c.Close)
	s.Cleanup(c.close)
	return c
}

func (c *mqttClient) locked(do func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	do()
}

func (c *mqttClient) topicsHeard() (topics []string) {
	c.locked(func() { topics = slices.Sorted(maps.Keys(c.heard)) })
	return topics
}

// losses counts the links that it has had and lost.
func (c *mqttClient) losses() (n int) {
	c.locked(func() {
		if n = c.links; n > 0 && len(c.failures) == 0 {
			n--
		}
	})
	return n
}

func (c *mqttClient) awaitLink() *mqttClient {
	c.site.Helper()
	c.site.await(c.robot+" is connected", func() (linked bool) {
		c.locked(func() { linked = c.links > 0 && len(c.failures) == 0 })
		return linked
	})
	return c
}

// awaitRefusal requires that the client never gets in, and is told why.
func (c *mqttClient) awaitRefusal(why string) {
	c.site.Helper()
	defer c.close()
	var linked, told bool
	c.site.await(c.robot+" is told: "+why, func() bool {
		c.locked(func() { linked, told = c.links > 0, strings.Contains(fmt.Sprint(c.failures), why) })
		return linked || told
	})
	if linked {
		c.site.Errorf("%s gets in, and is not told: %s", c.robot, why)
	}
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
		ready, idle := time.Now(), s.master.metric("process_cpu_seconds_total")
		for i := range vehicles {
			s.send(s.operator, events.Order{Robot: fmt.Sprint("v", i), Visit: slices.Repeat([]string{fmt.Sprint("away", i), fmt.Sprint("home", i)}, 3)})
		}
		time.Sleep(lasts)
		seconds := time.Since(ready).Seconds()
		b.ReportMetric((s.master.metric("process_cpu_seconds_total")-idle)/seconds, "cores")
		b.ReportMetric(float64(millimetres.Load())/1000/vehicles/seconds, "m/s")
		b.ReportMetric(ready.Sub(began).Seconds(), "s-to-start")
		if refused := floor.Refused(); len(refused) > 0 {
			b.Error(refused)
		}
	}
}
