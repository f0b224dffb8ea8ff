package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/site"
)

// testPatience is how long a test waits for what takes seconds on an idle machine.
const testPatience = 3 * time.Minute

// deployment is a fleet whose brokers and services are real processes, with TLS and credentials.
// Robot rN starts in region homeN, a metre and a half from awayN.
type deployment struct {
	testing.TB
	dir, url string
}

// deploy writes the fleet file and its keys. The guarantees are each robot's, with N for its number.
func deploy(t testing.TB, robots int, guarantees ...string) *deployment {
	d := &deployment{TB: t, dir: t.TempDir()}
	var regions, starts strings.Builder
	for i := range robots {
		fmt.Fprintf(&regions, "  home%d: {circle: [1, %d, 0.4]}\n  away%[1]d: {circle: [2.5, %[2]d, 0.4]}\n", i, 2*i+1)
		fmt.Fprintf(&starts, "  r%d: {start: [1, %d], guarantee: [%s]}\n", i, 2*i+1, strings.ReplaceAll(strings.Join(guarantees, ","), "N", fmt.Sprint(i)))
	}
	text := fmt.Sprintf("version: 1\nsite: {size: [4, %d]}\nvisitors: {guest: {radius: 0.2, speed: 1}}\nregions:\n%srobots:\n%s", 2*robots, &regions, &starts)
	d.must(os.WriteFile(filepath.Join(d.dir, "fleet.yaml"), []byte(text), 0o600))
	d.run("keys", "fleet.yaml")
	return d
}

func (d *deployment) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *deployment) command(args ...string) *exec.Cmd {
	cmd := exec.Command("hedge", args...) // TestMain has put it on the PATH
	cmd.Dir, cmd.Stderr = d.dir, d.Output()
	if _, timed := d.TB.(*testing.B); timed {
		cmd.Stderr = nil
	}
	return cmd
}

func (d *deployment) run(args ...string) {
	d.Helper()
	d.must(d.command(args...).Run())
}

func (d *deployment) address() string { return need.Address(d) }

// part is a long-running process.
type part struct {
	d       *deployment
	args    []string
	metrics string
	cmd     *exec.Cmd
}

func (d *deployment) part(args ...string) *part {
	p := &part{d: d, args: args, metrics: d.address()}
	p.start()
	d.Cleanup(p.kill)
	return p
}

func (p *part) start() {
	p.cmd = p.d.command(append(p.args, "--metrics", p.metrics)...)
	p.d.must(p.cmd.Start())
}

// kill is kill -9.
func (p *part) kill() {
	_ = p.cmd.Process.Kill() // it may be dead already
	_ = p.cmd.Wait()
}

// metric is the value of one of the part's metrics, or NaN if it does not say.
func (p *part) metric(name string) float64 {
	value := math.NaN()
	if response, err := (&http.Client{Timeout: 5 * time.Second}).Get("http://" + p.metrics + "/metrics"); err == nil {
		defer response.Body.Close()
		text, _ := io.ReadAll(response.Body)
		_, rest, _ := strings.Cut(string(text), "\n"+name+" ")
		_, _ = fmt.Sscan(rest, &value)
	}
	return value
}

func (d *deployment) broker(name string, args ...string) *part {
	listen := d.address()
	d.url = strings.TrimPrefix(d.url+",nats://"+listen, ",")
	return d.part(append([]string{"broker", "--data", name, "--listen", listen, "--keys", "keys"}, args...)...)
}

func (d *deployment) service() *part {
	return d.part("context", "fleet.yaml", "--broker", d.url, "--credential", "keys/context.service.cred")
}

func (d *deployment) credential(identity string) broker.Credential {
	credential, err := broker.LoadCredential(filepath.Join(d.dir, "keys", identity+".cred"))
	d.must(err)
	return credential
}

func (d *deployment) dial(identity string) (conn *broker.Conn) {
	d.Helper()
	credential := d.credential(identity)
	d.await(identity+" connects", func() bool {
		conn, _ = broker.Dial(d.url, credential.Source(), credential.Options()...)
		return conn != nil
	})
	d.Cleanup(conn.Close)
	return conn
}

func (d *deployment) await(what string, holds func() bool) {
	d.Helper()
	for deadline := time.Now().Add(testPatience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("waited in vain until %s", what)
		}
	}
}

func (d *deployment) awaitStatus(conn *broker.Conn, what string, holds func(events.Status) bool) {
	d.Helper()
	d.await(what, func() bool {
		asking, cancel := context.WithTimeout(d.Context(), time.Second)
		defer cancel()
		status, err := conn.Status(asking)
		return err == nil && holds(status)
	})
}

// send sends a request until it is acknowledged.
func (d *deployment) send(conn *broker.Conn, request events.Payload) uuid.UUID {
	d.Helper()
	e := events.New(conn.Source(), time.Now(), request)
	d.await("a request is acknowledged", func() bool {
		sending, cancel := context.WithTimeout(d.Context(), time.Second)
		defer cancel()
		_, err := conn.Append(sending, e)
		return err == nil
	})
	return e.ID
}

func (d *deployment) order(conn *broker.Conn, robot int, region string) uuid.UUID {
	d.Helper()
	return d.send(conn, events.Order{Robot: fmt.Sprint("r", robot), Visit: []string{fmt.Sprint(region, robot)}})
}

// robot runs a real agent on a body that does as it is told.
func (d *deployment) robot(i int) {
	name := fmt.Sprint("r", i)
	conn := d.dial("robot." + name)
	n := node.New(name, &obedient{pose: site.Pose{X: 1, Y: float64(2*i + 1)}}, node.Options{Boot: 1, Record: true})
	var running sync.WaitGroup
	running.Go(func() {
		if err := n.Run(d.Context(), conn, slog.New(slog.DiscardHandler), nil); err != nil && !errors.Is(err, context.Canceled) {
			d.Error(err)
		}
	})
	d.Cleanup(running.Wait)
}

type obedient struct {
	pose   site.Pose
	moving events.Command
}

func (o *obedient) Sense() node.Senses {
	return node.Senses{Pose: o.pose, Located: true, Moving: o.moving, Scan: &events.Scan{Ranges: make([]int, 180)}}
}

func (o *obedient) Drive(c events.Command) {
	dt := events.Period.Seconds()
	o.moving = c
	o.pose = site.Pose{X: o.pose.X + c.Speed*dt*math.Cos(o.pose.Yaw), Y: o.pose.Y + c.Speed*dt*math.Sin(o.pose.Yaw), Yaw: o.pose.Yaw + c.Turn*dt}
}
