package dashboard

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/replay"
)

// patrols is a fleet whose robots, in rows of ten, each go to and fro for ever.
func patrols(robots int) string {
	var regions, fleet strings.Builder
	for i := range robots {
		x, y := 1+1.5*float64(i%10), 1+4*float64(i/10)
		fmt.Fprintf(&regions, "  s%d: {circle: [%g, %g, 0.3]}\n  n%[1]d: {circle: [%[2]g, %[4]g, 0.3]}\n", i, x, y, y+3)
		fmt.Fprintf(&fleet, "  r%d: {start: [%g, %g, 1.57], guarantee: [\"G F at(self, s%[1]d)\", \"G F at(self, n%[1]d)\"]}\n", i, x, y+0.1*float64(i%20))
	}
	return fmt.Sprintf("version: 1\nsite: {size: [16, %d]}\nregions:\n%srobots:\n%ssimulation: {duration: 30}\n", 1+4*((robots+9)/10), &regions, &fleet)
}

// BenchmarkSeek asks for random moments of an hour of ten robots: half a minute, 120 times over.
func BenchmarkSeek(b *testing.B) {
	log, r := record(b, patrols(10), nil), NewRecording(replay.Describe)
	before := heap()
	check(b, r.Read(b.Context(), func(yield func(events.Event, error) bool) {
		for shift := time.Duration(0); shift < time.Hour; shift += 30 * time.Second {
			for _, e := range log {
				if !yield(later(e, shift), nil) {
					return
				}
			}
		}
	}))
	held, handler, random := heap()-before, r.Handler(Access{}), rand.New(rand.NewPCG(1, 2))
	var worst time.Duration
	for b.Loop() {
		began := time.Now()
		if got := call(handler, "GET", fmt.Sprint("/api/frame?robot=r3&t=", 3600*random.Float64()), nil, "Accept-Encoding", "gzip"); got.Code != http.StatusOK {
			b.Fatal(got.Body)
		}
		worst = max(worst, time.Since(began))
	}
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
	b.ReportMetric(held/1e6, "MB-held")
}

func heap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func later(e events.Event, shift time.Duration) events.Event {
	e.Time = e.Time.Add(shift)
	if batch, ok := e.Data.(events.Ticks); ok {
		batch.Ticks = slices.Clone(batch.Ticks)
		for i := range batch.Ticks {
			batch.Ticks[i].Saw.Time += shift.Milliseconds()
		}
		e.Data = batch
	}
	return e
}

// BenchmarkPage watches a live fleet in Chromium, for a second an operation. The simulation
// runs on the same machine.
func BenchmarkPage(b *testing.B) {
	for _, robots := range []int{10, 100} {
		b.Run(fmt.Sprint(robots, "robots"), func(b *testing.B) {
			page := browser.Open(b, serve(b, runLive(b, patrols(robots), events.Period).Handler(Access{})).URL)
			page.Shows("#why", "driving")
			browser.Evaluate[bool](page, `(performance.clearResourceTimings(), performance.setResourceTimingBufferSize(1e6), true)`)
			drawn, used := browser.Evaluate[float64](page, "floor.drawn"), page.CPUSeconds()
			for b.Loop() {
				time.Sleep(time.Second)
			}
			seconds := b.Elapsed().Seconds()
			drawn, used = browser.Evaluate[float64](page, "floor.drawn")-drawn, page.CPUSeconds()-used
			b.ReportMetric(drawn/seconds, "frames/s")
			b.ReportMetric(1000*used/drawn, "cpu-ms/frame")
			b.ReportMetric(browser.Evaluate[float64](page, `performance.getEntriesByType("resource").reduce((sum, r) => sum + r.transferSize, 0)`)/1000/seconds, "kB/s")
		})
	}
}
