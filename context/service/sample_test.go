package service_test

import (
	"archive/zip"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

var sample = flag.String("sample", "", "write a sample of a broker's folder to this zip file")

// Each sample is a broker's folder or a backup as a release left it, with its oldest facts dropped behind a
// snapshot. Every later release must open it. A release that changes what is stored adds one
//
//	go test ./context/service -run TestWriteSample -sample testdata/store-N.zip
//
// and changes none.
func TestStoresOfEveryReleaseOpen(t *testing.T) {
	paths, _ := filepath.Glob("testdata/store-*.zip")
	backups, _ := filepath.Glob("testdata/store-*.backup")
	if len(paths) == 0 || len(backups) == 0 {
		t.Fatal("there are no samples")
	}
	for _, path := range append(paths, backups...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			dir := t.TempDir()
			if filepath.Ext(path) == ".zip" {
				archive, err := zip.OpenReader(path)
				if err == nil {
					err = errors.Join(os.CopyFS(dir, archive), archive.Close())
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			r := rigWith(t, embedded.Options{Dir: dir, Volatile: true})
			if filepath.Ext(path) == ".backup" {
				_, err := r.conn.Restore(t.Context(), events.ReadFile(path), broker.Storage{})
				r.must(err)
			}
			if snapshot, _, err := r.conn.Oldest(t.Context()); snapshot == nil {
				t.Fatalf("the log begins without a snapshot: %v", err)
			}
			s := r.start(service.Options{})
			status := s.Status()
			a := status.Robots[0]
			if a.Order != 1 || a.Grant == nil || a.Transition == nil || !slices.Equal(a.In, atHome.In) ||
				len(status.Orders) != 2 || !status.Stopped || !slices.Equal(status.Signals, []string{"alarm"}) || status.Skipped > 0 {
				t.Fatalf("it opens as %s", r.text(status))
			}

			r.say(operator, events.Resume{})
			r.say(robotA, events.Report{Boot: 1, Pose: site.Pose{X: 5, Y: 1}, In: []string{"far"}, Crossings: 2})
			r.must(r.beat(s))
			if !slices.Contains(stages(r.facts()), events.Done) {
				t.Errorf("order 1 does not end: %s", r.text(s.Status()))
			}
		})
	}
}

func TestWriteSample(t *testing.T) {
	dir := t.TempDir()
	r := rigWith(t, embedded.Options{Dir: dir})
	var f fold.Fold
	s := r.start(service.Options{Floor: r.floor, Observe: func(e events.Event) { f.Apply(e) }})
	r.say(robotA, atHome)
	r.say(operator, events.Order{Robot: "a", Visit: []string{"far"}}, events.Switch{Signal: "alarm", On: true})
	r.must(r.beat(s))
	r.say(robotA, events.Claim{Boot: 1, Number: 1, Pose: atHome.Pose, Plan: f.Brief("a").Transition.Plan})
	r.must(errors.Join(r.beat(s), r.beat(s)))
	state, err := f.MarshalJSON()
	r.must(err)
	r.must(r.conn.SaveSnapshot(t.Context(), events.New(events.Service, r.now, events.Snapshot{After: s.Status().Seq, Build: events.ThisBuild(), Fold: state})))
	r.must(r.beat(s))
	r.must(r.conn.Trim(t.Context(), 1))
	r.say(operator, events.Order{Robot: "b", Visit: []string{"home"}}, events.Stop{}) // that no service has read
	if first := r.facts()[0]; first.Seq == 1 {
		t.Fatal("no facts were dropped")
	}
	_, err = r.conn.Append(t.Context(), events.New(robotA, r.now, events.Ticks{Boot: 1, Memory: []byte("{}"), Ticks: make([]events.Tick, 20)}))
	r.must(err)
	if *sample != "" {
		file, err := os.Create(strings.TrimSuffix(*sample, ".zip") + ".backup")
		r.must(err)
		r.must(errors.Join(events.WriteLog(file, r.conn.Backup(t.Context())), file.Close()))
	}
	s.Close()
	r.server.Stop()
	if *sample != "" {
		file, err := os.Create(*sample)
		r.must(err)
		archive := zip.NewWriter(file)
		r.must(errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), file.Close()))
	}
}
