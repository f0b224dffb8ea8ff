package service_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

// BenchmarkRestart times a broker and a service from nothing to their first clock event, on a
// log of a million facts whose newest snapshot is as old as it can be. The folder is copied while
// the broker runs, so it is as kill -9 leaves it. The baseline has no snapshots.
func BenchmarkRestart(b *testing.B) {
	const facts, batch = 1_000_000, 1000
	dir := b.TempDir()
	r := rigWith(b, embedded.Options{Dir: dir, Volatile: true})
	s := r.start(service.Options{Floor: r.floor})
	reports := slices.Repeat([]events.Payload{atHome}, batch)
	for r.stored < facts {
		r.say(robotA, reports...)
		r.must(r.beat(s))
	}
	s.Close()
	saved, err := r.conn.Snapshots(b.Context())
	r.must(err)
	for r.stored < slices.Max(saved)+5*batch {
		r.say(robotA, reports...)
	}
	for _, snapshots := range []bool{true, false} {
		b.Run(fmt.Sprint("snapshots=", snapshots), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				crashed := b.TempDir()
				r.must(os.CopyFS(crashed, os.DirFS(dir)))
				if !snapshots {
					r.must(os.RemoveAll(filepath.Join(crashed, "jetstream", "HEDGE", "streams", "HEDGE_SNAPSHOTS")))
				}
				_ = exec.Command("sync").Run() // or else the first fsync would wait for the copy
				b.StartTimer()
				again := rigWith(b, embedded.Options{Dir: crashed})
				s := again.start(service.Options{})
				again.must(again.beat(s))
				b.StopTimer()
				s.Close()
				again.server.Stop()
				again.must(os.RemoveAll(crashed))
				b.StartTimer()
			}
		})
	}
}
