package sense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/sim/world"
	"github.com/hedgefleet/hedge/site"
)

func box(x0, y0, x1, y1 float64) site.Rect {
	return site.Rect{Min: site.Point{X: x0, Y: y0}, Max: site.Point{X: x1, Y: y1}}
}

// rig is one robot in a simulated world, with the map that it has of that.
type rig struct {
	*world.World
	robot *world.Robot
	chart *site.Site
	Locator
}

func newRig(t testing.TB, layout site.Layout, start site.Pose, scenario fleet.Simulation, seed uint64) *rig {
	t.Helper()
	f := &fleet.Fleet{Simulation: scenario}
	f.Site, f.Robots = layout, []fleet.Robot{{Name: "a", Model: fleet.TurtleBot4, Start: start}}
	f.Visitors = []fleet.Visitor{{Name: "guest", Radius: 0.25, Speed: 2}}
	w, err := world.New(f)
	if err != nil {
		t.Fatal(err)
	}
	chart, err := site.New(layout)
	if err != nil {
		t.Fatal(err)
	}
	w.Seed(seed)
	return &rig{World: w, robot: w.Robots[0], chart: chart}
}

func (r *rig) scan() events.Scan {
	scan := events.Scan{Ranges: make([]int, 180)}
	for i, metres := range r.Sweep(r.robot, r.robot.Pose, len(scan.Ranges), space.ProfileOf(r.robot.Body).SenseRange) {
		if !math.IsInf(metres, 1) {
			scan.Ranges[i] = int(math.Round(100 * r.robot.Ranged(metres)))
		}
	}
	return scan
}

// tick drives for one tick and locates the robot, with a scan every third time.
func (r *rig) tick(c events.Command) {
	f := Fix{Said: r.robot.Localised(), Moved: r.robot.Odometry(), Seconds: events.Period.Seconds()}
	if r.Ticks%3 == 0 {
		f.Scan = new(r.scan())
	}
	r.Update(r.chart, f)
	r.robot.Drive(c)
}

func (r *rig) miss() float64 {
	pose, _ := r.Best()
	return pose.Point().Dist(r.robot.Pose.Point())
}

var (
	nav2     = fleet.Drift{Position: 0.12, Heading: 0.08}
	circling = events.Command{Speed: 0.28, Turn: 0.2}
	office   = site.Layout{Size: &site.Point{X: 7, Y: 6}, Walls: []site.Rect{box(0, 4.9, 3, 5), box(5.5, 0, 5.6, 2)}}
)

func TestTheLocatorBeatsItsLocaliserAndKnowsByHowMuch(t *testing.T) {
	for name, c := range map[string]struct {
		layout    site.Layout
		start     site.Pose
		furniture []site.Rect
		drive     events.Command
		within    float64 // It is the error in metres that it may exceed one time in twenty.
	}{
		"office":    {office, site.Pose{X: 3, Y: 1.2}, nil, circling, 0.02},
		"furnished": {office, site.Pose{X: 3, Y: 1.2}, []site.Rect{box(1, 0, 3.5, 0.15), box(0, 1, 0.4, 3), box(5, 3, 5.5, 4)}, circling, 0.03},
		"corridor":  {site.Layout{Size: &site.Point{X: 40, Y: 2}}, site.Pose{X: 5, Y: 1}, nil, events.Command{Speed: 0.3}, 0.12},
		"open":      {site.Layout{Size: &site.Point{X: 40, Y: 40}}, site.Pose{X: 5, Y: 20}, nil, events.Command{Speed: 0.3}, 0.13},
	} {
		var misses, raw []float64
		beyondDoubt, lost := 0, 0
		for seed := range uint64(12) {
			for r := newRig(t, c.layout, c.start, fleet.Simulation{Drift: nav2, Obstacles: c.furniture}, seed); r.Time() < 60; r.Step() {
				if r.tick(c.drive); r.Time() < 5 {
					continue
				}
				misses, raw = append(misses, r.miss()), append(raw, r.robot.Localised().Point().Dist(r.robot.Pose.Point()))
				if _, doubt := r.Best(); r.miss() > doubt+0.02 { // The filter's least margin is on top of the doubt.
					beyondDoubt++
				}
				if r.Pace() < 1 {
					lost++
				}
			}
		}
		slices.Sort(misses)
		slices.Sort(raw)
		rare, share := len(misses)*19/20, float64(beyondDoubt)/float64(len(misses))
		t.Logf("%s: %.3f m against the localiser's %.3f; beyond its doubt %.1f%% of the time", name, misses[rare], raw[rare], 100*share)
		if misses[rare] > c.within || share > 0.08 || lost > len(misses)/100 {
			t.Errorf("%s: want %.3f m and 8%%; it slowed in %d ticks", name, c.within, lost)
		}
	}
}

func TestAnExactLocaliserIsTakenAtItsWord(t *testing.T) {
	for r := newRig(t, office, site.Pose{X: 3, Y: 1.2}, fleet.Simulation{}, 0); r.Time() < 40; r.Step() {
		r.tick(circling)
		if pose, doubt := r.Best(); pose != r.robot.Pose || doubt != 0 {
			t.Fatalf("at %g s it is at %v, give or take %g, and truly at %v", r.Time(), pose, doubt, r.robot.Pose)
		}
	}
}

func TestTheLocatorRecovers(t *testing.T) {
	for name, by := range map[string]site.Point{"shoved": {X: 0.12, Y: -0.1}, "carried": {X: -1, Y: 1.5}} {
		r := newRig(t, office, site.Pose{X: 2, Y: 1.5}, fleet.Simulation{Drift: nav2}, 1)
		for ; r.Time() < 8; r.Step() {
			if r.Ticks == 100 {
				r.robot.Pose.X, r.robot.Pose.Y = r.robot.Pose.X+by.X, r.robot.Pose.Y+by.Y
			}
			r.tick(events.Command{})
		}
		if r.miss() > 0.02 || r.Lost() != "" {
			t.Errorf("%s, it is off by %.3f m and says %q", name, r.miss(), r.Lost())
		}
	}
}

func TestAJumpOfABlindRobotWaitsForTheNextScan(t *testing.T) {
	for _, carried := range []bool{false, true} {
		r := newRig(t, office, site.Pose{X: 2, Y: 1.5}, fleet.Simulation{}, 1)
		r.tick(events.Command{})
		said := site.Pose{X: 1.2, Y: 2.2}
		if carried {
			r.robot.Pose = said
		}
		r.Update(r.chart, Fix{Said: said, Seconds: 0.05, Blind: true})
		docked := r.Locator
		docked.Update(r.chart, Fix{Said: said, Seconds: 0.05, Blind: true, Docked: true})
		if r.Estimate.X < 1.9 || docked.Estimate.X > 1.3 {
			t.Errorf("unseen, it has itself at %v, and on a dock at %v", r.Estimate, docked.Estimate)
		}
		r.Update(r.chart, Fix{Said: said, Seconds: 0.05, Scan: new(r.scan())})
		if r.miss() > 0.02 {
			t.Errorf("carried: %t; it is off by %.3f m", carried, r.miss())
		}
	}
}

func TestALateTickDoesNotCarryTheEstimateAhead(t *testing.T) {
	var p Position
	var l Locator
	said, moving := site.Pose{X: 5, Y: 5}, events.Command{Speed: 0.3}
	for tick := range 40 {
		seconds := 0.05
		if said.X += moving.Speed * seconds; tick == 39 {
			seconds = 0.6
		}
		p.Smooth(Indoors, said, moving, seconds)
		l.Update(floor(t), Fix{Said: p.Said, Moved: moving, Seconds: seconds})
	}
	if pose, _ := l.Best(); math.Abs(pose.X-said.X) > 0.03 {
		t.Errorf("it has itself %.2f m ahead", pose.X-said.X)
	}
}

func TestAWrongFirstPoseIsMostlyNoticed(t *testing.T) {
	const tries = 100
	noticed, random := 0, rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(tries) {
		start := site.Pose{X: 1.3 + 3*random.Float64(), Y: 1.3 + 2*random.Float64(), Yaw: 6 * random.Float64()}
		r := newRig(t, office, start, fleet.Simulation{Faults: []fleet.Fault{{For: 9, Mislocate: "a"}}}, seed)
		for r.Proven = true; r.Time() < 3; r.Step() { // It is as on a map that a lidar made.
			r.tick(events.Command{})
		}
		if r.Lost() != "" {
			noticed++
		}
	}
	if t.Logf("%d of %d", noticed, tries); noticed < 80 {
		t.Error("too few were noticed")
	}
}

func TestAFloorThatEndsAtALineOfTapeIsNoFault(t *testing.T) {
	r := newRig(t, site.Layout{Size: &site.Point{X: 5, Y: 5}}, site.Pose{X: 2, Y: 2}, fleet.Simulation{}, 0)
	r.chart, _ = site.New(site.Layout{Size: &site.Point{X: 4, Y: 4}})
	for r.robot.Pose = (site.Pose{X: 3.2, Y: 3.2}); r.Time() < 5; r.Step() {
		if r.tick(events.Command{}); r.Pace() < 1 || r.miss() > 0 {
			t.Fatalf("it goes at %g of its speed, and is off by %g m", r.Pace(), r.miss())
		}
	}
}

func TestALocaliserThatOwnsUpSlowsAndStopsARobotOnOpenFloor(t *testing.T) {
	for deviation, want := range map[float64]string{0.05: "full", 0.5: "slow", 2: "lost"} {
		var l Locator
		for range 20 {
			l.Update(floor(t), Fix{Said: site.Pose{X: 5, Y: 5}, Deviation: deviation, Seconds: 0.05, Scan: &events.Scan{Ranges: make([]int, 180)}})
		}
		got := "full"
		if l.Lost() != "" {
			got = "lost"
		} else if l.Pace() < 1 {
			got = "slow"
		}
		if got != want {
			t.Errorf("with %g m it is %s, want %s", deviation, got, want)
		}
	}
}

func TestLagIsFoundOut(t *testing.T) {
	for _, want := range []float64{0, 0.1, 0.35} {
		var lag Lag
		for r := newRig(t, office, site.Pose{X: 2, Y: 2}, fleet.Simulation{Drift: nav2, Lag: want}, 1); r.Time() < 3; {
			c := events.Command{Speed: 0.15 * (1 - math.Cos(2*r.Time()))}
			r.robot.Drive(c)
			r.Step()
			lag.Update(c, r.robot.Odometry())
		}
		if math.Abs(lag.Seconds()-want) > 1e-9 {
			t.Errorf("found %g s, want %g", lag.Seconds(), want)
		}
	}
}

// BenchmarkScan is what one scan costs a drifting robot: matching it, and finding what is not on the map.
func BenchmarkScan(b *testing.B) {
	r := newRig(b, office, site.Pose{X: 2, Y: 2}, fleet.Simulation{Drift: nav2, Obstacles: []site.Rect{box(3, 3, 4, 4)}}, 1)
	scan, now := r.scan(), int64(0)
	var around Surroundings
	for b.Loop() {
		now += 130
		r.Update(r.chart, Fix{Said: r.robot.Localised(), Seconds: 0.13, Scan: &scan})
		around.Update(r.chart, View{Scan: scan, Pose: r.Estimate, Complete: events.ScanRange, Now: now})
	}
}
