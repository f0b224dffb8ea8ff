package service_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

var (
	damages    = flag.Int("damages", 60, "how many places of a store to damage")
	damageSeed = flag.Uint64("damage-seed", 1, "chooses those places")
)

// history gives a log a past: orders, a trimmed head, snapshots, and last a request that no service has read.
func (r *rig) history() {
	var f fold.Fold
	s := r.start(service.Options{Floor: r.floor, Observe: func(e events.Event) { f.Apply(e) }})
	for round := range 3 {
		r.say(operator, events.Order{Robot: "b", Visit: []string{"far"}, Priority: round}, events.Switch{Signal: "alarm", On: round%2 == 0})
		for range 4 {
			r.say(robotA, atHome)
			r.must(r.beat(s))
		}
		if round < 2 {
			state, err := f.MarshalJSON()
			r.must(err)
			r.must(r.conn.SaveSnapshot(r.Context(), events.New(events.Service, r.now, events.Snapshot{After: s.Status().Seq, Fold: state})))
		}
		if round == 0 {
			r.must(errors.Join(r.beat(s), r.conn.Trim(r.Context(), 1)))
		}
	}
	s.Close()
	r.say(operator, events.Stop{Robot: "b"})
}

// spoil changes, cuts or removes bytes at one place of a store, and says how. Half of the places are
// chosen by file and half by byte, so that both the small files and the large get their share.
func spoil(dir string, random *rand.Rand) (string, error) {
	var files []string
	var sizes []int
	total := 0
	err := filepath.WalkDir(filepath.Join(dir, "jetstream"), func(path string, entry fs.DirEntry, err error) error {
		if info, _ := os.Stat(path); err == nil && !entry.IsDir() && info.Size() > 0 {
			files, sizes, total = append(files, path), append(sizes, int(info.Size())), total+int(info.Size())
		}
		return err
	})
	if err != nil {
		return "", err
	}
	i := random.IntN(len(files))
	if random.IntN(2) == 0 {
		i = 0
		for at := random.IntN(total); at >= sizes[i]; i++ {
			at -= sizes[i]
		}
	}
	data, err := os.ReadFile(files[i])
	if err != nil {
		return "", err
	}
	at, name := random.IntN(len(data)), strings.TrimPrefix(files[i], dir)
	switch way := random.IntN(10); {
	case way < 4:
		data[at] ^= byte(1 + random.IntN(255))
		return fmt.Sprintf("byte %d of %s changed", at, name), os.WriteFile(files[i], data, 0o600)
	case way < 7:
		return fmt.Sprintf("%s cut at %d", name, at), os.WriteFile(files[i], data[:at], 0o600)
	case way < 9:
		end := min(len(data), at+1+random.IntN(600))
		return fmt.Sprintf("bytes %d to %d of %s removed", at, end, name), os.WriteFile(files[i], slices.Delete(data, at, end), 0o600)
	}
	return name + " removed", os.Remove(files[i])
}

// recovery starts a fleet on a store. A robot speaks before the service does, and so takes the numbers of any facts that are cut off.
func recovery(t *testing.T, dir string, from *rig) (_ events.Status, err error) {
	server, err := embedded.Start(embedded.Options{Dir: dir, Volatile: true})
	if err != nil {
		return events.Status{}, err
	}
	defer server.Stop()
	conn, err := server.Dial(events.Service)
	if err != nil {
		return events.Status{}, err
	}
	defer conn.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var reports []events.Event
	for range 60 {
		reports = append(reports, events.New(robotA, from.now, atHome))
	}
	_, _ = conn.Append(ctx, reports...) // The stream may not have opened.
	s, err := service.Start(ctx, conn, from.now, service.Options{Floor: from.floor})
	if err != nil {
		return events.Status{}, err
	}
	defer s.Close()
	err = s.Step(ctx, from.now, 0)
	status := s.Status()
	status.Seq = 0
	return status, err
}

func TestDamageIsNeverSilent(t *testing.T) {
	t.Parallel()
	stopped, crashed := t.TempDir(), t.TempDir()
	r := rigWith(t, embedded.Options{Dir: stopped})
	r.history()
	r.await("the last request is marked", func() bool {
		marks, _ := os.ReadFile(filepath.Join(stopped, "jetstream/HEDGE/streams/HEDGE_MARKS/msgs/1.blk"))
		return strings.Contains(string(marks), `"type":"stop"`)
	})
	r.must(os.CopyFS(crashed, os.DirFS(stopped))) // It is as kill -9 leaves it.
	r.server.Stop()

	scratch := t.TempDir()
	attempt := func(i int, damaged bool) (deed string, status events.Status, err error) {
		dir := filepath.Join(scratch, fmt.Sprint(i, damaged))
		defer os.RemoveAll(dir)
		if err = os.CopyFS(dir, os.DirFS([]string{stopped, crashed}[i%2])); err == nil && damaged {
			deed, err = spoil(dir, rand.New(rand.NewPCG(*damageSeed, uint64(i))))
		}
		if err == nil {
			status, err = recovery(t, dir, r)
		}
		return deed, status, err
	}
	_, whole, err := attempt(0, false)
	if r.must(err); whole.Stopped || len(whole.Orders) != 3 || whole.Robots[1].Doing == events.Idle {
		t.Fatalf("the undamaged store opens as %s", r.text(whole))
	}
	var (
		running  sync.WaitGroup
		mu       sync.Mutex
		outcomes = map[string]int{}
	)
	const workers = 8 // They mostly wait.
	for worker := range workers {
		running.Go(func() {
			for i := worker; i < *damages; i += workers {
				deed, status, err := attempt(i, true)
				outcome := "whole"
				switch {
				case err != nil:
					t.Errorf("place %d, %s: the fleet does not start: %v", i, deed, err)
				case status.Stopped && slices.ContainsFunc(status.Alarms, func(a events.Alarm) bool { return a.Kind == events.AlarmLoss }):
					outcome = "stopped"
				case r.text(status) != r.text(whole):
					t.Errorf("place %d, %s: in silence the fleet is\n%s\nwant\n%s", i, deed, r.text(status), r.text(whole))
				}
				mu.Lock()
				outcomes[outcome]++
				mu.Unlock()
			}
		})
	}
	running.Wait()
	if t.Log(outcomes); outcomes["whole"] == 0 || outcomes["stopped"] == 0 {
		t.Error("the damage is too gentle or too harsh to show anything")
	}
}

func TestABackupRestoresTheFleetStopped(t *testing.T) {
	r := newRig(t)
	r.history()
	_, err := r.conn.NATS().RequestWithContext(t.Context(), "hedge.fact.robot.a.report", []byte("junk"))
	r.must(err)
	running := r.start(service.Options{})
	r.must(r.beat(running))
	path := filepath.Join(t.TempDir(), "backup")
	file, err := os.Create(path)
	r.must(err)
	r.must(errors.Join(events.WriteLog(file, r.conn.Backup(t.Context())), file.Close()))

	again := newRig(t)
	again.now = r.now
	interrupted := func(yield func(events.Event, error) bool) {
		for e, err := range events.ReadFile(path) {
			if e.Seq == running.Status().Seq {
				err = errors.New("interrupted")
			}
			if !yield(e, err) {
				return
			}
		}
	}
	if _, err := again.conn.Restore(t.Context(), interrupted, broker.Storage{}); err == nil {
		t.Fatal("an interrupted restore succeeds")
	}
	if _, err := service.Start(t.Context(), again.dial(events.Service), r.now, service.Options{Floor: r.floor}); err == nil {
		t.Fatal("a service starts on half a log")
	}
	_, err = again.conn.Restore(t.Context(), events.ReadFile(path), broker.Storage{})
	r.must(err)
	if _, err := again.conn.Restore(t.Context(), events.ReadFile(path), broker.Storage{}); err == nil {
		t.Error("a restore overwrites a log")
	}
	was, is := r.facts(), again.facts()
	if len(is) != len(was)+1 || !slices.EqualFunc(was, is[:len(was)], func(a, b events.Event) bool {
		return fmt.Sprint(a.Seq, a.ID, a.Source, a.Time) == fmt.Sprint(b.Seq, b.ID, b.Source, b.Time)
	}) {
		t.Errorf("%d facts came back as %d, or differ", len(was), len(is))
	}
	if past, err := again.conn.Configurations(t.Context()); err != nil || len(past) != 1 {
		t.Errorf("%d configurations came back: %v", len(past), err)
	}
	s := again.start(service.Options{})
	if status := s.Status(); !status.Stopped || !strings.Contains(r.text(status), "restored from a backup") {
		t.Fatalf("it starts as %s", r.text(status))
	}
	again.say(operator, events.Resume{})
	r.must(errors.Join(again.beat(s), r.beat(running)))
	r.say(operator, events.Stop{}, events.Resume{})
	r.must(errors.Join(again.beat(s), r.beat(running)))
	got, want := s.Status(), running.Status()
	if got.Seq = want.Seq; r.text(got) != r.text(want) {
		t.Errorf("got %s\nwant %s", r.text(got), r.text(want))
	}
}
