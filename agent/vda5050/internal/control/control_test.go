package control_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/standin/agv"
	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/site"
)

var shifts = flag.Int("shifts", 6, "how many seeded shifts with random faults to run")

const (
	head = `version: 1
models: {tug: {radius: 0.4, speed: 1, turn: 1.5, acceleration: 0.8}}
`
	hall = head + `site: {size: [16, 8]}
regions:
  west: {circle: [1.5, 4, 0.5]}
  east: {circle: [14, 4, 0.5]}
  north: {circle: [7, 7, 0.5]}
  belt: {circle: [4, 1.5, 0.15], heading: 1.2}
  slow: {rect: [9, 0, 11, 8], speed: 0.3}
  plug: {circle: [1.5, 6.5, 0.5], charger: true}
robots:
  a: {start: [1.5, 4, 0], model: tug, vda5050: {manufacturer: m, serial: "1", handling: {stationType: floor}}}
  b: {start: [7, 1, 1.57], model: tug, vda5050: {manufacturer: m, serial: "2", version: 3.0}}
`
	passage = head + `site: {size: [13, 6], walls: [[5, 0, 8, 2.3], [5, 3.7, 8, 6]]}
regions:
  w1: {circle: [1, 1, 0.5]}
  w2: {circle: [1, 5, 0.5]}
  e1: {circle: [12, 1, 0.5], exclusive: true}
  e2: {circle: [12, 5, 0.5]}
robots:
  a: {start: [2, 1, 0], model: tug, vda5050: {manufacturer: m, serial: "1"}}
  b: {start: [11, 3, 3], model: tug, vda5050: {manufacturer: m, serial: "2", version: 3.0}}
  c: {start: [2, 5, 0], model: tug, vda5050: {manufacturer: m, serial: "3", version: 2.1, horizon: false, legacy_actions: true}}
`
)

func TestAFreeRunIsOneOrderWithoutAHalt(t *testing.T) {
	for name, quirks := range map[string]agv.Quirks{"usual": {}, "quiet": {Quiet: true}, "few nodes": {MostNodes: 5}, "forgetful": {Forgetful: true, StaleNode: true}} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, hall, quirks)
			a := r.vehicles[0]
			r.send(a, "east")
			r.driven(a, 1)
			for last := a.Pose.X; last < 13; last = a.Pose.X {
				r.step()
				speed := (a.Pose.X - last) / events.Period.Seconds()
				if last < 8 && speed < 0.9 || last > 9 && last < 11 && speed > 0.301 || speed < 0.25 {
					t.Fatalf("it does %.2f m/s at x = %.2f", speed, last)
				}
			}
			if r.served(10); r.sent("/0,") != 1 || r.sent("cancel") != 0 {
				r.fail("the run was not one order")
			}
		})
	}
}

func TestAVehicleThatIsNotHeardKeepsItsBase(t *testing.T) {
	for name, lose := range map[string]func(*vehicle){"cut off": func(v *vehicle) { v.cut = true }, "uncontrolled": func(v *vehicle) { v.control = nil }} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, hall)
			a, b := r.vehicles[0], r.vehicles[1]
			r.send(a, "east")
			r.until(20, "a's base lies across b's way", func() bool { return a.Base()[len(a.Base())-1].X > 6.8 })
			lose(a)
			r.send(b, "north")
			r.until(40, "b has gone round", func() bool { return b.Pose.Y > 6.4 })
			if !r.alarmed(events.AlarmSilent, "a is not heard")() || len(a.Base()) > 1 {
				r.fail("a has not driven its base in silence")
			}
			if a.cut = false; a.control == nil {
				r.restart(a)
			}
			r.served(40)
		})
	}
}

func TestAVehicleThatWasNeverHeardHoldsItsStart(t *testing.T) {
	r := newRig(t, strings.Replace(hall, "[7, 1, 1.57]", "[7, 4]", 1))
	r.vehicles[1].cut = true
	r.send(r.vehicles[0], "east")
	r.served(40)
}

func TestAVehicleThatHasDrivenOnInSilenceIsHeldWhereItIs(t *testing.T) {
	r := newRig(t, hall, agv.Quirks{Quiet: true})
	a := r.vehicles[0]
	r.send(a, "east")
	r.driven(a, 2)
	a.cut = true
	r.ask(events.Cancel{Robot: "a"})
	r.pass(10)
	a.cut = false
	r.each = func() {
		if grant := r.fold.Brief("a").Grant; grant.Claim == 0 {
			r.fail(fmt.Sprint("it is held at ", grant.Path))
		}
	}
	if r.pass(5); r.fold.Brief("a").Grant.Path[0].Dist(a.Pose.Point()) > 0.11 {
		r.fail("it holds another place")
	}
}

func TestASecondControlSendsNoCommands(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.send(a, "east")
	r.driven(a, 1)
	second := *a
	r.restart(&second)
	r.each = func() {
		for _, p := range a.inbound {
			_ = second.control.Hear(p.topic, p.data, r.now.UnixMilli())
		}
		second.control.Brief(r.fold.Brief("a"), r.now.UnixMilli())
		for _, m := range second.control.Tick(r.now.UnixMilli()).Messages {
			if !bytes.Contains(m.Data, []byte("Request")) {
				t.Fatalf("it sends %s", m.Data)
			}
		}
	}
	a.delay = 1 // So the messages can be seen on their way.
	if r.served(40); !second.control.Heard() {
		t.Error("the second has not heard the vehicle")
	}
}

func TestAPauseOutlivesARestartAndAnothersIsLeftAlone(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.send(a, "east")
	r.driven(a, 2)
	r.ask(events.Stop{})
	r.pass(1.5)
	r.restart(a)
	r.stands(a, 6)
	r.ask(events.Resume{})
	r.driven(a, 1)

	a.Pause(true)
	r.until(10, "it is an alarm", r.alarmed(events.AlarmFault, "paused by somebody else"))
	r.stands(a, 5)
	r.ask(events.Stop{Robot: "a"})
	r.pass(1)
	r.ask(events.Resume{Robot: "a"})
	r.served(40)
}

func TestErrorsAndModesAreAlarms(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	a.Errors = []vda.Error{{Type: "orderError", Level: "WARNING"}, {Type: "dirtyLens", Level: "WARNING", Description: "wipe it"}}
	r.send(a, "east")
	r.until(3, "it warns", r.alarmed(events.AlarmWarning, "a warns: dirtyLens: wipe it"))
	r.driven(a, 1)
	a.Errors = []vda.Error{{Type: "motor", Level: "FATAL"}}
	r.until(5, "it has a fault", r.alarmed(events.AlarmFault, "it reports motor"))
	a.Errors = nil
	r.driven(a, 1)
	a.Switch("MANUAL")
	r.until(5, "its mode is a fault", r.alarmed(events.AlarmFault, "MANUAL"))
	a.Pose = site.Pose{X: 7, Y: 4}
	r.pass(1)
	r.send(r.vehicles[1], "north")
	r.pass(15)
	a.Switch(vda.Automatic)
	if r.served(40); len(r.fold.Status().Alarms) > 0 {
		t.Errorf("alarms are left: %v", r.fold.Status().Alarms)
	}
}

func TestAVehicleThatTakesNoOrderSaysWhy(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.each = func() {
		for i, p := range a.outward {
			if p.topic == vda.TopicOrder {
				a.outward[i].topic, a.outward[i].data = vda.TopicActions, []byte(`{"manufacturer":"m","serialNumber":"1"}`)
			}
		}
	}
	a.Errors = []vda.Error{{Type: "noRouteError", Level: "WARNING", Description: "unknown node"}}
	r.send(a, "east")
	r.until(15, "it is an alarm", r.alarmed(events.AlarmFault, "does not take its order: noRouteError: unknown node"))
	r.each = nil
	r.served(50)
}

func TestALoadIsPickedOnceAndDropped(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.ask(events.Order{Robot: "a", Stops: []events.OrderStop{{Visit: "belt", Do: events.TaskLoad}, {Visit: "west", Do: events.TaskUnload}}})
	r.until(20, "it picks", func() bool { return r.sent("to pick") > 0 })
	if math.Abs(a.Pose.Yaw-1.2) > 0.15 {
		t.Errorf("it picks while facing %.2f", a.Pose.Yaw)
	}
	r.pass(0.5)
	r.restart(a)
	r.until(20, "it has left with the load", func() bool { return a.Pose.Y > 2.5 })
	a.Jammed = true
	r.until(20, "the drop fails", r.alarmed(events.AlarmFault, "its drop has failed (the load is jammed)"))
	if r.pass(5); a.Loads != 1 || r.sent("to pick") != 1 || r.sent("to drop") != 1 || r.fold.Status().Orders[0].Stage != events.Arrived {
		r.fail(fmt.Sprint("it has ", a.Loads, " loads, or has not waited"))
	}
	a.Jammed = false
	r.ask(events.Stop{Robot: "a"})
	r.pass(1)
	r.ask(events.Resume{Robot: "a"})
	if r.served(20); a.Loads != 0 {
		t.Errorf("it ends with %d loads", a.Loads)
	}
}

func TestItChargesAndStopsChargingBeforeAnOrder(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	a.Charge, a.Endurance = 15, 5*time.Minute
	r.until(200, "it has charged", func() bool { return a.Charge > 50 })
	r.send(a, "north")
	if r.served(300); r.sent("startCharging") != 1 || r.sent("stopCharging") != 1 {
		r.fail("it was not told once to start and once to stop")
	}
}

func TestALiftTakesItToAnotherMap(t *testing.T) {
	r := newRig(t, head+`site:
  levels: {ground: {size: [9, 5]}, first: {size: [9, 5]}}
lifts:
  main: {rect: [6.5, 1.5, 8.5, 3.5], levels: [ground, first], seconds: 3}
regions:
  ward: {level: first, circle: [1.5, 1.5, 0.5]}
robots:
  a: {start: [1.5, 2.5, 0], model: tug, vda5050: {manufacturer: m, serial: "1", version: 3.0, maps: {ground: L0}}}
`)
	a, lift := r.vehicles[0], events.LiftState{Lift: "main", Level: "ground", Door: events.DoorClosed}
	r.apply(events.Service, lift)
	r.each = func() { // It is a lift that is there as soon as it is called.
		now, request := lift, r.fold.LiftRequest("main")
		if now.Session, now.Door = request.Session, events.DoorClosed; request.Session != "" {
			now.Level, now.Door = request.Level, events.DoorOpen
		}
		if now != lift {
			lift = now
			r.apply(events.Service, lift)
		}
	}
	if r.send(a, "ward"); a.Map != "L0" {
		t.Fatalf("it starts on %q", a.Map)
	}
	if r.served(60); a.Map != "first" || r.sent("initPosition") != 1 {
		r.fail("it is on " + a.Map)
	}
}

func TestAVehicleLargerThanItsModelIsNotDriven(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.pass(1)
	sheet := `{"manufacturer":"m","serialNumber":"1","physicalParameters":{"width":0.6,"length":1.4}}`
	if err := a.control.Hear(vda.TopicFactsheet, []byte(sheet), r.now.UnixMilli()); err != nil {
		t.Fatal(err)
	}
	r.send(a, "east")
	if r.stands(a, 5); !r.alarmed(events.AlarmFault, "1.4 by 0.6 m")() {
		r.fail("its size is no fault")
	}
}

func TestASkippedMessageFreesNoFloor(t *testing.T) {
	r := newRig(t, hall)
	a := r.vehicles[0]
	r.send(a, "east")
	r.driven(a, 2)
	a.cut = true
	r.pass(0.5)
	held := *r.fold.Brief("a").Grant
	const idle = `{"manufacturer":"m","serialNumber":"1","version":"2.0.0","operatingMode":"AUTOMATIC","nodeStates":[],` +
		`"agvPosition":{"x":12,"y":4,"theta":0,"mapId":"floor","positionInitialized":true}}`
	for range 60 {
		for _, bad := range []struct {
			old, new string
			want     error
		}{
			{`"1"`, `"2"`, vda.ErrForeign}, {"2.0.0", "3.0.0", vda.ErrForeign}, {`"nodeStates":[],`, "", vda.ErrMalformed},
			{"[]", "null", vda.ErrMalformed}, {`"x":12,`, "", vda.ErrMalformed}, {"12", "1e300", vda.ErrMalformed}, {"12", "NaN", vda.ErrMalformed},
			{"}}", "}", vda.ErrMalformed}, {"}}", "}}" + strings.Repeat(" ", vda.MostBytes), vda.ErrOversized},
		} {
			if err := a.control.Hear(vda.TopicState, []byte(strings.Replace(idle, bad.old, bad.new, 1)), r.now.UnixMilli()); !errors.Is(err, bad.want) {
				t.Fatalf("with %.20s for %s: %v; want %v", bad.new, bad.old, err, bad.want)
			}
		}
		r.pass(0.1)
	}
	if now := r.fold.Brief("a").Grant; now.Claim != held.Claim || now.Limit < held.Limit || now.From > held.From+0.6 || a.control.Heard() {
		t.Errorf("it held %+v, and now %+v", held, now)
	}
}

// Each seed has its own quirks, losses and mishaps. The rig judges every step, and all work must get done in the end.
func TestShiftsWithRandomFaults(t *testing.T) {
	for seed := range uint64(*shifts) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 0))
			coin := func() bool { return random.IntN(2) == 0 }
			var quirks []agv.Quirks
			for range 3 {
				quirks = append(quirks, agv.Quirks{Quiet: coin(), CancelAtNode: coin(), NoExtension: coin(), Forgetful: random.IntN(4) == 0, StaleNode: coin(), MostNodes: 8 + random.IntN(20)})
			}
			r := newRig(t, passage, quirks...)
			r.random = random
			for _, v := range r.vehicles {
				v.loss, v.delay = 0.3*random.Float64(), random.IntN(5)
			}
			for range 25 {
				v := r.vehicles[random.IntN(3)]
				switch random.IntN(8) {
				case 0:
					r.ask(events.Cancel{Robot: v.name})
				case 1:
					r.restart(v)
				case 2:
					v.cut = !v.cut
				case 3:
					r.ask(events.Stop{Robot: v.name})
					r.pass(3 * random.Float64())
					r.ask(events.Resume{Robot: v.name})
				default:
					r.send(v, []string{"w1", "w2", "e1", "e2"}[random.IntN(4)])
				}
				r.pass(5 * random.Float64())
			}
			for _, v := range r.vehicles {
				v.cut = false
			}
			r.served(600)
		})
	}
}
