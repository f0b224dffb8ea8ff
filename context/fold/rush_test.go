package fold_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/site"
)

var rushMap = flag.String("map", "", "a MovingAI map for BenchmarkRush, in place of its own store")

// store has 200 shelves with one-lane aisles between them, and a hall at either end.
func store() string {
	var walls []string
	for i := range 200 {
		x, y := 0.6*float64(25+i%10*11), 0.6*float64(1+i/10*3)
		walls = append(walls, fmt.Sprintf("[%.1f, %.1f, %.1f, %.1f]", x, y, x+6, y+1.2))
	}
	return "{size: [95.4, 36.6], walls: [" + strings.Join(walls, ", ") + "]}"
}

// rushFleet scatters robots over the cells of a floor, with a region for each to go to.
func rushFleet(b *testing.B, robots int) ([]byte, []*driver) {
	floor := store()
	if *rushMap != "" {
		floor = fmt.Sprintf("{map: %q, cell: 0.6}", *rushMap)
	}
	bare, err := fleetfile.Parse("rush.yaml", []byte("version: 1\nrobots: {a: {start: [0.9, 0.9]}}\nsite: "+floor))
	if err != nil {
		b.Fatal(err)
	}
	ground, _ := site.New(bare.Site)
	var cells []site.Point
	for x := 0.3; x < ground.Bounds().Max.X; x += 0.6 {
		for y := 0.3; y < ground.Bounds().Max.Y; y += 0.6 {
			if p := (site.Point{X: x, Y: y}).Round(0.1); ground.Clearance(p) > 0.25 {
				cells = append(cells, p)
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
	var regions, starts strings.Builder
	var drivers []*driver
	for i, start := range cells[:robots] {
		goal := cells[robots+i]
		fmt.Fprintf(&regions, "  r%d-goal: {circle: [%g, %g, 0.25]}\n", i, goal.X, goal.Y)
		fmt.Fprintf(&starts, "  r%d: {start: [%g, %g]}\n", i, start.X, start.Y)
		drivers = append(drivers, &driver{name: fmt.Sprint("r", i), start: start, at: start, goal: goal})
	}
	f, err := fleetfile.Parse("rush.yaml", []byte("version: 1\nsite: "+floor+"\nregions:\n"+regions.String()+"robots:\n"+starts.String()))
	if err != nil {
		b.Fatal(err)
	}
	config, _ := json.Marshal(f.Config)
	return config, drivers
}

// driver is a robot without physics, which claims what it is told to and drives its grants at 0.3 m/s.
type driver struct {
	name            string
	start, at, goal site.Point
	claim           events.Claim
	along           float64
}

func (d *driver) drive(brief events.Brief, seconds float64, say func(events.Payload)) {
	if t := brief.Transition; t != nil && (d.claim.Number == 0 || !t.Plan.Equal(d.claim.Plan)) {
		d.claim, d.along = events.Claim{Boot: 1, Number: d.claim.Number + 1, Pose: site.Pose{X: d.at.X, Y: d.at.Y}, Plan: t.Plan}, 0
		say(d.claim)
	} else if g := brief.Grant; g != nil && g.Claim == d.claim.Number {
		d.along, d.at = min(g.Limit, d.along+0.3*seconds), g.Path[0]
		for left, i := d.along-g.From, 1; left > 0 && i < len(g.Path); i++ {
			length := g.Path[i-1].Dist(g.Path[i])
			d.at, left = g.Path[i-1].Lerp(g.Path[i], min(1, left/length)), left-length
		}
	}
	report := events.Report{Boot: 1, Pose: site.Pose{X: d.at.X, Y: d.at.Y}, Claim: d.claim.Number, Along: d.along}
	if d.at.Dist(d.goal) < 0.25 {
		report.In = []string{d.name + "-goal"}
	}
	say(report)
}

// BenchmarkRush gives a whole fleet its orders at once, and times the fold through the first
// minute. It counts the CPU time of its thread where it can, so that a busy machine matters little.
func BenchmarkRush(b *testing.B) {
	const seconds, period = 60, 0.2
	for _, robots := range []int{300, 1000} {
		b.Run(fmt.Sprint(robots), func(b *testing.B) {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			for b.Loop() {
				config, drivers := rushFleet(b, robots)
				var f fold.Fold
				var slowest time.Duration
				now, seq := time.Unix(1e9, 0), uint64(1)
				f.Apply(events.New(operator, now, events.Configured{Fleet: config}))
				apply := func(from events.Source, data events.Payload) {
					e := events.New(from, now, data)
					seq++
					e.Seq = seq
					began := threadTime()
					f.Apply(e)
					slowest = max(slowest, threadTime()-began)
				}
				began := threadTime()
				for tick := range int(seconds / period) {
					now = now.Add(time.Duration(period * float64(time.Second)))
					apply(events.Service, events.Clock{})
					for i, d := range drivers {
						if (tick+i)%2 == 0 {
							d.drive(f.Brief(d.name), 2*period, func(p events.Payload) { apply(events.Source{Role: events.RoleRobot, Name: d.name}, p) })
						}
						if tick == 0 {
							apply(operator, events.Order{Robot: d.name, Visit: []string{d.name + "-goal"}, Dwell: 1})
						}
					}
				}
				b.ReportMetric(seconds/(threadTime()-began).Seconds(), "×real-time")
				b.ReportMetric(slowest.Seconds()*1000, "ms/slowest-event")
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.Sys>>20), "MB")
				b.ReportMetric(100-100*float64(len(slices.DeleteFunc(drivers, func(d *driver) bool { return d.at.Dist(d.start) > 1 })))/float64(robots), "%under-way")
				if err := f.CheckTraffic(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
