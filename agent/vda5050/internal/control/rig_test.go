package control_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/vda5050/internal/control"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/standin/agv"
	"github.com/hedgefleet/hedge/site"
)

// rig runs the fold, each vehicle's control and its stand-in in lockstep. After every step it
// checks that no vehicle has refused a message, that no base meets a wall, and that no two meet.
type rig struct {
	*testing.T
	floor    *floor.Floor
	fold     fold.Fold
	now      time.Time
	steps    int
	seq      uint64
	random   *rand.Rand
	vehicles []*vehicle
	log      []events.Event
	each     func() // It is called before every step, if set.
}

type vehicle struct {
	*agv.Vehicle
	name    string
	control *control.Control // nil while its process is down
	loss    float64
	delay   int // steps
	cut     bool
	inbound []posted
	outward []posted
}

type posted struct {
	topic string
	data  []byte
	due   int
}

func newRig(t *testing.T, text string, quirks ...agv.Quirks) *rig {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fleet.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := fleetfile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{T: t, now: time.Date(2030, 1, 1, 8, 0, 0, 0, time.UTC), random: rand.New(rand.NewPCG(1, 2))}
	if r.floor, err = floor.New(file.Config); err != nil {
		t.Fatal(err)
	}
	r.apply(events.Service, events.Configured{Fleet: r.floor.JSON})
	quirks = append(quirks, make([]agv.Quirks, len(file.Robots))...)
	for i, robot := range file.Robots {
		v := &vehicle{Vehicle: agv.New(file.Config, robot, quirks[i]), name: robot.Name}
		r.restart(v)
		r.vehicles = append(r.vehicles, v)
		v.Greet()
	}
	return r
}

func (r *rig) restart(v *vehicle) { v.control = control.New(r.floor, v.name, r.now.UnixNano()) }

func (r *rig) apply(source events.Source, data events.Payload) {
	e := events.New(source, r.now, data)
	r.seq++
	e.Seq = r.seq
	r.log = append(append(r.log, e), r.fold.Apply(e)...)
}

func (r *rig) ask(data events.Payload) {
	r.apply(events.Source{Role: events.RoleOperator, Name: "test"}, data)
}

func (r *rig) send(v *vehicle, regions ...string) {
	r.ask(events.Order{Robot: v.name, Visit: regions, Dwell: 1})
}

func (r *rig) post(v *vehicle, queue *[]posted, topic string, data []byte) {
	if !v.cut && r.random.Float64() >= v.loss {
		*queue = append(*queue, posted{topic, data, r.steps + v.delay})
	}
}

func (r *rig) deliver(queue *[]posted, to func(posted)) {
	for ; len(*queue) > 0 && (*queue)[0].due <= r.steps; *queue = (*queue)[1:] {
		to((*queue)[0])
	}
}

func (r *rig) step() {
	r.Helper()
	r.steps, r.now = r.steps+1, r.now.Add(events.Period)
	if r.each != nil {
		r.each()
	}
	if r.steps%4 == 0 {
		r.apply(events.Service, events.Clock{})
	}
	for _, v := range r.vehicles {
		r.deliver(&v.outward, func(p posted) { v.Receive(p.topic, p.data) })
		for _, m := range v.Step(r.now) {
			r.post(v, &v.inbound, m.Topic, m.Data)
		}
		if v.control == nil {
			v.inbound = nil
			continue
		}
		r.deliver(&v.inbound, func(p posted) {
			if err := v.control.Hear(p.topic, p.data, r.now.UnixMilli()); err != nil {
				r.Fatal(err)
			}
		})
		v.control.Brief(r.fold.Brief(v.name), r.now.UnixMilli())
		out := v.control.Tick(r.now.UnixMilli())
		for _, m := range out.Messages {
			r.post(v, &v.outward, m.Topic, m.Data)
		}
		for _, fact := range out.Facts {
			r.apply(events.Source{Role: events.RoleRobot, Name: v.name}, fact)
		}
	}
	r.check()
}

func dots(way []site.Point) []site.Point {
	all := way[:1:1]
	for i := 1; i < len(way); i++ {
		for along := 0.0; along < way[i-1].Dist(way[i]); along += 0.1 {
			all = append(all, way[i-1].Lerp(way[i], along/way[i-1].Dist(way[i])))
		}
	}
	return append(all, way[len(way)-1])
}

func (r *rig) check() {
	r.Helper()
	const radius = 0.4
	for i, v := range r.vehicles {
		if len(v.Refused) > 0 {
			r.fail(v.name + " refuses: " + v.Refused[0])
		}
		level, _ := r.floor.Config.LevelOnMap(r.floor.Config.Robots[i], v.Map)
		for _, p := range dots(v.Base()) {
			if r.floor.Level(level).Clearance(p) < radius {
				r.fail(v.name + " is released into a wall")
			}
			for _, other := range r.vehicles[:i] {
				if other.Map == v.Map && slices.ContainsFunc(dots(other.Base()), func(q site.Point) bool { return p.Dist(q) < 2*radius }) {
					r.fail(v.name + " and " + other.name + " are released onto the same floor")
				}
			}
		}
	}
}

func (r *rig) fail(why string) {
	r.Helper()
	said := r.exchanges()
	r.Fatalf("at %.2f s %s\n%+v\n%s", r.seconds(), why, r.fold.Status().Robots, strings.Join(said[max(0, len(said)-12):], "\n"))
}

func (r *rig) seconds() float64 { return float64(r.steps) * events.Period.Seconds() }

func (r *rig) exchanges() (lines []string) {
	for _, e := range r.log {
		if x, ok := e.Data.(events.Exchange); ok {
			lines = append(lines, e.Source.Name+": "+x.Summary)
		}
	}
	return lines
}

// sent counts the messages to vehicles whose summary has a text.
func (r *rig) sent(text string) (count int) {
	for _, e := range r.log {
		if x, ok := e.Data.(events.Exchange); ok && x.Sent && strings.Contains(x.Summary, text) {
			count++
		}
	}
	return count
}

func (r *rig) pass(seconds float64) {
	r.Helper()
	for range int(seconds / events.Period.Seconds()) {
		r.step()
	}
}

func (r *rig) until(seconds float64, what string, holds func() bool) {
	r.Helper()
	for end := r.seconds() + seconds; !holds(); r.step() {
		if r.seconds() > end {
			r.fail("it is still not so that " + what)
		}
	}
}

func (r *rig) served(seconds float64) {
	r.Helper()
	r.until(seconds, "all orders are served", func() bool {
		return r.steps%4 == 0 && !slices.ContainsFunc(r.fold.Status().Orders, func(o events.OrderStatus) bool { return o.Stage != events.Done && o.Stage != events.Cancelled })
	})
}

func (r *rig) driven(v *vehicle, metres float64) {
	r.Helper()
	from := v.Pose.Point()
	r.until(30, v.name+" has set off", func() bool { return v.Pose.Point().Dist(from) > metres })
}

// stands lets some seconds pass, in which the vehicle must not move.
func (r *rig) stands(v *vehicle, seconds float64) {
	r.Helper()
	from := v.Pose
	if r.pass(seconds); v.Pose != from {
		r.fail(v.name + " has moved")
	}
}

func (r *rig) alarmed(kind events.AlarmKind, text string) func() bool {
	return func() bool {
		return slices.ContainsFunc(r.fold.Status().Alarms, func(a events.Alarm) bool { return a.Kind == kind && strings.Contains(a.Text, text) })
	}
}
