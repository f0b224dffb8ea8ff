package agent_test

import (
	"bytes"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/solver"
	"github.com/hedgefleet/hedge/solver/factor"
)

func init() {
	agent.Register("meddler", agent.Planner{
		Believe:       func(agent.Evidence) float64 { return math.NaN() },
		BranchingTime: func(float64, float64, int) int { return -5 },
		Extend: func(g *solver.Game) {
			g.Inequality(factor.Linear{Normal: []float64{1, 0}, Offset: 0.15}, solver.Input(0))
		},
	})
	agent.Register("dawdler", agent.Planner{Extend: func(g *solver.Game) {
		g.Cost(factor.Linear{Normal: []float64{3, 0}}, solver.Input(0))
	}})
}

// tuned runs the first seconds of the paper's experiment, and returns its decisions and its log.
func tuned(t *testing.T, tune func(*fleet.Tuning)) (decisions []events.Decision, log *bytes.Buffer) {
	t.Helper()
	f, err := fleetfile.Parse("paper.yaml", examples.Paper)
	if err != nil {
		t.Fatal(err)
	}
	tune(&f.Tuning)
	s, err := sim.New(t.Context(), f, sim.Options{Record: true, Decided: func(_ string, d events.Decision) { decisions = append(decisions, d) }})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for err == nil && s.World().Time() < 8 {
		err = s.Step(t.Context())
	}
	if log = new(bytes.Buffer); err == nil {
		err = s.Finish(t.Context())
	}
	if err == nil {
		err = s.Export(t.Context(), log)
	}
	if err != nil {
		t.Fatal(err)
	}
	return decisions, log
}

func TestARegisteredPlannerDecidesAndReplays(t *testing.T) {
	decisions, log := tuned(t, func(tuning *fleet.Tuning) { tuning.Planner = "meddler" })
	var fastest, believed float64
	var branched int
	for _, d := range decisions {
		fastest = max(fastest, d.Command.Speed)
		for _, b := range d.Beliefs {
			believed = max(believed, b.P)
		}
		if d.Game != nil && len(d.Game.Branches) > 1 {
			if branched++; d.Game.Trunk != 1 {
				t.Fatalf("the trunk has %d steps, want the least", d.Game.Trunk)
			}
		}
	}
	if fastest < 0.1 || fastest > 0.18 || believed != 1 || branched == 0 {
		t.Errorf("it reached %.2f m/s and a belief of %g, in %d games with branches", fastest, believed, branched)
	}
	if v, err := replay.Verify(events.Read("log", log)); err != nil || !v.OK() || v.Ticks == 0 {
		t.Errorf("verify: %v, %d ticks, differences %s", err, v.Ticks, v.Differences)
	}
}

// With nothing in its way a robot keeps to its reference at any weights, so this one has a cost on speed.
func TestAFleetsWeightsChangeThePlan(t *testing.T) {
	end := func(w fleet.Weights) events.State {
		decisions, _ := tuned(t, func(tuning *fleet.Tuning) { tuning.Planner, tuning.Weights = "dawdler", w })
		return decisions[len(decisions)-1].State
	}
	usual := end(fleet.Weights{})
	if stated := end(fleet.Weights{Position: 4, Speed: 1, Visitor: 100}); stated.Pose != usual.Pose {
		t.Errorf("the defaults, written out, lead to %v and not %v", stated.Pose, usual.Pose)
	}
	if other := end(fleet.Weights{Position: 400}); other.Pose.Y < usual.Pose.Y+0.1 {
		t.Errorf("minding its place more leads only to %v, against %v", other.Pose, usual.Pose)
	}
}

func TestAProgramWithoutTheFleetsPlannerDrivesNothing(t *testing.T) {
	f, err := fleetfile.Parse("fleet.yaml", []byte("version: 1\nsite: {size: [2, 2]}\nrobots: {a: {start: [1, 1]}}\ntuning: {planner: theirs}"))
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := floor.New(f.Config)
	if err == nil {
		_, err = agent.New(prepared, "a", 1)
	}
	if err == nil || !strings.Contains(err.Error(), `"theirs"`) {
		t.Errorf("got %v, want an error that names the planner", err)
	}
}

func TestTheManualShowsTheExampleThatRuns(t *testing.T) {
	example, err := os.ReadFile("example_test.go")
	if err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(string(example), "\n)\n\n")
	if page, err := os.ReadFile("../docs/planner.md"); err != nil || !strings.Contains(string(page), body) {
		t.Errorf("docs/planner.md lacks the example: %v", err)
	}
}
