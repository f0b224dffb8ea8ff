package replay_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

func timeline(t testing.TB, log replay.Log, filter replay.Filter) string {
	t.Helper()
	var text strings.Builder
	for entry, err := range replay.Timeline(log, filter) {
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&text, "%.2f %s %s: %s\n", entry.Seconds, entry.Event.Data.Type(), entry.Robot, entry.Text)
	}
	return text.String()
}

// mustMatch requires the patterns in that order.
func mustMatch(t *testing.T, text string, patterns ...string) {
	t.Helper()
	if !regexp.MustCompile(strings.Join(patterns, `(?s:.*)`)).MatchString(text) {
		t.Errorf("want %q in\n%s", patterns, text)
	}
}

func TestTimelineFilters(t *testing.T) {
	log := logOf(eventsOf(t, faultyRun))
	got := timeline(t, log, replay.Filter{Range: replay.Range{From: at(t, "1.5"), To: at(t, "1970-01-01T00:00:02.5Z")}, Robots: []string{"b"}, Types: []events.Type{"ticks"}})
	if strings.Count(got, "\n") != 21 || strings.Count(got, " ticks b: ") != 21 || !strings.HasPrefix(got, "1.50 ") {
		t.Errorf("want b's 21 ticks from 1.5 s, got\n%s", got)
	}
	if got := timeline(t, log, replay.Filter{Robots: []string{"a"}}); strings.Contains(got, " b: ") || strings.Contains(got, " report ") || !strings.Contains(got, "order a") {
		t.Errorf("want a's noteworthy events, got\n%s", got)
	}
}

func TestAnOrderIsDescribedWithEachStopsStay(t *testing.T) {
	order := events.Order{Dwell: 5, Stops: []events.OrderStop{{Visit: "store", Do: events.TaskLoad, Dwell: 2, Confirm: true}, {Visit: "ward"}}}
	_, got := replay.Describe(events.Event{Source: events.Source{Name: "ann"}, Data: order})
	if want := "ann asks for store to load (2 s and a confirmation) then ward (5 s)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTimelineReadsPastAHole(t *testing.T) {
	list := eventsOf(t, guestRun)
	clock := slices.IndexFunc(list, func(e events.Event) bool { return e.Data == events.Clock{} })
	entries, holes := 0, 0
	for _, err := range replay.Timeline(logOf(slices.Delete(slices.Clone(list), clock, clock+1)), replay.Filter{}) {
		if errors.Is(err, events.ErrDamaged) {
			holes++
		} else if err == nil {
			entries++
		}
	}
	if want := strings.Count(timeline(t, logOf(list), replay.Filter{}), "\n"); holes != 1 || entries != want {
		t.Errorf("%d holes and %d entries, want 1 and %d", holes, entries, want)
	}
}

func TestWhy(t *testing.T) {
	why := func(log replay.Log, robot, when string) string {
		x, err := replay.Why(log, robot, *at(t, when))
		if err != nil {
			return err.Error()
		}
		return x.String()
	}
	guest := logOf(eventsOf(t, guestRun))
	mustMatch(t, why(guest, "a", "2.5"), "sees +guest", `context +at\(guest, bay\); order 1`, "believes .* that guest leaves bay",
		`rule: G !\(at\(self, bay\)`, "avoid: bay", "waits .*guest", "because", "transition", "on sighted: guest is in bay", "underway", "order +sim asks for bay")
	mustMatch(t, why(replay.Excerpt(guest, replay.Range{From: at(t, "2.5")}), "a", "2.5"), "a at 2.50 s", `context +at\(guest, bay\); order 1`, "rule: G")
	mustMatch(t, why(guest, "aa", "1"), `did you mean "a"`)
	mustMatch(t, why(guest, "a", "1h"), "the log runs from 0.00 s to")

	faulty := logOf(eventsOf(t, faultyRun))
	mustMatch(t, why(faulty, "a", "4")+why(faulty, "b", "4"), "(a for b|b for a), which is driving")
	mustMatch(t, why(faulty, "a", "9"), "does +stopped .*no word from the context service", "trouble +a is not heard")
}

func TestWhyIsNotCutShortByAWrongClock(t *testing.T) {
	list := eventsOf(t, guestRun)
	order := &list[slices.IndexFunc(list, func(e events.Event) bool { return e.Data.Type() == events.Order{}.Type() })]
	order.Time = order.Time.AddDate(1, 0, 0)
	x, err := replay.Why(logOf(list), "a", *at(t, "2.5"))
	if err != nil || x.Tick == nil || x.Tick.Saw.Time != 2500 {
		t.Errorf("want the tick at 2500 ms, got %+v: %v", x.Tick, err)
	}
}

func TestWhyKeepsWhatAResumptionDoesNotLift(t *testing.T) {
	all, a := events.Stop{}, events.Stop{Robot: "a"}
	retire, loss := events.Retire{Robot: "a"}, events.Loss{First: 1}
	for _, c := range []struct {
		holds  []events.Payload
		resume string
		left   events.Payload
	}{
		{[]events.Payload{all}, "", nil},
		{[]events.Payload{all}, "a", all},
		{[]events.Payload{a}, "", a},
		{[]events.Payload{a}, "a", nil},
		{[]events.Payload{all, a}, "a", all},
		{[]events.Payload{a, all}, "a", all},
		{[]events.Payload{all, a}, "", a},
		{[]events.Payload{retire}, "", retire},
		{[]events.Payload{retire}, "a", nil},
		{[]events.Payload{loss}, "a", loss},
		{[]events.Payload{loss}, "", nil},
	} {
		operator, now := events.Source{Role: events.RoleOperator, Name: "ann"}, time.Unix(1, 0)
		list := []events.Event{events.New(events.Source{Role: events.RoleRobot, Name: "a"}, now, events.Report{})}
		for _, hold := range c.holds {
			e := events.New(operator, now, hold)
			if !e.Permitted() {
				e.Source = events.Service
			}
			list = append(list, e)
		}
		list = append(list, events.New(operator, now, events.Resume{Robot: c.resume}))
		for i := range list {
			list[i].Seq = uint64(i + 1)
		}
		x, err := replay.Why(logOf(list), "a", replay.Moment{})
		var left events.Payload
		if len(x.Causes) > 0 {
			left = x.Causes[0].Event.Data
		}
		if err != nil || len(x.Causes) > 1 || left != c.left {
			t.Errorf("after %#v and resuming %q the causes are %v: %v", c.holds, c.resume, x.Causes, err)
		}
	}
}

// BenchmarkTimeline prints the timeline of a real run repeated many times. The heap is
// sampled as it goes, and must not depend on the length.
func BenchmarkTimeline(b *testing.B) {
	list := eventsOf(b, faultyRun)
	for _, size := range []int{20_000, 200_000} {
		path := filepath.Join(b.TempDir(), "log.jsonl.gz")
		writeRepeated(b, path, list, size)
		b.Run(fmt.Sprint("timeline/", size), func(b *testing.B) {
			measure(b, size, func(each func()) {
				for entry, err := range replay.Timeline(events.SkimFile(path), replay.Filter{}) {
					if err != nil {
						b.Fatal(err)
					}
					fmt.Fprintln(io.Discard, entry.Seconds, entry.Robot, entry.Text)
					each()
				}
			})
		})
		if size < 100_000 {
			b.Run(fmt.Sprint("baseline-decode-all/", size), func(b *testing.B) {
				measure(b, size, func(each func()) {
					for _, err := range events.ReadFile(path) {
						if err != nil {
							b.Fatal(err)
						}
						each()
					}
				})
			})
		}
	}
}

func measure(b *testing.B, size int, read func(each func())) {
	var stats runtime.MemStats
	var most uint64
	calls, before := 0, cpuSeconds(b)
	for b.Loop() {
		read(func() {
			if calls++; calls%1000 == 0 {
				runtime.ReadMemStats(&stats)
				most = max(most, stats.HeapAlloc)
			}
		})
	}
	b.ReportMetric(float64(size*b.N)/b.Elapsed().Seconds(), "events/s")
	b.ReportMetric(float64(size*b.N)/(cpuSeconds(b)-before), "events/cpu-s")
	b.ReportMetric(float64(most)/1e6, "heap-MB")
}

func cpuSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

func writeRepeated(b *testing.B, path string, list []events.Event, size int) {
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	raw := make([]events.Event, len(list))
	for i, e := range list {
		line, _ := e.MarshalJSON()
		if raw[i], err = events.Peek(line); err != nil {
			b.Fatal(err)
		}
	}
	err = events.WriteLog(file, func(yield func(events.Event, error) bool) {
		last := map[bool]uint64{}
		for i := range size {
			e := raw[i%len(raw)]
			ticks := e.Data.Type() == "ticks"
			last[ticks]++
			if e.Seq = last[ticks]; !yield(e, nil) {
				return
			}
		}
	})
	if err := errors.Join(err, file.Close()); err != nil {
		b.Fatal(err)
	}
}
