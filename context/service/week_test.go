package service_test

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

var weekPace = flag.Duration("week-pace", 500*time.Millisecond, "the simulated time between the week's clock events; more than 500ms skips some")

// BenchmarkWeek runs a service through seven simulated days under a small bound, and reports
// after each the heap of the whole process, broker included, and the store on disk. A scripted robot
// claims a route and serves an order every twenty clock events, and restarts every thousand orders.
func BenchmarkWeek(b *testing.B) {
	for b.Loop() {
		dir := b.TempDir()
		r := rigWith(b, embedded.Options{Dir: dir, Volatile: true})
		done, plan := 0, events.Plan{}
		s := r.start(service.Options{Floor: r.floor, Storage: broker.Storage{FactBytes: 16 << 20}, Observe: func(e events.Event) {
			switch data := e.Data.(type) {
			case events.Progress:
				if data.Stage == events.Done {
					done++
				}
			case events.Transition:
				plan = data.Plan
			}
		}})
		places := []events.Report{atHome, {Pose: site.Pose{X: 5, Y: 1}, In: []string{"far"}, Doing: events.Idle}}
		for beat, day := 0, 1; day <= 7; beat++ {
			trip := beat / 20
			here := places[trip%2]
			here.Boot, here.Crossings = int64(1+trip/1000), trip%1000
			switch beat % 20 {
			case 0, 4, 8, 12, 16:
				r.say(robotA, here)
			case 9:
				r.say(operator, events.Order{Robot: "a", Visit: places[(trip+1)%2].In})
			case 11:
				r.say(robotA, events.Claim{Boot: here.Boot, Number: int64(beat), Pose: here.Pose, Plan: plan})
			}
			r.now = r.now.Add(*weekPace)
			r.must(s.Step(b.Context(), r.now, r.stored))
			if r.now.Unix() >= int64(day)*24*3600 {
				b.Logf("day %d: %d facts, %d orders done; heap %.1f MB, store %.1f MB", day, s.Status().Seq, done, heapMB(), folderMB(dir))
				day++
			}
		}
		b.ReportMetric(heapMB(), "heap-MB")
		b.ReportMetric(folderMB(dir), "store-MB")
	}
}

func heapMB() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the pools.
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc) / 1e6
}

func folderMB(dir string) (total float64) {
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { // Files come and go meanwhile.
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			total += float64(info.Size()) / 1e6
		}
		return nil
	})
	return total
}
