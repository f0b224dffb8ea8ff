package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/site"
)

// rough is about as bad as Nav2's localiser in a room, on wheels that are two ticks late.
const rough = `
  drift: {position: 0.13, heading: 0.08}
  lag: 0.1
  noise: 0.01
  latency: 0.1
`

// moment is a robot's truth and its decision in one tick.
type moment struct {
	t       float64
	truth   site.Pose
	speed   float64
	decided events.Decision
}

func (m moment) miss() float64 { return m.truth.Point().Dist(m.decided.State.Pose.Point()) }

// follow simulates a fleet, which must hold, and returns every tick of its first robot.
func follow(t *testing.T, text string, seed uint64) (story []moment) {
	t.Helper()
	var s *sim.Sim
	s = start(t, parse(t, text), sim.Options{Seed: seed, Decided: func(robot string, d events.Decision) {
		if r := s.World().Robots[0]; r.Name == robot {
			story = append(story, moment{s.World().Time(), r.Pose, r.Moving.Speed, d})
		}
	}})
	defer s.Close() // A test may run many.
	for !s.Over() {
		step(t, s)
	}
	outcome{Result: s.Result()}.mustHold(t)
	return story
}

func TestADriftingRobotPassesANarrowDoorAndKeepsOutOfTheStairs(t *testing.T) {
	stairs := site.Rect{Min: site.Point{X: 4.4, Y: 0}, Max: site.Point{X: 5.4, Y: 2.2}}
	for seed := range uint64(3) {
		story := follow(t, `
version: 1
site: {size: [7, 4], walls: [[2.5, 0, 2.62, 1.2], [2.5, 1.8, 2.62, 4]]}
regions:
  stairs: {rect: [4.4, 0, 5.4, 2.2], no_go: true}
  desk: {circle: [6.3, 1, 0.2]}
robots:
  a: {start: [1, 3, 0]}
simulation:
  duration: 60
  orders: [{visit: desk, dwell: 1}]`+rough, seed)
		for _, m := range story[20:] {
			if m.miss() > 0.04 || stairs.Distance(m.truth.Point()) < 0.17 {
				t.Fatalf("seed %d: at %g s it is at %v, and thinks that it is at %v", seed, m.t, m.truth, m.decided.State.Pose)
			}
		}
	}
}

func TestOutOfSightOfWallsARobotKeepsFurtherFromWhatItCannotSee(t *testing.T) {
	for seed := range uint64(4) {
		story := follow(t, `
version: 1
site: {size: [20, 16]}
regions:
  pit: {circle: [10, 8, 0.8], no_go: true}
  wet: {circle: [13, 8.1, 0.6]}
  far: {circle: [15, 8, 0.4]}
robots:
  a: {start: [6, 8, 0], guarantee: "G !at(self, wet)"}
simulation:
  duration: 70
  orders: [{visit: far, dwell: 1}]`+rough, seed)
		for _, m := range story {
			if gap := m.truth.Point().Dist(site.Point{X: 10, Y: 8}) - 0.8 - 0.17; gap < 0 {
				t.Fatalf("seed %d: at %g s its body is %.2f m over the pit", seed, m.t, -gap)
			}
		}
	}
}

func TestDoubtSlowsARobotBeforeASlowRegionAndNotBesideOne(t *testing.T) {
	gate := site.Rect{Min: site.Point{X: 9}, Max: site.Point{X: 10, Y: 16}}
	for _, m := range follow(t, `
version: 1
models: {cart: {radius: 0.3, speed: 1, turn: 1.5, acceleration: 1}}
site: {size: [30, 16]}
regions:
  gate: {rect: [9, 0, 10, 16], speed: 0.3}
  ward: {rect: [13, 7, 21, 16], speed: 0.1}
  far: {circle: [25, 8, 0.4]}
robots:
  a: {start: [4, 8, 0], model: cart}
simulation:
  duration: 40
  orders: [{visit: far}]`+rough, 1) {
		if gate.Contains(m.truth.Point()) && m.speed > 0.32 {
			t.Fatalf("at %v it goes %g m/s", m.truth, m.speed)
		}
	}
}

func TestLargeFastAndSmallRobotsCopeWithDrift(t *testing.T) {
	for _, body := range []string{"radius: 0.1, speed: 0.22, turn: 2.8, acceleration: 1", "radius: 0.35, speed: 2, turn: 3, acceleration: 2", "radius: 1, speed: 1, turn: 0.8, acceleration: 0.5"} {
		follow(t, fmt.Sprintf(`
version: 1
models: {odd: {%s}}
site: {size: [11, 8], walls: [[5, 0, 5.2, 2.6], [5, 5.2, 5.2, 8]]}
regions:
  east: {circle: [8.5, 2, 0.3]}
  west: {circle: [2, 2, 0.3]}
robots:
  a: {start: [2, 6, 0], model: odd}
  b: {start: [8.5, 6, 3], model: odd}
simulation:
  duration: 120
  orders: [{robot: a, visit: east, dwell: 1}, {robot: b, visit: west, dwell: 1}]`+rough, body), 1)
	}
}

const lobby = `
version: 1
site: {size: [9, 4], walls: [[3, 0, 3.4, 1], [5, 3, 5.4, 4]]}
regions:
  end: {circle: [8, 2, 0.3]}
robots:
  a: {start: [1.5, 2, 0]}
simulation:
  duration: 70
  orders: [{visit: end}]
`

func TestARobotDrivesOnByItsScansWhenItsLocaliserJumps(t *testing.T) {
	for _, m := range follow(t, lobby+"  faults: [{at: 4, mislocate: a, for: 12}]"+rough, 1)[20:] {
		if m.miss() > 0.06 {
			t.Fatalf("at %g s it is off by %.2f m", m.t, m.miss())
		}
	}
}

func TestARobotThatCannotTellWhereItIsStopsAndSaysSo(t *testing.T) {
	for fault, why := range map[string]string{"mislocate": "it cannot tell where it is", "blind": "no lidar scan"} {
		for _, m := range follow(t, lobby+"  faults: [{at: 0, for: 10, "+fault+": a}]", 2) {
			if m.t > 3 && m.t < 10 && (m.speed > 0 || !strings.HasPrefix(m.decided.Why, why)) {
				t.Fatalf("%s: at %g s it goes %g m/s and says %q", fault, m.t, m.speed, m.decided.Why)
			}
		}
	}
}

const guardedLab = `
version: 1
site: {size: [7, 4]}
regions:
  lab: {rect: [4, 0, 7, 4]}
visitors:
  nurse: {radius: 0.25, speed: 1.2}
robots:
  a: {start: [1, 1, 0], %s}
simulation:
  duration: 60
  orders: [{visit: lab, dwell: 1}]
  paths: [{visitor: nurse, points: %s}]
  faults: [{at: 2, kill: tracker, for: 20}, {at: 8, kill: context, for: 2}]
`

func TestADeadTrackerIsNotAnEmptyRoom(t *testing.T) {
	// She walks in unseen, and the service that knew of the tracker has been replaced meanwhile.
	rules := `assume: "G F !at(nurse, lab)", guarantee: "G !(at(self, lab) & at(nurse, lab))"`
	o := run(t, parse(t, fmt.Sprintf(guardedLab, rules, "[[5, 3, 3.5], [8, 6, 3.5], [18, 6, 3.5], [21, 3, 3.5]]")), sim.Options{Record: true})
	o.mustHold(t)
	o.mustVerify(t)
	var alarms []string
	for _, e := range o.facts {
		switch data := e.Data.(type) {
		case events.Alarm:
			alarms = append(alarms, fmt.Sprint(data.Kind, " ", e.Time.Unix(), " ", data.Cleared))
		case events.Breach:
			t.Errorf("a presumed visitor broke a rule: %+v", data)
		}
	}
	if want := []string{"tracker 2 false", "tracker 22 true"}; !slices.Equal(alarms, want) {
		t.Errorf("alarms %q, want %q", alarms, want)
	}
}

func TestADeadTrackerVouchesForNoEscort(t *testing.T) {
	// She is last seen in the lab, leaves unseen, and is back before the tracker is.
	rules := `assume: ["G F at(nurse, lab)", "G (at(nurse, lab) & at(self, lab) -> (at(nurse, lab) W !at(self, lab)))"], guarantee: "G (at(self, lab) -> at(nurse, lab))"`
	for _, m := range follow(t, fmt.Sprintf(guardedLab, rules, "[[0, 6, 3.5], [3, 6, 3.5], [6, 3, 3.5], [18, 3, 3.5], [21, 6, 3.5], [60, 6, 3.5]]"), 1) {
		if m.t < 22 && m.truth.X > 4 {
			t.Fatalf("it is in the lab at %g s", m.t)
		}
	}
}

func TestARoughRunReplays(t *testing.T) {
	o := run(t, parse(t, strings.Replace(lobby, "robots:", "visitors: {guest: {radius: 0.25, speed: 1.2}}\nrobots:", 1)+`
  obstacles: [[6, 1.6, 6.3, 2.2]]
  faults: [{at: 3, mislocate: a, for: 2}]
  paths: [{visitor: guest, tracked: false, points: [[3, 4.2, 0.3], [5, 4.2, 2.4], [12, 4.2, 2.4], [13, 4.2, 3.7]]}]`+rough), sim.Options{Record: true})
	o.mustHold(t)
	o.mustVerify(t)
}

func TestARobotWaitsForSomeoneWhomOnlyItsLidarSees(t *testing.T) {
	story := follow(t, strings.Replace(lobby, "robots:", "visitors: {guest: {radius: 0.25, speed: 1.2}}\nrobots:", 1)+
		"  paths: [{visitor: guest, tracked: false, points: [[5, 4.2, 0.3], [7, 4.2, 0.3], [10.4, 4.2, 3.7], [12, 4.2, 3.7]]}]"+rough, 1)
	if !slices.ContainsFunc(story, func(m moment) bool { return m.decided.Limited == "someone untracked" }) {
		t.Error("it never slowed for them")
	}
}

// doors is a floor whose wall has a door of 0.8 m near the robot, another 12 m on, and a third at the far end.
const doors = `
version: 1
models: {brisk: {radius: 0.17, speed: 0.9, turn: 2, acceleration: 1}}
site: {size: [30, 4], walls: [[0, 1.9, 2, 2.1], [2.8, 1.9, 14, 2.1], [14.8, 1.9, 28, 2.1], [28.8, 1.9, 30, 2.1]]}
regions:
  there: {circle: [5, 3, 0.2]}
visitors:
  guest: {radius: 0.25, speed: 1.2}
robots:
  a: {start: [5, 1, 3], model: brisk}
simulation:
  duration: 200
  orders: [{visit: there}]
`

func TestARobotFindsTheDoorThatIsFree(t *testing.T) {
	var sways []string
	for i := range 30 {
		sways = append(sways, fmt.Sprintf("[%d, %g, 2]", i, 2.3+0.2*float64(i%2)))
	}
	for name, c := range map[string]struct {
		scenario string
		door     float64
	}{
		"nothing in the way":   {"", 2.4},
		"slats along the door": {"obstacles: [[2, 1.9, 2.12, 2.1], [2.36, 1.98, 2.39, 2.01], [2.68, 1.9, 2.8, 2.1]]", 14.4},
		"someone who sways":    {"paths: [{visitor: guest, points: [" + strings.Join(sways, ", ") + "]}]", 14.4},
		"two who stand":        {"paths: [{visitor: guest, points: [[0, 2.4, 2], [70, 2.4, 2]]}, {visitor: guest, points: [[0, 14.4, 2], [70, 14.4, 2]]}]", 28.4},
		"every door, a while":  {"faults: [{at: 0, for: 30, block: [2, 1.9, 2.8, 2.1]}, {at: 0, for: 200, block: [14, 1.9, 28.8, 2.1]}]", 2.4},
	} {
		t.Run(name, func(t *testing.T) {
			story := follow(t, doors+"  "+c.scenario, 1)
			through := story[slices.IndexFunc(story, func(m moment) bool { return m.truth.Y > 2 })]
			if math.Abs(through.truth.X-c.door) > 0.4 {
				t.Errorf("it passed the wall at x = %.1f after %g s, want %g", through.truth.X, through.t, c.door)
			}
		})
	}
}

func TestARobotServesAPlaceBesideSomeoneWhoWaits(t *testing.T) {
	story := follow(t, strings.Replace(lobby, "robots:", "visitors: {guest: {radius: 0.3, speed: 1.2}}\nrobots:", 1)+
		"  paths: [{visitor: guest, points: [[0, 8.42, 2], [69, 8.42, 2]]}]", 1)
	if arrived := slices.IndexFunc(story, func(m moment) bool { return m.truth.Point().Dist(site.Point{X: 8, Y: 2}) < 0.3 }); story[arrived].t > 50 {
		t.Errorf("it came only after %g s", story[arrived].t)
	}
}

func TestARobotLeavesANoGoRegionThatIsLaidOverIt(t *testing.T) {
	f := parse(t, `
version: 1
site: {size: [8, 6], walls: [[2.9, 0, 3, 4]]}
regions:
  wet: {rect: [2.5, 0, 6, 5], no_go: true}
  home: {circle: [7, 5, 0.3]}
robots:
  a: {start: [7, 1, 0]}
simulation:
  duration: 60
  orders: [{at: 1, visit: home}]
`)
	s := start(t, f, sim.Options{})
	s.World().Robots[0].Pose = site.Pose{X: 3.4, Y: 1.5, Yaw: 3} // The nearest border is behind the wall.
	for !s.Over() {
		step(t, s)
	}
	outcome{Result: s.Result()}.mustHold(t)
}
