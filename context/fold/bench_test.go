//go:build unix

package fold_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/site"
)

// warehouse is 100 by 60 m, with 18 rows of racks, 200 stations, 20 chargers and 300 robots.
func warehouse() string {
	var text strings.Builder
	text.WriteString("version: 1\nsite:\n  size: [100, 60]\n  walls:\n")
	for i := range 18 {
		fmt.Fprintf(&text, "    - [%d, 10, %d, 50]\n", 6+5*i, 7+5*i)
	}
	text.WriteString("regions:\n")
	for i := range 200 {
		fmt.Fprintf(&text, "  s%d: {circle: [%d, %d, 0.4]}\n", i, 4+5*(i%20), 12+4*(i/20))
	}
	for i := range 20 {
		fmt.Fprintf(&text, "  c%d: {circle: [%d, 58, 0.4], charger: true}\n", i, 3+5*i)
	}
	text.WriteString("robots:\n")
	for i := range 300 {
		fmt.Fprintf(&text, "  r%d: {start: [%g, %d]}\n", i, 1+1.6*float64(i%60), 1+i/60)
	}
	return text.String()
}

// cpuTime is what the process has used, its garbage collector included.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkBacklog times each event while 300 robots work at 10,000 waiting orders. Robots jump to
// their stops, five at each clock event, and claim no routes, so traffic is left out.
func BenchmarkBacklog(b *testing.B) {
	f, err := fleetfile.Parse("warehouse.yaml", []byte(warehouse()))
	if err != nil {
		b.Fatal(err)
	}
	config, err := json.Marshal(f.Config)
	if err != nil {
		b.Fatal(err)
	}
	var (
		state   fold.Fold
		now     = time.Unix(1e9, 0)
		random  = rand.New(rand.NewPCG(1, 2))
		reports = map[string]events.Report{}
		sent    []events.Progress // The robots have yet to get to these stops.
		took    []time.Duration
		open    int
	)
	apply := func(source events.Source, data events.Payload) {
		began := cpuTime(b)
		derived := state.Apply(events.New(source, now, data))
		took = append(took, cpuTime(b)-began)
		for _, e := range derived {
			if p, ok := e.Data.(events.Progress); ok && p.Stage == events.Underway && p.Reason == "" {
				sent = append(sent, p)
			} else if ok && p.Stage.Final() {
				open--
			}
		}
	}
	report := func() {
		for _, robot := range f.Robots {
			apply(events.Source{Role: events.RoleRobot, Name: robot.Name}, reports[robot.Name])
		}
	}
	apply(operator, events.Configured{Fleet: config})
	for _, robot := range f.Robots {
		reports[robot.Name] = events.Report{Boot: 1, Pose: robot.Start, Power: events.Power{Percent: 30 + random.IntN(70)}}
	}
	report()
	apply(events.Service, events.Clock{}) // The first round lays out the travel map.
	took = nil
	for b.Loop() {
		for ; open < 10_000; open++ {
			apply(operator, events.Order{
				Visit:    []string{fmt.Sprint("s", random.IntN(200)), fmt.Sprint("s", random.IntN(200))},
				Priority: random.IntN(3), Deadline: float64(600 * random.IntN(6)),
			})
		}
		now = now.Add(time.Second / 5)
		apply(events.Service, events.Clock{})
		arriving := min(5, len(sent))
		for _, p := range sent[:arriving] {
			region, _ := state.Floor().Site.Region(p.Region)
			r := reports[p.Robot]
			r.Pose, r.In, r.Crossings = site.Pose{X: region.Circle.Centre.X, Y: region.Circle.Centre.Y}, []string{p.Region}, r.Crossings+1
			reports[p.Robot] = r
		}
		sent = sent[arriving:]
		report()
	}
	busy := slices.DeleteFunc(state.Status().Robots, func(r events.RobotStatus) bool { return r.Order == 0 })
	b.ReportMetric(float64(len(busy)), "robots-at-work")
	b.ReportMetric(slices.Max(took).Seconds()*1000, "cpu-ms-worst-event")
}
