package replay_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/replay"
)

func TestRunWithFaultsVerifies(t *testing.T) {
	list := eventsOf(t, faultyRun)
	ticks, boots := 0, map[string]bool{}
	for _, e := range list {
		if batch, ok := e.Data.(events.Ticks); ok {
			ticks, boots[fmt.Sprint(e.Source, batch.Boot)] = ticks+len(batch.Ticks), true
		}
	}
	if v := verify(t, list); !v.OK() || v.Ticks != ticks || v.Derived == 0 || v.Unchecked > 0 || v.OtherBuilds != nil || len(boots) < 3 {
		t.Errorf("%d ticks in %d boots: %+v", ticks, len(boots), v)
	}
}

// firstHalf is a log that was taken halfway through a run, and takes half as long to verify.
func firstHalf(t *testing.T) []events.Event {
	list := eventsOf(t, guestRun)
	return list[:len(list)/2]
}

func TestAnyEventRemovedIsFound(t *testing.T) {
	list := firstHalf(t)
	whole, removed := verify(t, list), map[events.Type]int{}
	if !whole.OK() {
		t.Fatal(whole.Differences)
	}
	for i, e := range list {
		_, isTicks := e.Data.(events.Ticks)
		last := !slices.ContainsFunc(list[i+1:], func(later events.Event) bool {
			_, ticks := later.Data.(events.Ticks)
			return ticks == isTicks
		})
		if last { // of its stream: only the file's seal can tell
			continue
		}
		if removed[e.Data.Type()]++; testing.Short() && removed[e.Data.Type()] > 1 {
			continue
		}
		v := verify(t, slices.Delete(slices.Clone(list), i, i+1))
		if v.OK() || !strings.Contains(v.Differences[0].Problem, "hole") {
			t.Errorf("without %s %d: %v", e.Data.Type(), e.Seq, v.Differences)
		}
		if !isTicks && i > 0 && (v.Ticks != whole.Ticks || len(v.Differences) != 1) {
			t.Errorf("without fact %d, %d of %d ticks are checked: %v", e.Seq, v.Ticks, whole.Ticks, v.Differences)
		}
	}
}

func nudge(by float64) func(*events.Ticks) bool {
	return func(b *events.Ticks) bool {
		b.Ticks[len(b.Ticks)-1].Decided.Command.Speed += by
		return false
	}
}

func TestAlterationsAreFound(t *testing.T) {
	for want, alter := range map[string]func([]events.Event){
		"command.speed: logged": func(l []events.Event) { change(l, nudge(1e-12)) },
		"data.limit: logged":    func(l []events.Event) { change(l, func(g *events.Grant) bool { g.Limit += 1e-9; return false }) },
		"data.dwell: logged":    func(l []events.Event) { change(l, func(o *events.Order) bool { o.Dwell++; return false }) },
		"decision at tick 0": func(l []events.Event) {
			change(l, func(b *events.Ticks) bool { b.Ticks[0].Saw.Pose.X++; return false })
		},
		"ticks 19 to 19 are missing": func(l []events.Event) {
			change(l, func(b *events.Ticks) bool { b.Ticks = b.Ticks[:19]; return false })
		},
		"last ticks are missing": func(l []events.Event) {
			change(l, func(b *events.Ticks) bool { b.Ticks = b.Ticks[:max(0, 20-b.First)]; return true })
		},
		"cannot be replayed": func(l []events.Event) { change(l, func(b *events.Ticks) bool { b.Memory = []byte("7"); return false }) },
	} {
		list := eventsOf(t, guestRun)
		alter(list)
		if got := fmt.Sprint(verify(t, list).Differences); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLostLinkAccountsForMissingTicks(t *testing.T) {
	list := firstHalf(t)
	change(list, func(b *events.Ticks) bool {
		switch b.First {
		case 20:
			b.Ticks = nil
		case 40:
			b.Lost = 20
		}
		return true
	})
	if v := verify(t, list); !v.OK() || v.Lost != 20 {
		t.Errorf("%+v", v)
	}
}

func TestAnotherBuildGetsATolerance(t *testing.T) {
	for by, ok := range map[float64]bool{replay.Tolerance / 2: true, replay.Tolerance * 2: false} {
		list := firstHalf(t)
		change(list, func(b *events.Ticks) bool { b.Build.Arch = "other"; return true })
		change(list, nudge(by))
		if v := verify(t, list); v.OK() != ok || len(v.OtherBuilds) != 1 {
			t.Errorf("off by %g: %+v", by, v)
		}
	}
}

func TestExcerptsVerifyAndCoverTheirRange(t *testing.T) {
	list := eventsOf(t, faultyRun)
	for from := 0; from <= 18; from += 2 {
		r := replay.Range{From: at(t, fmt.Sprint(from)), To: at(t, fmt.Sprint(from+3))}
		part := collect(t, replay.Excerpt(logOf(list), r))
		if _, opens := part[0].Data.(events.Snapshot); opens != (from > 0) || len(part) > len(list)*2/3 {
			t.Errorf("from %d s: %d of %d events, the first a %s", from, len(part), len(list), part[0].Data.Type())
		}
		if v := verify(t, part); !v.OK() || v.Ticks == 0 {
			t.Errorf("from %d s: %+v", from, v)
		}
		filter := replay.Filter{Range: r, Types: events.Types()}
		if got, want := timeline(t, logOf(part), filter), timeline(t, logOf(list), filter); got != want {
			t.Errorf("from %d s: the excerpt has %d lines of the range's %d", from, strings.Count(got, "\n"), strings.Count(want, "\n"))
		}
		inner := collect(t, replay.Excerpt(logOf(part), replay.Range{From: at(t, fmt.Sprint(from+2))}))
		if v := verify(t, inner); !v.OK() {
			t.Errorf("from %d s, cut again: %+v", from, v)
		}
	}
}

func TestWithFindsTheFirstDifference(t *testing.T) {
	list := eventsOf(t, guestRun)
	with := func(list []events.Event, edit func(*fleet.Config)) replay.Comparison {
		f, err := fleetfile.Load("testdata/sample.yaml")
		if err != nil {
			t.Fatal(err)
		}
		edit(&f.Config)
		changed, err := floor.New(f.Config)
		if err != nil {
			t.Fatal(err)
		}
		c, err := replay.With(logOf(list), changed)
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	lawless := func(c *fleet.Config) { c.Robots[0].Guarantee = nil }
	if c, v := with(list, func(*fleet.Config) {}), verify(t, list); c.First != nil || c.Ticks != v.Ticks || c.Derived != v.Derived {
		t.Errorf("the same fleet: %+v", c)
	}
	if d := with(list, lawless).First; d == nil || d.Type != "transition" || d.Seconds > 0.5 {
		t.Errorf("without the rule: %+v", d)
	}
	if d := with(list, func(c *fleet.Config) { c.Tuning.Horizon = 5 }).First; d == nil || d.Type != "ticks" || d.Robot != "a" {
		t.Errorf("with a short horizon: %+v", d)
	}
	part := collect(t, replay.Excerpt(logOf(list), replay.Range{From: at(t, "3")}))
	if d := with(part, lawless).First; d == nil || !strings.Contains(d.Replayed, "go to bay") {
		t.Errorf("without the rule, from a snapshot: %+v", d)
	}
}

// FuzzReplay overwrites a part of a real log, snapshot and checkpoints included.
func FuzzReplay(f *testing.F) {
	var text bytes.Buffer
	for _, e := range collect(f, replay.Excerpt(logOf(eventsOf(f, guestRun)), replay.Range{From: at(f, "4.5"), To: at(f, "4.5")})) {
		if batch, ok := e.Data.(events.Ticks); ok {
			batch.Ticks = batch.Ticks[:2]
			e.Data = batch
		}
		line, err := e.MarshalJSON()
		if err != nil {
			f.Fatal(err)
		}
		text.Write(append(line, '\n'))
	}
	values := regexp.MustCompile(`-?[0-9.]+|null|true|false|"[^"]*"|\[[^][{}]*\]|\{[^][{}]*\}`).FindAllIndex(text.Bytes(), -1)
	for i, value := range []string{"null", "-1", "1e300", "999999999999", "[]", "{}", `""`, "[null]"} {
		f.Add(uint(37*i), value)
	}
	f.Fuzz(func(t *testing.T, which uint, value string) {
		span := values[which%uint(len(values))]
		file := slices.Concat(text.Bytes()[:span[0]], []byte(value), text.Bytes()[span[1]:])
		log := func() replay.Log { return events.Read("log", bytes.NewReader(file)) }
		if v, err := replay.Verify(log()); err == nil && v.OK() {
			t.Error("a log without a seal verifies")
		}
		x, _ := replay.Why(log(), "a", replay.Moment{Since: 4500 * time.Millisecond})
		_ = x.String()
		replay.Timeline(log(), replay.Filter{Types: events.Types()})(func(replay.Entry, error) bool { return true })
		replay.Excerpt(log(), replay.Range{From: &replay.Moment{Since: 6 * time.Second}})(func(events.Event, error) bool { return true })
	})
}
