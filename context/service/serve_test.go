package service_test

import (
	"bytes"
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

type served struct {
	vitals atomic.Pointer[service.Vitals]
	stop   func()
}

// serve runs a service in real time, and waits until it is active or standing by.
func (r *rig) serve(f *floor.Floor) *served {
	ctx, cancel := context.WithCancel(r.Context())
	var running sync.WaitGroup
	s, conn := &served{stop: func() { cancel(); running.Wait() }}, r.dial(events.Service)
	running.Go(func() {
		if err := service.Serve(ctx, conn, service.Options{Floor: f}, func(v service.Vitals) { s.vitals.Store(&v) }); err != nil {
			r.Error(err)
		}
	})
	r.Cleanup(s.stop)
	r.await("it is up", func() bool { v := s.vitals.Load(); return v != nil && v.Trouble == nil })
	return s
}

func (s *served) active() bool { return s.vitals.Load().Active }

func TestAStandbyTakesOverFromAServiceThatHangs(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	hung := r.start(service.Options{Floor: r.floor}) // it listens, and is never stepped
	r.say(operator, events.Stop{})
	standby := r.serve(nil)
	r.await("the standby is active", standby.active)
	if !standby.vitals.Load().Status.Stopped {
		t.Error("it missed a fact")
	}
	if r.beat(hung) == nil {
		t.Error("the service that hung goes on")
	}
}

func TestOnlyNewsInTheFleetFileIsPutInForce(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	applied := r.parse(strings.Replace(twoRobots, "[6, 4]", "[7, 4]", 1))
	edited := r.parse(strings.Replace(twoRobots, "[6, 4]", "[8, 4]", 1))
	expect := func(when string, s *served, want *floor.Floor) {
		t.Helper()
		r.await("a service is active", s.active)
		var inForce events.Configured
		for _, e := range r.facts() {
			if configured, ok := e.Data.(events.Configured); ok {
				inForce = configured
			}
		}
		if !bytes.Equal(inForce.Fleet, want.JSON) {
			t.Errorf("%s: in force is %.60s", when, inForce.Fleet)
		}
	}
	first := r.serve(r.floor)
	standby := r.serve(edited)
	r.say(operator, events.Configured{Fleet: applied.JSON})
	first.stop()
	expect("after a takeover", standby, applied)
	standby.stop()
	restarted := r.serve(r.floor)
	expect("after a restart with the same file", restarted, applied)
	restarted.stop()
	expect("after a restart with a changed file", r.serve(edited), edited)
}
