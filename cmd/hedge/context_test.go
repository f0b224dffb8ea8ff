package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// BenchmarkObservationToTransition times a robot's report of crossing a border, until a brief with
// the new transition is back at the robot. Broker and service are processes, with TLS and fsync,
// and nine other robots patrol. The baseline is one acknowledged write.
func BenchmarkObservationToTransition(b *testing.B) {
	const robots = 10
	d := deploy(b, robots, `"G F at(self, homeN)"`, `"G F at(self, awayN)"`)
	d.broker("data")
	d.service()
	operator, robot := d.dial("operator.cli"), d.dial("robot.r0")
	for i := 1; i < robots; i++ {
		d.robot(i)
	}
	d.awaitStatus(operator, "the others drive", func(s events.Status) bool { return s.Robots[robots-1].Doing == events.Driving })
	briefs, err := robot.NATS().SubscribeSync(events.BriefSubject("r0"))
	d.must(errors.Join(err, robot.Sync()))

	crossings := 0
	cross := func() events.Event {
		crossings++
		report := events.Report{Boot: 1, Pose: site.Pose{X: 1.5, Y: 1}, Crossings: crossings, Doing: events.Driving}
		if crossings%2 == 1 {
			report.Pose.X, report.In = 1.3, []string{"home0"}
		}
		return events.New(robot.Source(), time.Now(), report)
	}
	transition := func() {
		d.must(robot.Post(cross()))
		awaitTransition(d, briefs, crossings%2 == 1)
	}
	write := func() {
		_, err := robot.Append(b.Context(), events.New(robot.Source(), time.Now(), events.Claim{Boot: 2}))
		d.must(err)
	}
	transition()
	var transitions, writes []time.Duration
	for b.Loop() {
		transitions, writes = append(transitions, timeAfterPause(transition)), append(writes, timeAfterPause(write))
	}
	b.ReportMetric(0, "ns/op")
	for name, times := range map[string][]time.Duration{"": transitions, "write-": writes} {
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2].Seconds()*1000, name+"p50-ms")
		b.ReportMetric(times[len(times)*99/100].Seconds()*1000, name+"p99-ms")
	}
}

func timeAfterPause(do func()) time.Duration {
	time.Sleep(7 * time.Millisecond) // out of step with the robots' ticks and the service's clock
	began := time.Now()
	do()
	return time.Since(began)
}

func awaitTransition(d *deployment, briefs *nats.Subscription, inside bool) {
	for deadline := time.Now().Add(time.Minute); ; {
		msg, err := briefs.NextMsg(time.Until(deadline))
		d.must(err)
		var brief events.Brief
		d.must(json.Unmarshal(msg.Data, &brief))
		if t := brief.Transition; t != nil && strings.Contains(fmt.Sprint(t.Context), "home0") == inside {
			return
		}
	}
}

// BenchmarkLogSize runs the demo fleet of `hedge up` for twenty simulated minutes, and reports the
// log per robot-hour: on disk, and as the bounds count it.
func BenchmarkLogSize(b *testing.B) {
	const length = 20 * time.Minute
	must := (&deployment{TB: b}).must
	f, err := fleetfile.Parse("demo.yaml", examples.Demo)
	must(err)
	for b.Loop() {
		dir := b.TempDir()
		s, err := sim.New(b.Context(), f, sim.Options{Broker: embedded.Options{Dir: dir, Volatile: true}, Record: true})
		must(err)
		for range length / events.Period {
			must(s.Step(b.Context()))
		}
		must(s.Finish(b.Context()))
		report := func(bytes int64, what string) {
			b.ReportMetric(float64(bytes)/1e6/float64(len(f.Robots))/length.Hours(), what+"-MB/robot-hour")
		}
		conn, err := s.Broker().Dial(events.Source{Role: events.RoleOperator, Name: "bench"})
		must(err)
		for name, stream := range map[string]broker.Stream{"facts": broker.Facts, "ticks": broker.Ticks} {
			extent, err := conn.Extent(b.Context(), stream)
			must(err)
			report(extent.Bytes, name)
		}
		conn.Close()
		s.Close()
		var onDisk int64
		must(filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				onDisk += info.Size()
			}
			return err
		}))
		report(onDisk, "disk")
	}
}
