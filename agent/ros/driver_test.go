package ros_test

import (
	"context"
	"math"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/site"
)

// rig is a driver on a stand-in robot, told to drive in a small circle come what may.
type rig struct {
	t          *testing.T
	room       *site.Site
	robots     *standin.Fleet
	config     ros.Config
	driver     *ros.Driver
	stopDriver func()
	hung       atomic.Bool // the node has stopped ticking
	dock       atomic.Bool
	partial    bool // its lidar does not see behind
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newRig(t *testing.T, model string, options standin.Options) *rig {
	f := must(fleetfile.Parse("fleet.yaml", []byte("version: 1\nsite: {size: [4, 3]}\nmodels: {cart: {radius: 0.2, speed: 0.5, turn: 2, acceleration: 1}}\nrobots: {r1: {start: [1.5, 1.2, 0.5], model: "+model+"}}")))
	r := &rig{t: t, partial: model == fleet.Jackal, room: must(site.New(f.Site)), robots: must(standin.New(f, options))}
	server := httptest.NewServer(r.robots)
	r.config.URL = "ws" + strings.TrimPrefix(server.URL, "http") + "/r1"
	if options.Namespaces {
		r.config.Namespace = "/r1"
	}
	r.driver = must(ros.New(r.config))
	var running sync.WaitGroup
	for _, part := range []func(context.Context){r.robots.Run, r.tick} {
		running.Go(func() { part(t.Context()) })
	}
	driving, stop := context.WithCancel(t.Context())
	var driver sync.WaitGroup
	driver.Go(func() { r.driver.Run(driving) })
	r.stopDriver = func() { stop(); driver.Wait() }
	t.Cleanup(func() { r.stopDriver(); running.Wait(); server.Close() })
	r.awaitDriving()
	return r
}

func (r *rig) tick(ctx context.Context) {
	for ; ctx.Err() == nil; time.Sleep(events.Period) {
		if !r.hung.Load() {
			r.driver.Drive(events.Command{Speed: 0.15, Turn: 0.6})
			r.driver.Dock(r.dock.Load())
		}
	}
}

func (r *rig) truth() standin.Truth { return r.robots.Truth()["r1"] }

func (r *rig) await(what string, holds func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.t.Fatalf("waited in vain for %s; the fault is %q, the truth %+v", what, r.driver.Sense().Fault, r.truth())
		}
	}
}

func (r *rig) awaitDriving() {
	r.t.Helper()
	r.await("motion", func() bool { return r.truth().Moving.Speed > 0.14 })
}

func (r *rig) awaitRest(fault string) {
	r.t.Helper()
	r.await("rest because of "+fault, func() bool { return r.restsFor(fault) })
}

func (r *rig) restsFor(fault string) bool {
	return r.truth().Moving == events.Command{} && strings.Contains(r.driver.Sense().Fault, fault)
}

// stopIsRefused requires that setting the emergency stop fails. On a busy machine it may first do so for another reason.
func (r *rig) stopIsRefused(on bool, why string) {
	r.t.Helper()
	r.await("the error "+why, func() bool {
		err := ros.EmergencyStop(r.t.Context(), r.config, on)
		if err == nil {
			r.t.Fatal("it succeeds")
		}
		return strings.Contains(err.Error(), why)
	})
}

// TestOnTheStandIn runs several scenes at once, however few the cores, as they mostly wait.
// All at once, their sweeps would overload a busy machine under the race detector.
func TestOnTheStandIn(t *testing.T) {
	t.Parallel()
	var running sync.WaitGroup
	defer running.Wait()
	stages := make(chan struct{}, 6)
	sceneOf := func(model, name string, options standin.Options, play func(*rig)) {
		running.Go(func() {
			stages <- struct{}{}
			defer func() { <-stages }()
			t.Run(name, func(t *testing.T) { play(newRig(t, model, options)) })
		})
	}
	scene := func(name string, options standin.Options, play func(*rig)) {
		sceneOf(fleet.TurtleBot4, name, options, play)
	}
	for _, model := range []string{fleet.TurtleBot3, fleet.Jackal, "cart"} {
		sceneOf(model, model, standin.Options{Namespaces: true, Exact: true}, sensesTheTruth)
	}
	sceneOf(fleet.TurtleBot3, "a base that coasts", standin.Options{}, func(r *rig) {
		r.await("motion a second after the link is cut", func() bool { // On a busy machine the last command may be a zero.
			r.robots.Afflict("r1", standin.Trouble{})
			r.awaitDriving()
			r.robots.Afflict("r1", standin.Trouble{Down: true})
			time.Sleep(time.Second)
			return r.truth().Moving.Speed > 0
		})
		r.stopDriver()
		r.robots.Afflict("r1", standin.Trouble{})
		r.await("a halt", func() bool { return ros.Halt(r.t.Context(), r.config) == nil })
		r.awaitRest("")
	})
	sceneOf(fleet.TurtleBot3, "the last zero", standin.Options{}, func(r *rig) {
		r.stopDriver()
		r.awaitRest("")
	})
	sceneOf(fleet.Jackal, "a stop button", standin.Options{}, func(r *rig) {
		r.stopIsRefused(true, "use its button")
		r.robots.Afflict("r1", standin.Trouble{Button: true})
		r.awaitRest("emergency stop")
	})
	scene("an edge that stands", standin.Options{Hazards: true}, func(r *rig) {
		r.robots.Afflict("r1", standin.Trouble{Hazard: 2})
		r.awaitRest("edge")
		if time.Sleep(4 * time.Second); r.truth().Moving != (events.Command{}) {
			r.t.Error("it drove on")
		}
	})
	scene("jazzy", standin.Options{Namespaces: true, Exact: true, Skew: time.Hour, Seed: 1}, sensesTheTruth)
	scene("humble", standin.Options{Humble: true, Exact: true, Seed: 2}, sensesTheTruth)
	scene("hung node", standin.Options{}, func(r *rig) {
		r.hung.Store(true)
		r.await("a zero command", func() bool { return r.truth().Command == events.Command{} })
	})
	stopAndGo := func(r *rig) {
		for _, on := range []bool{true, false} {
			r.await("the base's confirmation", func() bool { return ros.EmergencyStop(r.t.Context(), r.config, on) == nil })
			if on {
				r.awaitRest("emergency stop")
			}
		}
		r.awaitDriving()
	}
	scene("emergency stop", standin.Options{}, stopAndGo)
	sceneOf(fleet.TurtleBot3, "motor power", standin.Options{}, stopAndGo)
	scene("a kept message confirms nothing", standin.Options{}, func(r *rig) {
		r.robots.Afflict("r1", standin.Trouble{Quiet: "wheel_status"})
		r.stopIsRefused(false, "does not confirm")
	})
	scene("jumps", standin.Options{}, func(r *rig) {
		var off site.Point // it keeps jumping, as the pause after one jump could pass unseen on a busy machine
		r.await("rest because of a jump", func() bool {
			off.X += 0.6
			r.robots.Afflict("r1", standin.Trouble{Mislocated: off})
			return r.restsFor("jumped")
		})
		r.robots.Afflict("r1", standin.Trouble{})
		r.awaitDriving()
	})
	scene("no dock", standin.Options{}, func(r *rig) {
		r.dock.Store(true)
		r.awaitRest("docking failed")
	})
	for fault, trouble := range map[string]standin.Trouble{
		"no link":       {Down: true},
		"no odometry":   {Mute: true},
		"no lidar scan": {Quiet: "scan"},
		"localiser":     {Quiet: "tf"},
		"do not follow": {Quiet: "cmd_vel"},
		"sees nothing":  {Blind: true},
		"edge":          {Hazard: 2},
	} {
		scene(fault, standin.Options{Hazards: true}, func(r *rig) {
			r.robots.Afflict("r1", trouble)
			r.awaitRest(fault)
			r.robots.Afflict("r1", standin.Trouble{})
			r.awaitDriving()
		})
	}
}

func sensesTheTruth(r *rig) {
	time.Sleep(2 * time.Second)
	r.hung.Store(true)
	r.awaitRest("")
	r.await("a pose and a scan that fit the truth", func() bool {
		s, truth := r.driver.Sense(), r.truth().Pose
		if s.Scan == nil || s.Pose.Point().Dist(truth.Point()) > 0.04 || math.Abs(site.Wrap(s.Pose.Yaw-truth.Yaw)) > 0.03 || s.Power.Percent != 100 {
			return false
		}
		for i, centimetres := range s.Scan.Ranges {
			want := r.room.Cast(truth.Point(), site.Polar(1, truth.Yaw+float64(i)*math.Pi/90), events.ScanRange)
			if behind := i > 55 && i < 125; behind && centimetres < 0 && r.partial {
				continue
			} else if i == 90 && r.partial {
				return false
			}
			if want < 2.8 && math.Abs(float64(centimetres)/100-want) > 0.015+0.025*want {
				return false
			}
		}
		return true
	})
}
