package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
)

func mustRun(b *testing.B, args ...string) {
	var complaints strings.Builder
	if code := run(b.Context(), args, console{Out: io.Discard, Err: &complaints}); code > 1 || strings.Contains(complaints.String(), "warning") {
		b.Fatal(complaints.String())
	}
}

// busyHalfMinute records ten robots that cross a room among pillars, all driving all the time.
func busyHalfMinute(b *testing.B) string {
	var walls, regions, robots, orders strings.Builder
	for i := range 10 {
		y := 0.8 + 0.9*float64(i)
		fmt.Fprintf(&walls, "[%d, %.2f, %d.2, %.2f], ", 3+i%3*3, y+0.4, 3+i%3*3, y+0.5)
		fmt.Fprintf(&regions, "g%d: {circle: [%d, %.2f, 0.3]}, ", i, 12-i%2*11, y)
		fmt.Fprintf(&robots, "r%d: {start: [%d, %.2f]}, ", i, 1+i%2*11, y)
		fmt.Fprintf(&orders, "{robot: r%d, visit: g%d}, ", i, i)
	}
	fleet, log := filepath.Join(b.TempDir(), "fleet.yaml"), filepath.Join(b.TempDir(), "run.jsonl.gz")
	text := fmt.Sprintf("version: 1\nsite: {size: [13, 10], walls: [%s]}\nregions: {%s}\nrobots: {%s}\nsimulation: {duration: 30, noise: 0.005, orders: [%s]}\n",
		&walls, &regions, &robots, &orders)
	if err := os.WriteFile(fleet, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
	mustRun(b, "sim", fleet, "--log", log)
	return log
}

// repeated makes a long log of a half-minute one, by playing it again and again.
func repeated(b *testing.B, log string, minutes int) string {
	path := filepath.Join(b.TempDir(), "long.jsonl.gz")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	last := map[bool]uint64{}
	err = events.WriteLog(file, func(yield func(events.Event, error) bool) {
		for round := range 2 * minutes {
			for e, err := range events.SkimFile(log) {
				if round > 0 && e.Data.Type() == (events.Configured{}).Type() {
					continue
				}
				ticks := e.Data.Type() == events.Ticks{}.Type()
				last[ticks]++
				if e.Seq, e.Time = last[ticks], e.Time.Add(time.Duration(round)*30*time.Second); !yield(e, err) {
					return
				}
			}
		}
	})
	if err != nil {
		b.Fatal(err)
	}
	return path
}

// The live heap should be the same for the short log and the long.
func BenchmarkAnswers(b *testing.B) {
	short := busyHalfMinute(b)
	for _, c := range []struct {
		name    string
		minutes int
	}{{"report", 6}, {"report", 60}, {"mcap", 1}, {"mcap", 10}} {
		b.Run(fmt.Sprintf("%s/minutes=%d", c.name, c.minutes), func(b *testing.B) {
			log := repeated(b, short, c.minutes)
			args := []string{"report", log, "--html", filepath.Join(b.TempDir(), "report.html")}
			if c.name == "mcap" {
				args = []string{"export", filepath.Join(b.TempDir(), "run.mcap"), "--log", log}
			}
			stop := watchHeap()
			for b.Loop() {
				mustRun(b, args...)
			}
			b.ReportMetric(stop()/1e6, "MB-live")
		})
	}
}

// watchHeap returns a function that gives the most that a collection has found live since.
func watchHeap() (stop func() float64) {
	runtime.GC()
	var watching sync.WaitGroup
	done, most := make(chan struct{}), uint64(0)
	watching.Go(func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for ticks := time.Tick(10 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case <-ticks:
				metrics.Read(live)
				most = max(most, live[0].Value.Uint64())
			}
		}
	})
	return func() float64 {
		close(done)
		watching.Wait()
		return float64(most)
	}
}
