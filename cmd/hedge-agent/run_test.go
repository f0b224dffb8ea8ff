package main

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/sim/world"
)

// TestInRealTime runs its scenes at once, however few the cores, as they mostly wait.
func TestInRealTime(t *testing.T) {
	t.Parallel()
	scenes := map[string]func(*testing.T){"signal": signalStops, "deaf": deafRobotStops, "observe": observedRobotIsAVisitor}
	if !testing.Short() {
		scenes["paper"], scenes["battery"], scenes["operator"] = paperKeepsItsRule, lowBatteryDocks, operatorStopsDocking
		scenes["three makes"], scenes["cold dock"], scenes["carried"] = threeMakesComeBackFromAPowerCut, dockedRobotComesBackFromAPowerCut, carriedRobotWaitsToBeLocated
	}
	var running sync.WaitGroup
	for name, scene := range scenes {
		running.Go(func() { t.Run(name, scene) })
	}
	running.Wait()
}

func paperKeepsItsRule(t *testing.T) {
	f := must(fleetfile.Load("../../examples/paper.yaml"))
	var visited, shared atomic.Int64 // ticks for which ru is in q1, and rc with it
	l := newLab(t, f, f, standin.Options{Namespaces: true, Skew: -time.Hour, Observe: func(w *world.World) {
		q1, _ := w.Site.Region("q1")
		if slices.ContainsFunc(w.Visitors, func(v world.Visitor) bool { return q1.Contains(v.At) }) {
			if visited.Add(1); q1.Contains(w.Robots[0].Pose.Point()) {
				shared.Add(1)
			}
		}
	}})
	stop := l.agent("rc", "--namespace", "rc", "--pack-ticks")
	l.play()
	l.await("the order is done", func() bool { return l.served(1, "rc") })
	if visited.Load() == 0 || shared.Load() > 0 {
		t.Errorf("ru was in q1 for %d ticks, and rc with it for %d", visited.Load(), shared.Load())
	}
	stop()
	l.verify()
}

const depot = `version: 1
site: {size: [5, 3]}
regions:
  charger: {circle: [0.7, 0.8, 0.45], exclusive: true}
  shelf: {circle: [3.2, 1.2, 0.3]}
  door: {circle: [1.9, 0.8, 0.3]}
robots:
  ada: {start: [1.5, 0.8, 0], dock: charger}
  bo: {start: [4.5, 2.6, 3.14]}
`

func lowBatteryDocks(t *testing.T) {
	f := parse(depot)
	l := newLab(t, f, f, standin.Options{Humble: true})
	stopAda := l.agent("ada")
	l.await("ada is idle", func() bool { return l.robot("ada").Doing == events.Idle })
	l.ask(events.Order{Visit: []string{"shelf"}})
	l.await("ada drives", func() bool { return l.Truth()["ada"].Moving.Speed > 0.1 })
	l.Charge("ada", 0.13)
	stopBo := l.agent("bo")
	l.await("bo drives", func() bool { return l.robot("bo").Doing == events.Driving || l.served(1, "bo") })
	l.await("bo has served ada's order", func() bool { return l.served(1, "bo") })
	l.await("ada charges", func() bool { return l.Truth()["ada"].Docked && l.robot("ada").Doing == events.Charging })

	// On the dock there is no transform, so a new agent has only the localiser's last estimate.
	stopAda()
	stopAda = l.agent("ada")
	l.ask(events.Order{Robot: "ada", Visit: []string{"door"}})
	time.Sleep(4 * time.Second)
	if !l.Truth()["ada"].Docked {
		t.Error("ada left the dock with a flat battery")
	}
	l.Charge("ada", 0.9)
	l.await("ada is back at work", func() bool { return l.served(2, "ada") })
	stopAda()
	stopBo()
	l.verify()
}

func operatorStopsDocking(t *testing.T) {
	f := parse(`version: 1
site: {size: [3, 3]}
regions: {charger: {circle: [1, 1, 0.9]}}
robots: {ada: {start: [1.7, 1, 0], dock: charger}}
`)
	l := newLab(t, f, f, standin.Options{})
	l.Charge("ada", 0.13)
	l.agent("ada")
	l.await("ada is docking", func() bool { return l.robot("ada").Why == "docking" })
	l.ask(events.Stop{})
	l.await("ada has stopped", func() bool { return l.robot("ada").Why == "by the operator" })
	if l.Truth()["ada"].Docked {
		t.Error("ada went on docking")
	}
	l.ask(events.Resume{})
	l.await("ada has docked", func() bool { return l.Truth()["ada"].Docked })
}

func signalStops(t *testing.T) {
	f := parse(depot)
	l := newLab(t, f, f, standin.Options{})
	stop := l.agent("ada")
	l.ask(events.Order{Robot: "ada", Visit: []string{"shelf"}})
	l.await("ada drives", func() bool { return l.Truth()["ada"].Moving.Speed > 0.2 })
	stop()
	l.await("the last command is zero", func() bool { return l.Truth()["ada"].Command == events.Command{} })
	l.verify()
}

func observedRobotIsAVisitor(t *testing.T) {
	const floor = "version: 1\nsite: {size: [4, 4]}\nregions: {hall: {rect: [2, 2, 4, 4]}}\n"
	l := newLab(t, parse(floor+"visitors: {ru: {radius: 0.17, speed: 0.3}}\nrobots: {rc: {start: [1, 1, 0]}}"),
		parse(floor+"robots: {ru: {start: [3, 3, 0]}}"), standin.Options{})
	l.agent("ru", "--observe")
	l.await("ru is sighted in the hall", func() bool { return l.sighted("ru", "hall") })
}
