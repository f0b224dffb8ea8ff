package main

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/site"
)

// deafRobotStops has bo report to the log while its states reach nobody, and then mends that.
func deafRobotStops(t *testing.T) {
	f := parse(`version: 1
site: {size: [5, 3]}
regions: {shelf: {circle: [1.8, 0.6, 0.3]}}
robots: {ada: {start: [1, 0.6, 0]}, bo: {start: [1, 2, 0]}}
`)
	l := newLab(t, f, f, standin.Options{})
	bo := l.dial(events.Source{Role: events.RoleRobot, Name: "bo"})
	var audible atomic.Bool
	background(t, func(ctx context.Context) {
		for ; ctx.Err() == nil; time.Sleep(200 * time.Millisecond) {
			_ = bo.Post(events.New(bo.Source(), time.Now(), events.Report{Boot: 1, Pose: site.Pose{X: 1, Y: 2}, Doing: events.Idle}))
			if audible.Load() {
				_ = bo.NATS().Publish(events.Tile{}.StateSubject("bo"), []byte(`{"pose":[1,2,0]}`))
			}
		}
	})
	deaf := func() bool {
		return slices.ContainsFunc(l.status().Alarms, func(a events.Alarm) bool { return a.Kind == events.AlarmDeaf && a.Robot == "ada" })
	}
	doctor := l.dial(events.Source{Role: events.RoleRobot, Name: "ada"})
	stop := l.agent("ada")
	l.await("there is an alarm", deaf)
	l.ask(events.Order{Robot: "ada", Visit: []string{"shelf"}})
	l.await("the doctor finds it", func() bool { return examineHearing(t.Context(), doctor).Verdict == ros.Fail })
	if x := l.Truth()["ada"].Pose.X; x > 1.02 {
		t.Errorf("ada has driven to x = %v", x)
	}

	audible.Store(true)
	l.await("ada serves its order", func() bool { return l.served(1, "ada") && !deaf() })
	l.await("the doctor hears bo", func() bool {
		finding := examineHearing(t.Context(), doctor)
		return finding.Verdict == ros.Pass && strings.Contains(finding.Detail, "it hears bo")
	})
	stop()
}
