package sim_test

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/sim/internal/shiftgen"
)

var (
	shifts     = flag.Uint64("shifts", 1, "how many generated shifts to run")
	firstShift = flag.Uint64("first-shift", 1, "the seed of the first")
	replays    = flag.Bool("replay", true, "record each shift's ticks and replay its log, which doubles the time")
	shrink     = flag.Bool("shrink", true, "cut a failing shift down, which takes some fifty runs")
)

func TestGeneratedShifts(t *testing.T) {
	first, count := *firstShift, *shifts
	if testing.Short() {
		first, count = 5, 1 // It has a door, a cut, a new configuration, and a death of every part.
	}
	for seed := first; seed < first+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := shiftgen.Shift(seed)
			failed := work(t, text, seed)
			if failed == nil {
				return
			}
			if *shrink {
				text = shiftgen.Shrink(text, func(shorter string) bool {
					again := work(t, shorter, seed)
					if again == nil || again.kind != failed.kind {
						return false
					}
					failed = again
					return true
				})
			}
			t.Fatalf("seed %d: %v\n# seed %[1]d\n%[3]s", seed, failed, text)
		})
	}
}

// The shifts in testdata once failed. Each begins with its seed.
func TestKeptShifts(t *testing.T) {
	if testing.Short() {
		t.Skip("they start no goroutine that a generated shift does not")
	}
	paths, err := filepath.Glob("testdata/shifts/*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatal("found no shifts", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			var seed uint64
			if err == nil {
				_, err = fmt.Sscanf(string(text), "# seed %d", &seed)
			}
			if err != nil {
				t.Fatal(err)
			}
			if failed := work(t, string(text), seed); failed != nil {
				t.Fatal(failed)
			}
		})
	}
}

// failure is the first thing that went wrong in a shift.
type failure struct {
	kind, text string
	at         float64
}

func (f *failure) String() string { return fmt.Sprintf("%s at %.2f s: %s", f.kind, f.at, f.text) }

// shift is a simulation with an operator, and the checks on it.
type shift struct {
	*sim.Sim
	fleet  *fleet.Fleet
	ledger *ledger
	told   told
	acts   []timedAct // still to come, in order
	healed float64    // By then the faults and the operator's acts are over.
	moved  float64    // It is when an order last ended.
	failed *failure
}

type timedAct struct {
	at float64
	do func()
}

// work runs a shift with credentials on, and leaves its log among the test's artifacts.
func work(t *testing.T, text string, seed uint64) *failure {
	t.Helper()
	s := &shift{}
	s.ledger = newLedger(s.fail)
	if err := s.prepare(text); err != nil {
		return &failure{kind: "bad file", text: err.Error()}
	}
	folder, err := credentials(t.TempDir(), s.fleet)
	if err == nil {
		s.Sim, err = sim.New(t.Context(), s.fleet, sim.Options{Seed: seed, Start: shiftgen.Start, Record: *replays, Broker: embedded.Options{Keys: folder}, Observe: s.read})
	}
	if err != nil {
		return &failure{kind: "no start", text: err.Error()}
	}
	defer s.Close()
	for s.failed == nil && !s.over() {
		s.step(t.Context())
	}
	if err := os.WriteFile(filepath.Join(t.ArtifactDir(), "log.jsonl.gz"), s.verify(t.Context()), 0o644); err != nil {
		t.Fatal(err)
	}
	return s.failed
}

func credentials(dir string, f *fleet.Fleet) (keys.Folder, error) {
	parts := []events.Source{events.Service, {Role: events.RoleOperator, Name: "sim"}, {Role: events.RoleTracker, Name: "sim"}, {Role: events.RoleFacility, Name: fleet.DefaultFacility}}
	for _, robot := range f.Robots {
		parts = append(parts, events.Source{Role: events.RoleRobot, Name: robot.Name})
	}
	_, err := keys.Folder(dir).Ensure(nil, parts...)
	return keys.Folder(dir), err
}

// prepare reads the fleet file, and lays out what the operator will do.
func (s *shift) prepare(text string) (err error) {
	var floors [2]*floor.Floor
	for i, version := range []string{shiftgen.Changed(text), text} {
		if s.fleet, err = fleetfile.Parse("shift.yaml", []byte(version)); err != nil {
			return err
		}
		if floors[i], err = floor.New(s.fleet.Config); err != nil {
			return err
		}
	}
	acts, err := shiftgen.Acts(text)
	for _, act := range acts {
		ask := func(data events.Payload) func() { return func() { s.Request(data) } }
		do, undo := ask(events.Stop{Robot: act.To}), ask(events.Resume{Robot: act.To})
		switch act.Do {
		case "retire":
			do = ask(events.Retire{Robot: act.To})
		case "charge":
			do = ask(events.Charge{Robot: act.To})
		case "cancel":
			do = ask(events.Cancel{Reference: act.To})
		case "apply":
			do, undo = func() { s.Apply(floors[0]) }, func() { s.Apply(floors[1]) }
		}
		if s.acts = append(s.acts, timedAct{act.At, do}); act.For > 0 {
			s.acts = append(s.acts, timedAct{act.At + act.For, undo})
		}
		s.healed = max(s.healed, act.At+act.For)
	}
	slices.SortStableFunc(s.acts, func(a, b timedAct) int { return cmp.Compare(a.at, b.at) })
	for _, fault := range s.fleet.Simulation.Faults {
		s.healed = max(s.healed, fault.At+fault.For)
	}
	return err
}

// over waits for a recurring order too, which the simulator does not. Nor does it wait out
// the duration of a shift that has been cut down to no orders and no people.
func (s *shift) over() bool {
	blank := len(s.fleet.Simulation.Orders)+len(s.fleet.Simulation.Paths) == 0 && s.World().Time() > s.healed+30
	placed := len(s.fleet.Schedules) == 0 || s.ledger.find(func(e *entry) bool { return e.recurring }) != nil
	return len(s.acts) == 0 && (s.Over() || blank) && placed && s.ledger.find(func(e *entry) bool { return !e.Stage.Final() }) == nil
}

func (s *shift) fail(kind, format string, args ...any) {
	if s.failed == nil {
		s.failed = &failure{kind, fmt.Sprintf(format, args...), s.World().Time()}
	}
}

func (s *shift) read(fact events.Event) {
	if s.told.read(fact); s.Sim == nil {
		return // It is still starting.
	}
	s.ledger.read(fact, s.World())
	if p, ok := fact.Data.(events.Progress); ok && p.Stage.Final() {
		if s.moved = s.World().Time(); p.Loaded { // Someone takes the load off.
			s.Request(events.Acknowledge{Kind: events.AlarmLoad, Robot: p.Robot, Order: p.Order})
		}
	}
}

func (s *shift) step(ctx context.Context) {
	const patience = 240 // Seconds without a fault in which some order must end.
	for ; len(s.acts) > 0 && s.acts[0].at <= s.World().Time(); s.acts = s.acts[1:] {
		s.acts[0].do()
	}
	if err := s.Step(ctx); err != nil {
		s.fail("error", "%v", err)
		return
	}
	s.ledger.watch(s.World())
	s.judge(s.Result())
	s.watchPlaces()
	status, running := s.Status()
	if running {
		s.ledger.compare(status)
	}
	if running && s.World().Ticks%10 == 0 {
		s.told.compare(status, s.World().Time())
	}
	if s.World().Time() > max(s.healed, s.moved)+patience {
		s.fail("stall", "%s", s.describe(status))
	}
}

func (s *shift) judge(result sim.Result) {
	for _, c := range result.Collisions {
		s.fail("collision", "%s with %s", c.Robot, c.With)
	}
	for _, b := range result.Broken {
		if !b.Assumption && !slices.Equal(b.By, []string{"person"}) { // Someone who walks in on a robot beats it.
			s.fail("rule broken", "%s: %s, by %v", b.Robot, b.Rule, b.By)
		}
	}
}

// watchPlaces holds robots to what regions ask of them, which the referee does not.
func (s *shift) watchPlaces() {
	const slack = 0.02 // m/s
	for _, r := range s.World().Robots {
		if r.Flat() {
			s.fail("flat battery", "%s", r.Name)
		}
		for _, region := range s.fleet.Site.Regions {
			switch {
			case s.fleet.Level(region.Level) != r.Level || !region.Contains(r.Pose.Point()):
			case region.NoGo:
				s.fail("rule broken", "%s is in %s, which is no-go", r.Name, region.Name)
			case region.Speed > 0 && math.Abs(r.Moving.Speed) > region.Speed+slack:
				s.fail("speeding", "%s does %.2f m/s in %s", r.Name, r.Moving.Speed, region.Name)
			case region.Direction != nil && r.Moving.Speed*math.Cos(r.Pose.Yaw-*region.Direction) < -slack:
				s.fail("wrong way", "%s drives against %s", r.Name, region.Name)
			}
		}
	}
}

func (s *shift) describe(status events.Status) string {
	var text strings.Builder
	for i, r := range status.Robots {
		fmt.Fprintf(&text, "\n  %s at %.2f %s, order %d: %s %s", r.Name, s.World().Robots[i].Pose, r.Level, r.Order, r.Doing, r.Why)
	}
	for _, o := range status.Orders {
		if !o.Stage.Final() {
			fmt.Fprintf(&text, "\n  order %d is %s for %s: %s", o.Order, o.Stage, o.Region, o.Reason)
		}
	}
	for _, v := range s.World().Visitors {
		fmt.Fprintf(&text, "\n  %s at %.2f %s", v.Name, v.At, v.Level)
	}
	return text.String()
}

// verify ends the run, replays its log and returns it.
func (s *shift) verify(ctx context.Context) []byte {
	var log bytes.Buffer
	err := s.Finish(ctx)
	if err == nil {
		err = s.Export(ctx, &log)
	}
	if err != nil {
		s.fail("error", "%v", err)
	}
	if s.told.difference != "" { // It is told last, so that it hides nothing worse.
		s.fail("status differs", "%s", s.told.difference)
	}
	if s.failed != nil || !*replays {
		return log.Bytes()
	}
	if v, err := replay.Verify(events.Read("log", bytes.NewReader(log.Bytes()))); err != nil || !v.OK() || v.Ticks == 0 || v.Derived == 0 {
		s.fail("replay differs", "%v, %d ticks, %d derived, differences %s", err, v.Ticks, v.Derived, v.Differences)
	}
	return log.Bytes()
}
