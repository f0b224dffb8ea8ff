package fold_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/site"
)

const hall = `version: 1
site: {size: [8, 2]}
regions:
  dock: {rect: [0, 0, 2, 2]}
  desk: {rect: [2, 0, 4, 2]}
  porch: {rect: [4, 0, 6, 2]}
  shelf: {rect: [6, 0, 8, 2]}
visitors: {cat: {radius: 0.1, speed: 1}}
signals: {alarm: {}, beep: {by: a}}
robots:
  b: {start: [7, 1]}
  a:
    start: [1, 1]
    dock: dock
`

const chores = `    assume: ["G F ajar(door)", "G F pick(parcel, shelf) -> G F holding(parcel)", "G F !alarm", "F G !alarm"]
    guarantee: ["F goal", "G (pick(parcel, shelf) -> ajar(door) & !alarm)"]
pddl:
  domain: ../../examples/parcel-domain.pddl
  problem: ../../examples/parcel-problem.pddl
  actions: {pick: {by: a, argument: 2}, put: {by: a, argument: 2}}
`

var (
	operator = events.Source{Role: events.RoleOperator, Name: "op"}
	places   = map[string]float64{"dock": 1, "desk": 3, "porch": 5, "shelf": 7}
)

// rig feeds a fold by hand. Its robots report at every clock event, unless they are taken out of reports.
type rig struct {
	*testing.T
	fold.Fold
	now     time.Time
	reports map[string]events.Report
	log     []events.Event // as applied
	ledger  *status.Ledger // It is told all that is applied and derived, if it is set.
	said    []string       // derived, since the last expect

	afterEach func() // It is called after each event, if it is set.
}

func newRig(t *testing.T, text string) *rig {
	r := &rig{T: t, now: time.Unix(1e9, 0), reports: map[string]events.Report{}}
	r.configure(text)
	r.move("a", "dock")
	r.move("b", "shelf")
	r.pass(0.5)
	return r
}

func (r *rig) configure(text string) {
	r.Helper()
	f, err := fleetfile.Parse("test.yaml", []byte(text))
	if err != nil {
		r.Fatal(err)
	}
	data, err := json.Marshal(f.Config)
	if err != nil {
		r.Fatal(err)
	}
	r.ask(events.Configured{Fleet: data})
}

func (r *rig) apply(e events.Event) {
	e.Seq = uint64(len(r.log) + 1)
	r.log = append(r.log, e)
	r.record(e)
	for _, derived := range r.Apply(e) {
		r.record(derived)
		robot, text := replay.Describe(derived)
		r.said = append(r.said, robot+": "+text)
	}
	if err := r.CheckTraffic(); err != nil {
		r.Fatalf("after event %d: %v", e.Seq, err)
	}
	if r.afterEach != nil {
		r.afterEach()
	}
}

func (r *rig) record(e events.Event) {
	if r.ledger != nil {
		r.ledger.Apply(status.Fact{ID: e.ID, Source: e.Source.Name, Data: e.Data})
	}
}

func (r *rig) ask(data events.Payload) { r.apply(events.New(operator, r.now, data)) }

func (r *rig) as(robot string, data events.Payload) {
	r.apply(events.New(events.Source{Role: events.RoleRobot, Name: robot}, r.now, data))
}

func (r *rig) move(robot, region string) {
	report := r.reports[robot]
	report.Boot, report.Pose, report.In = 1, site.Pose{X: places[region], Y: map[string]float64{"a": 0.5, "b": 1.5}[robot]}, []string{region}
	report.Crossings++
	r.reports[robot] = report
	r.as(robot, report)
}

func (r *rig) charge(robot string, percent int) {
	report := r.reports[robot]
	report.Power.Percent = percent
	r.reports[robot] = report
	r.as(robot, report)
}

func (r *rig) fail(robot, fault string) {
	report := r.reports[robot]
	report.Fault = fault
	r.reports[robot] = report
	r.as(robot, report)
}

// claim has a robot ask for a route for its present plan.
func (r *rig) claim(robot string) {
	r.as(robot, events.Claim{Boot: 1, Number: int64(len(r.log)), Pose: r.reports[robot].Pose, Level: r.reports[robot].Level, Plan: r.Brief(robot).Transition.Plan})
}

func (r *rig) pass(seconds float64) {
	for range int(seconds * 2) {
		r.now = r.now.Add(time.Second / 2)
		r.apply(events.New(events.Service, r.now, events.Clock{}))
		for _, robot := range []string{"a", "b"} {
			if report, heard := r.reports[robot]; heard {
				r.as(robot, report)
			}
		}
	}
}

// expect checks what has been derived since its last call: each text in turn or, after a !, nowhere.
func (r *rig) expect(texts ...string) {
	r.Helper()
	rest := r.said
	for _, text := range texts {
		text, absent := strings.CutPrefix(text, "!")
		has := func(line string) bool { return strings.Contains(line, text) }
		i := slices.IndexFunc(rest, has)
		if absent && slices.ContainsFunc(r.said, has) || !absent && i < 0 {
			r.Fatalf("%q should be said: %t; got\n%s", text, !absent, strings.Join(r.said, "\n"))
		}
		rest = rest[i+1:]
	}
	r.said = nil
}
