package service_test

import (
	"encoding/json"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/site"
)

const twoRobots = `
version: 1
site: {size: [6, 4]}
regions:
  home: {circle: [1, 1, 0.4]}
  far: {circle: [5, 1, 0.4], exclusive: true}
visitors: {guest: {radius: 0.2, speed: 1}}
signals: {alarm: {}}
robots:
  a: {start: [1, 1], assume: ["G F !at(guest, far)"], guarantee: ["G !(at(self, far) & at(guest, far))"]}
  b: {start: [1, 3]}
`

var (
	operator = events.Source{Role: events.RoleOperator, Name: "test"}
	robotA   = events.Source{Role: events.RoleRobot, Name: "a"}
	atHome   = events.Report{Boot: 1, Pose: site.Pose{X: 1, Y: 1}, In: []string{"home"}, Doing: events.Idle}
)

// rig is a broker, and a clock that moves when told to.
type rig struct {
	testing.TB
	server *embedded.Server
	conn   *broker.Conn // an operator's
	conns  []*broker.Conn
	floor  *floor.Floor
	now    time.Time
	stored uint64
}

func newRig(t testing.TB) *rig {
	return rigWith(t, embedded.Options{Dir: t.TempDir(), Volatile: true})
}

func rigWith(t testing.TB, options embedded.Options) *rig {
	r := &rig{TB: t, now: time.Unix(0, 0)}
	var err error
	r.server, err = embedded.Start(options)
	r.must(err)
	t.Cleanup(r.server.Stop)
	r.conn, r.floor = r.dial(operator), r.parse(twoRobots)
	return r
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) parse(text string) *floor.Floor {
	f, err := fleetfile.Parse("fleet.yaml", []byte(text))
	r.must(err)
	prepared, err := floor.New(f.Config)
	r.must(err)
	return prepared
}

func (r *rig) dial(source events.Source) *broker.Conn {
	conn, err := r.server.Dial(source)
	r.must(err)
	r.Cleanup(conn.Close)
	r.conns = append(r.conns, conn)
	return conn
}

func (r *rig) start(options service.Options) *service.Service {
	r.Helper()
	s, err := service.Start(r.Context(), r.dial(events.Service), r.now, options)
	r.must(err)
	r.Cleanup(s.Close)
	return s
}

// say appends facts.
func (r *rig) say(source events.Source, news ...events.Payload) {
	r.Helper()
	var facts []events.Event
	for _, data := range news {
		facts = append(facts, events.New(source, r.now, data))
	}
	var err error
	r.stored, err = r.conn.Append(r.Context(), facts...)
	r.must(err)
}

// beat lets a clock period pass.
func (r *rig) beat(s *service.Service) error {
	r.now = r.now.Add(service.ClockPeriod)
	r.settle()
	defer r.settle()
	return s.Step(r.Context(), r.now, r.stored)
}

// settle returns once everything that was sent has arrived.
func (r *rig) settle() {
	for _, conn := range slices.Concat(r.conns, r.conns) {
		r.must(conn.Sync())
	}
}

func (r *rig) facts() (all []events.Event) {
	for e, err := range r.conn.Read(r.Context(), broker.Facts, 1) {
		r.must(err)
		all = append(all, e)
	}
	return all
}

func (r *rig) await(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("waited in vain until %s", what)
		}
	}
}

func (r *rig) text(status events.Status) string {
	text, err := json.Marshal(status)
	r.must(err)
	return string(text)
}

func stages(facts []events.Event) (list []events.Stage) {
	for _, e := range facts {
		if progress, ok := e.Data.(events.Progress); ok {
			list = append(list, progress.Stage)
		}
	}
	return list
}
