package figures

import (
	"flag"
	"math"
	"reflect"
	"testing"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

func TestAVariationDiffersOnlyInItsController(t *testing.T) {
	for _, e := range []experiment{robots, highway, people} {
		var last *fleet.Fleet
		for seed := range uint64(30) {
			baseline, _, err := e.pose(trial{controller: fleet.MPC, varied: true, seed: seed})
			if err != nil {
				t.Fatalf("%s, seed %d: %v", e.name, seed, err)
			}
			f, _, _ := e.pose(trial{controller: fleet.Contingency, varied: true, seed: seed})
			if baseline.Tuning.Controller = fleet.Contingency; !reflect.DeepEqual(baseline, f) {
				t.Errorf("%s, seed %d: the controllers get different fleets", e.name, seed)
			}
			if last != nil && reflect.DeepEqual(last.Simulation.Paths, f.Simulation.Paths) {
				t.Errorf("%s, seed %d: the paths are those of the seed before", e.name, seed)
			}
			last = f
		}
	}
}

func TestRuEntersQ1UnlessItTurnsBack(t *testing.T) {
	seen := map[bool]int{}
	for seed := range uint64(50) {
		f, scenario, err := robots.pose(trial{controller: fleet.MPC, varied: true, seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		floor, err := site.New(f.Site)
		if err != nil {
			t.Fatal(err)
		}
		q1, _ := floor.Region("q1")
		enters := q1.Contains(f.Simulation.Paths[0].Points[1].Point)
		if seen[enters]++; enters != (scenario == "robots") {
			t.Errorf("seed %d: in %q, entering q1 is %v", seed, scenario, enters)
		}
	}
	if len(seen) != 2 {
		t.Errorf("the draws are all of one kind: %v", seen)
	}
}

func TestTheHighwayTellsThePapersStory(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates the highway twice")
	}
	r, err := highway.simulate(t.Context(), trial{controller: fleet.Contingency})
	if err != nil {
		t.Fatal(err)
	}
	if moments := r.moments(); len(moments) != 7 || r.failed() || r.Goal != moments[6].t {
		t.Errorf("got %d of 7 stages, and %+v", len(moments), r.Outcome)
	}
	baseline, err := highway.simulate(t.Context(), trial{controller: fleet.MPC})
	if err != nil {
		t.Fatal(err)
	}
	if got, mpc := r.evasion().Swerve, baseline.evasion().Swerve; got > mpc/2 {
		t.Errorf("ego pulled out %.2f m before the fast car, and the baseline %.2f m", got, mpc)
	}
}

func TestAPathExtendsAtItsLastVelocity(t *testing.T) {
	path := fleet.Path{Points: []fleet.Waypoint{{}, {T: 1, Point: site.Point{Y: 30}}, {T: 2, Point: site.Point{Y: 50}}}}
	for at, want := range map[float64]float64{0.5: 15, 2: 50, 5: 110} {
		if got := extend(path, at).Y; math.Abs(got-want) > 1e-9 {
			t.Errorf("at %v s it is at %v m, want %v", at, got, want)
		}
	}
}

func TestSummaryAndTable(t *testing.T) {
	variations := []variation{
		{"a, b", 1, Outcome{Controller: "m", Breaches: 2, Broken: 3, Closest: 1, Goal: 10}, Outcome{Controller: "t", Touches: 2, Goal: 9}, Outcome{Controller: "c", Closest: 2, Goal: 10.25}},
		{"a, b", 2, Outcome{Controller: "m", Collisions: 3, Closest: -1}, Outcome{Controller: "t"}, Outcome{Controller: "c", Closest: 4, Goal: 30}},
		{"a, b", 3, Outcome{Controller: "m", Closest: 5, Goal: 12}, Outcome{Controller: "t"}, Outcome{Controller: "c", Breaches: 1, Closest: 3, Goal: 20}},
	}
	want := []Summary{
		{Scenario: "a, b", Controller: "m", Runs: 3, Broke: 1, Collided: 1, Arrived: 2, Sooner: 1, Closest: Spread{-1, 1, 5}, Goal: Spread{10, 11, 12}},
		{Scenario: "a, b", Controller: "t", Runs: 3, Touched: 1, Arrived: 1, Sooner: 1, Goal: Spread{9, 9, 9}},
		{Scenario: "a, b", Controller: "c", Runs: 3, Broke: 1, Arrived: 3, Closest: Spread{2, 3, 4}, Goal: Spread{10.25, 20, 30}},
	}
	if got := summarise(variations); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	const rows = `scenario,seed,controller,breaches,broken,collisions,closest,goal,touches
"a, b",2,m,0,0.000,3,-1.000,,0
"a, b",2,t,0,0.000,0,0.000,,0
"a, b",2,c,0,0.000,0,4.000,30.000,0
`
	if got := string(table(variations[1:2])); got != rows {
		t.Errorf("got\n%swant\n%s", got, rows)
	}
}

var highways = flag.Int("highways", 20, "among how many variations of the highway to run the late merges")

func TestNoLateMergeCollides(t *testing.T) {
	ran := 0
	for seed := range uint64(*highways) {
		trial := trial{controller: fleet.Contingency, varied: true, seed: seed + 1}
		if _, scenario, _ := highway.pose(trial); scenario == "highway" {
			continue
		}
		r, err := highway.simulate(t.Context(), trial)
		if ran++; err != nil {
			t.Fatal(err)
		}
		if r.failed() || r.Goal == 0 {
			t.Errorf("seed %d: %+v", trial.seed, r.Outcome)
		}
	}
	if ran == 0 {
		t.Error("no merge was late")
	}
}
