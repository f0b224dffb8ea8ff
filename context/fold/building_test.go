package fold_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/site"
)

// Most of these tests replay what has gone wrong on sites that run Open-RMF.

const tower = `version: 1
site:
  levels:
    low: &floor {size: [9, 6], walls: [[3, 0, 3.2, 1], [3, 2, 3.2, 6], [7.5, 0, 9, 1], [7.5, 2.5, 9, 3.5], [7.5, 5, 9, 6]]}
    mid: *floor
    top: *floor
doors: {gate: {line: [3.1, 1, 3.1, 2], seconds: 2}}
lifts:
  east: {rect: [7.5, 1, 9, 2.5], levels: [low, mid], seconds: 20}
  west: {rect: [7.5, 3.5, 9, 5], levels: [low, mid, top], seconds: 20}
regions:
  store: {circle: [1, 1.5, 0.4]}
  lobby: {circle: [4.5, 5, 0.4]}
  ward: {level: mid, circle: [5, 1.5, 0.4]}
  bay: {level: mid, circle: [5, 3, 0.4]}
  roof: {level: top, circle: [5, 3, 0.4]}
robots: {a: {start: [6.5, 1.5]}, b: {start: [4.2, 1.5]}}
`

func newTower(t *testing.T) *rig {
	t.Parallel()
	r := &rig{T: t, now: time.Unix(1e9, 0), reports: map[string]events.Report{}, ledger: status.NewLedger()}
	r.configure(tower)
	r.hear(events.DoorState{Door: "gate", Mode: events.DoorClosed})
	r.hear(events.LiftState{Lift: "east", Level: "low", Door: events.DoorClosed})
	r.hear(events.LiftState{Lift: "west", Level: "low", Door: events.DoorClosed})
	r.stand("a", "low", 6.5, 1.5)
	r.stand("b", "low", 4.2, 1.5)
	r.pass(0.5)
	r.afterEach = r.compareWithLedger
	return r
}

func (r *rig) compareWithLedger() {
	words := func(s events.Status) string {
		s.Lifts = slices.Clone(s.Lifts)
		for i := range s.Lifts { // The log does not tell the order of a queue.
			s.Lifts[i].Queue = slices.Sorted(slices.Values(s.Lifts[i].Queue))
		}
		return fmt.Sprintf("%+v %v %v", s.BuildingStatus, s.Robots[0].Level, s.Robots[0].Ride)
	}
	if told, is := words(r.ledger.Status([]string{"a", "b"})), words(r.Status()); told != is {
		r.Fatalf("the log tells\n%s, and the fold has\n%s", told, is)
	}
}

func (r *rig) hear(state events.Payload) { r.apply(events.New(events.Service, r.now, state)) }

func (r *rig) stand(robot, level string, x, y float64) {
	at := site.Point{X: x, Y: y}
	r.reports[robot] = events.Report{Boot: 1, Pose: site.Pose{X: x, Y: y}, Level: level, In: r.Floor().Level(level).RegionsAt(at), Doing: events.Idle}
	r.as(robot, r.reports[robot])
}

func (r *rig) send(robot, region string) {
	r.ask(events.Order{Robot: robot, Visit: []string{region}})
	r.pass(1.5)
}

// open has the east lift stand open on a level, in the session that the fleet asks for.
func (r *rig) open(level string) {
	const lift = "east"
	r.hear(events.LiftState{Lift: lift, Level: level, Door: events.DoorOpen, Session: r.LiftRequest(lift).Session})
	r.pass(0.5)
}

// board has a ride the east lift from low, for ward.
func (r *rig) board() {
	r.send("a", "ward")
	r.open("low")
	r.stand("a", "low", 8.25, 1.75)
	r.pass(0.5)
	r.expect("a: boards lift east", "a: rides lift east to mid", "lift east is called to mid")
}

func (r *rig) mayEnter(robot string) bool {
	for _, area := range r.Brief(robot).Transition.Plan.Avoid {
		if area.Equal(site.Area{In: []string{"lift east"}}) {
			return false
		}
	}
	return true
}

// https://github.com/open-rmf/rmf_ros2/issues/389
func TestEveryEntryNeedsTheRobotsOwnSession(t *testing.T) {
	r := newTower(t)
	r.send("a", "ward")
	first := r.LiftRequest("east").Session
	r.ask(events.Cancel{Robot: "a"})
	r.pass(0.5)
	r.send("a", "ward")
	r.expect("lift east is called to low", "lift east is let go", "lift east is called to low")
	for _, session := range []string{"", "a nurse's", first} {
		r.hear(events.LiftState{Lift: "east", Level: "low", Door: events.DoorOpen, Session: session})
		if r.pass(1); r.mayEnter("a") {
			t.Fatalf("it may enter in the session %q", session)
		}
	}
	if r.open("low"); !r.mayEnter("a") || r.mayEnter("b") {
		t.Fatal("the cabin is not for a alone")
	}
	r.hear(events.LiftState{Lift: "east", Level: "low", Door: events.DoorOpen, Session: "a nurse's"})
	if r.pass(0.5); r.mayEnter("a") {
		t.Fatal("it may still enter after the session has gone")
	}
}

// https://github.com/open-rmf/rmf_ros2/issues/555
func TestARideIsFinishedWhateverBecomesOfItsOrder(t *testing.T) {
	r := newTower(t)
	r.board()
	r.ask(events.Cancel{Robot: "a"})
	r.send("a", "lobby")
	r.expect("cancelled", "to lobby is underway", "!is called to low", "!let go")
	r.open("mid")
	r.stand("a", "mid", 8.25, 1.75)
	r.pass(3)
	r.expect("a: leaves lift east on mid", "!is called to low")
	r.stand("a", "mid", 6.5, 1.5)
	r.pass(1)
	r.expect("a: is done with lift east", "from mid to low")
}

// https://github.com/open-rmf/rmf_ros2/issues/314
func TestALandingThatIsAlwaysOpenStillGetsASession(t *testing.T) {
	r := newTower(t)
	r.open("low")
	r.send("a", "ward")
	r.expect("lift east is called to low", "!boards")
	r.open("low")
	r.expect("a: boards lift east")
}

// https://github.com/open-rmf/rmf_ros2/issues/472
func TestTheChoiceOfLiftCountsItsQueue(t *testing.T) {
	r := newTower(t)
	r.send("b", "bay")
	r.expect("b: queues for lift east")
	r.ask(events.Cancel{Robot: "b"})
	r.send("a", "ward")
	r.send("b", "bay")
	r.expect("a: queues for lift east", "b: queues for lift west")
}

// https://github.com/open-rmf/rmf_ros2/pull/316
func TestARiderStaysInUntilItHasTheNewMap(t *testing.T) {
	r := newTower(t)
	r.board()
	r.open("mid")
	r.pass(10)
	r.claim("a")
	r.pass(1)
	if brief := r.Brief("a"); brief.Level != "mid" || !brief.Ride.Aboard() || brief.Grant != nil {
		t.Fatalf("before it has the map it is told %+v", brief)
	}
	r.stand("a", "mid", 8.25, 1.75)
	if brief := r.Brief("a"); brief.Ride.Aboard() || !reflect.DeepEqual(brief.Transition.Plan.Goal.In, []string{"ward"}) {
		t.Fatalf("afterwards it is told %+v", brief)
	}
}

func TestARideSurvivesSilenceAndARestart(t *testing.T) {
	r := newTower(t)
	r.board()
	delete(r.reports, "a")
	r.pass(25)
	saved, err := json.Marshal(&r.Fold)
	if err != nil {
		t.Fatal(err)
	}
	if r.Fold = (fold.Fold{}); json.Unmarshal(saved, &r.Fold) != nil {
		t.Fatal("the snapshot cannot be read")
	}
	r.open("mid")
	r.pass(1)
	r.expect("a: arrives on mid", "!not heard", "!let go")
}

func TestARecalledLiftIsLeftWhereItOpens(t *testing.T) {
	r := newTower(t)
	r.board()
	r.hear(events.Fire{On: true, By: "building"})
	r.pass(1)
	r.expect("fire alarm", "!leaves")
	r.hear(events.LiftState{Lift: "east", Level: "low", Door: events.DoorOpen, Offline: true})
	r.pass(1)
	r.expect("a: leaves lift east on low")
}

func TestAJammedLiftIsGivenUpForAnother(t *testing.T) {
	r := newTower(t)
	r.send("a", "ward")
	r.pass(40)
	r.expect("a: queues for lift east", "a: queues for lift west", "lift east does not answer")
}

func TestAJourneyChangesLifts(t *testing.T) {
	r := newTower(t)
	r.configure(strings.Replace(tower, "[low, mid, top]", "[mid, top]", 1))
	r.send("a", "roof")
	r.expect("a: queues for lift east, from low to mid")
	r.stand("a", "mid", 6.5, 1.5)
	r.pass(1)
	r.expect("a: queues for lift west, from mid to top")
}

func TestRulesDecideTheLift(t *testing.T) {
	r := newTower(t)
	text := strings.Replace(tower, "regions:\n", "regions:\n  theatre: {level: mid, rect: [7, 0.8, 9, 2.7]}\n", 1)
	r.configure(text + `rules: {guarantee: "G !at(self, theatre)"}`)
	r.send("a", "ward")
	r.expect("a: queues for lift west", "!for lift east")
	r.configure(strings.Replace(text, "2.7]", "6]", 1) + `rules: {guarantee: "G !at(self, theatre)"}`)
	r.pass(1)
	r.expect("refused")
}

func TestDispatchCountsTheRide(t *testing.T) {
	r := newTower(t)
	r.stand("b", "mid", 4, 5.5)
	r.ask(events.Order{Visit: []string{"ward"}})
	r.pass(1)
	r.expect("b: order 1 to ward is underway")
}

// setOff gives b a route through the gate.
func (r *rig) setOff() {
	r.send("b", "store")
	r.claim("b")
	r.pass(1)
	r.expect("door gate is asked to open")
}

func (r *rig) mayPass() bool {
	grant := r.Brief("b").Grant
	return grant != nil && grant.Limit > 1.1-0.171
}

func TestADoorIsDrivenThroughOnlyWhileItIsOpen(t *testing.T) {
	r := newTower(t)
	r.setOff()
	for _, mode := range []events.DoorMode{events.DoorClosed, events.DoorMoving, events.DoorOpen, events.DoorOffline} {
		r.hear(events.DoorState{Door: "gate", Mode: mode})
		if r.pass(1.5); r.mayPass() != (mode == events.DoorOpen) {
			t.Fatalf("with the door %s the grant is %+v", mode, r.Brief("b").Grant)
		}
	}
}

// https://github.com/open-rmf/rmf_ros2/issues/404
func TestAHoldOutlastsANewClaim(t *testing.T) {
	r := newTower(t)
	r.setOff()
	r.hear(events.DoorState{Door: "gate", Mode: events.DoorOpen})
	for range 5 {
		r.claim("b")
		if r.pass(0.5); !r.mayPass() {
			t.Fatal("it waits at an open door")
		}
	}
	r.expect("!may close")
}

// https://github.com/osrf/rmf_demos/issues/47
func TestNoHoldIsLeftOver(t *testing.T) {
	r := newTower(t)
	r.setOff()
	r.hear(events.DoorState{Door: "gate", Mode: events.DoorOpen})
	delete(r.reports, "b")
	r.pass(5)
	r.expect("!may close") // It may be in the doorway.
	r.ask(events.Retire{Robot: "b"})
	r.pass(3)
	r.expect("door gate may close")
}

func TestAJammedDoorIsWaitedForWithAnAlarm(t *testing.T) {
	r := newTower(t)
	r.setOff()
	r.pass(13)
	r.claim("b")
	r.pass(1)
	r.expect("door gate does not open; robots", "door gate does not open, and there is no other way")
	r.hear(events.DoorState{Door: "gate", Mode: events.DoorOpen})
	if r.pass(0.5); r.Brief("b").Grant != nil {
		t.Fatal("it is not made to claim again")
	}
	r.claim("b")
	if r.pass(0.5); !r.mayPass() {
		t.Fatal("it still waits")
	}
	r.expect("cleared: door gate")
}

// https://github.com/open-rmf/rmf/issues/658
func TestAFireAlarmIsForItsOwnLevels(t *testing.T) {
	r := newTower(t)
	if _, news := r.FireNews(events.Fire{On: true, Levels: []string{"annexe"}, By: "building"}); news {
		t.Error("another building's alarm counts")
	}
	r.stand("a", "mid", 6.5, 1.5)
	r.send("a", "bay")
	r.send("b", "lobby")
	r.hear(events.Fire{On: true, Levels: []string{"mid"}, By: "building"})
	r.pass(90)
	if a, b := r.Brief("a").Transition, r.Brief("b").Transition; !a.Plan.Park || b.Plan.Park {
		t.Fatalf("a is told %+v, and b %+v", a, b)
	}
	r.expect("fire alarm from building for mid", "!a has made no headway")
	r.ask(events.Fire{})
	r.expect("cleared: fire alarm", "a: go to bay")
}

func TestAJammedLiftThatMovesIsTriedAgain(t *testing.T) {
	r := newTower(t)
	r.send("a", "roof")
	r.pass(60)
	lift := r.Status().Lifts[slices.IndexFunc(r.Status().Lifts, func(l events.LiftStatus) bool { return l.Jammed })].Lift
	r.hear(events.LiftState{Lift: lift, Level: "low", Door: events.DoorMoving})
	r.pass(0.5)
	if slices.ContainsFunc(r.Status().Lifts, func(l events.LiftStatus) bool { return l.Lift == lift && l.Jammed }) {
		t.Errorf("%s is still taken for jammed", lift)
	}
}
