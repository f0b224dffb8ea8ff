package world

import (
	"math"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

func room(t *testing.T, scenario fleet.Simulation) (*World, *Robot) {
	t.Helper()
	f := &fleet.Fleet{Simulation: scenario}
	f.Site.Size = &site.Point{X: 10, Y: 10}
	f.Robots = []fleet.Robot{{Name: "a", Model: fleet.TurtleBot4, Start: site.Pose{X: 2, Y: 5}}}
	w, err := New(f)
	if err != nil {
		t.Fatal(err)
	}
	return w, w.Robots[0]
}

func TestDriftIsAsLargeAndAsLastingAsStated(t *testing.T) {
	const hours, perSecond = 10, 20
	drift := fleet.Drift{Position: 0.12, Heading: 0.08}
	w, r := room(t, fleet.Simulation{Drift: drift})
	w.Seed(1)
	var errors []site.Pose
	for range hours * 3600 * perSecond {
		w.Step()
		said := r.Localised()
		errors = append(errors, site.Pose{X: said.X - r.Pose.X, Y: said.Y - r.Pose.Y, Yaw: said.Yaw - r.Pose.Yaw})
	}
	share := func(holds func(i int) bool) (share float64) {
		for i := 1; i < len(errors); i++ {
			if holds(i) {
				share += 1 / float64(len(errors))
			}
		}
		return share
	}
	correlation := func(seconds int, part func(site.Pose) float64) float64 {
		var product, square float64
		for i, later := range errors[seconds*perSecond:] {
			product, square = product+part(errors[i])*part(later), square+part(later)*part(later)
		}
		return product / square
	}
	for what, got := range map[string]float64{
		"position": share(func(i int) bool { return errors[i].Point().Len() > drift.Position }),
		"heading":  share(func(i int) bool { return math.Abs(errors[i].Yaw) > drift.Heading }),
	} {
		if got < 0.04 || got > 0.06 {
			t.Errorf("the %s exceeds its drift %.1f%% of the time, want 5%%", what, 100*got)
		}
	}
	for what, part := range map[string]func(site.Pose) float64{"x": func(p site.Pose) float64 { return p.X }, "yaw": func(p site.Pose) float64 { return p.Yaw }} {
		if soon, late := correlation(10, part), correlation(90, part); soon < 1/math.E || math.Abs(late) > 0.1 {
			t.Errorf("the error of %s is correlated by %.2f after 10 s and %.2f after 90 s, want it to last and then pass", what, soon, late)
		}
	}
	// Wandering alone moves the error by 2 mm in a tick.
	if steps := 60 * perSecond * share(func(i int) bool { return errors[i].Point().Dist(errors[i-1].Point()) > 0.02 }); steps < 10 || steps > 24 {
		t.Errorf("%.0f steps of over 2 cm a minute", steps)
	}
}

func TestOnlyADriftingRobotsWheelsAndLidarErr(t *testing.T) {
	for drift, errs := range map[fleet.Drift]bool{{}: false, {Position: 0.1}: true} {
		w, r := room(t, fleet.Simulation{Drift: drift})
		r.Drive(events.Command{Speed: 0.3})
		w.Step()
		if got := []bool{r.Localised() != r.Pose, r.Odometry() != r.Moving, r.Ranged(2) != 2}; slices.Contains(got, !errs) {
			t.Errorf("with %+v, the pose, the wheels and the lidar err: %v", drift, got)
		}
	}
}

func TestWheelsFollowAsLateAsStated(t *testing.T) {
	for lag, want := range map[float64]int{0: 1, 0.1: 3, 0.3: 7} {
		w, r := room(t, fleet.Simulation{Lag: lag})
		for r.Moving.Speed == 0 && w.Ticks < 100 {
			r.Drive(events.Command{Speed: 0.3})
			w.Step()
		}
		if w.Ticks != want {
			t.Errorf("with a lag of %g s it moves in tick %d, want %d", lag, w.Ticks, want)
		}
	}
}

func TestFaultsLastAsLongAsStated(t *testing.T) {
	ahead, onTop := site.Rect{Min: site.Point{X: 3, Y: 4}, Max: site.Point{X: 4, Y: 6}}, site.Rect{Min: site.Point{X: 1, Y: 4}, Max: site.Point{X: 2.5, Y: 6}}
	w, r := room(t, fleet.Simulation{Faults: []fleet.Fault{
		{At: 1, For: 1, Blind: "a"}, {At: 1, For: 1, Mislocate: "a"}, {At: 1, For: 1, Kill: fleet.Tracker}, {At: 1, For: 1, Block: &ahead}, {For: 3, Block: &onTop},
	}})
	for ; w.Ticks < 60; w.Step() {
		during := w.Ticks >= 20 && w.Ticks < 40
		got := []bool{r.Blind(), r.Localised().Point().Dist(r.Pose.Point()) > 0.99, w.TrackerDown, w.Sweep(r, r.Pose, 4, 3)[0] < 1.01}
		if slices.Contains(got, !during) {
			t.Fatalf("at %g s, blind, mislocated, untracked and blocked are %v", w.Time(), got)
		}
	}
}
