package planner

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

// straight has the robot drive along +x at top speed, between a round pillar and a region
// to its left, past a player who stands at (0.6, -0.2).
func straight(t *testing.T, kind Kind, p *Planner) Problem {
	floor, err := site.New(site.Layout{Size: &site.Point{X: 9, Y: 9}, Regions: []site.Region{
		{Name: "r", Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 0.5, Y: 1.3}, Radius: 1}}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	keepout := Keepout{Barrier: floor.Barrier([]site.Area{{In: []string{"r"}}}), Margin: 0.05}
	branch := Branch{Belief: 1, Paths: make([][]site.Point, 1), Now: keepout, Soon: keepout}
	player := Player{At: site.Point{X: 0.6, Y: -0.2}, Distance: 0.41, Kind: kind}
	for k := range DefaultHorizon {
		branch.Reference = append(branch.Reference, Stage{events.Command{Speed: p.body.Speed}, site.Pose{X: p.body.Speed * Step * float64(k+1)}})
		branch.Paths[0] = append(branch.Paths[0], player.At)
	}
	clearance := func(q site.Point) (float64, site.Point) {
		way := q.Sub(site.Point{X: 0.9, Y: 0.3})
		return way.Len(), way.Scale(1 / way.Len())
	}
	return Problem{Trunk: 1, Branches: []Branch{branch}, Players: []Player{player}, Clearance: clearance, LeastClearance: 0.2}
}

func TestJacobiansAgreeWithDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i, kind := range []Kind{Robot, Obstacle, Obstacle, Walker} {
		p := New(fleet.Config{}.Body(fleet.TurtleBot4), DefaultWeights())
		p.problem, p.horizon = straight(t, kind, p), 3
		p.problem.Granted, p.problem.held = Corridor{Path: []site.Point{{}, {X: 0.5}, {X: 1, Y: -0.5}}, Width: 0.3}, 3*i
		factors := []solver.Factor{followPoses{p}, followCommands{p}, followPath{p, 0}, keepClearance{p}, keepWithin{p}, keepOut{p, true}, keepApart{p, 0, kind != Obstacle}}
		if kind == Walker {
			p.problem.Branches[0].Paths[0][5] = site.Point{X: 0.3, Y: 0.8}
			factors = []solver.Factor{endClear{p, 0}}
		}
		if i == 2 { // a car, with so little grip that slow turns use it up
			p.body, p.problem.Speed, p.problem.Players[0].Lengthwise = fleet.Body{Wheelbase: 2.7, Cornering: 0.1}, 5, 0.9
			factors = []solver.Factor{followStates{p}, followInputs{p}, keepGrip{p}, keepApart{p, 0, false}}
		}
		for _, f := range factors {
			rows, columns := f.Size()
			at, active := solver.At{Step: 3}, 0
			for range 200 {
				z := make([]float64, columns)
				for i := range z {
					z[i] = random.Float64()
				}
				if f.Evaluate(at, z, make([]float64, rows)) {
					active++
				}
				if gap := solver.FactorJacobianError(f, at, z); gap > 1e-5 {
					t.Errorf("%T is off by %g at %v", f, gap, z)
				}
			}
			if active == 0 {
				t.Errorf("%T was never active", f)
			}
		}
	}
}

func TestTwoRobotsShareTheSwerve(t *testing.T) {
	p := New(fleet.Config{}.Body(fleet.TurtleBot4), DefaultWeights())
	problem := straight(t, Robot, p)
	if _, result, err := p.Solve(problem); err != nil || result.Violation > 0.01 {
		t.Fatal(result, err)
	}
	own, theirs, swerve, yield := p.Path(0, 0), p.Path(0, 1), 0.0, 0.0
	for k := range own {
		if d := own[k].Dist(theirs[k]); d < 0.4 {
			t.Errorf("step %d: they are %.3f m apart", k+1, d)
		}
		swerve, yield = max(swerve, own[k].Y), max(yield, theirs[k].Dist(problem.Players[0].At))
	}
	if swerve < 0.03 || yield < 0.03 || p.Departure() == nil {
		t.Errorf("the robot swerves %.3f m and the other yields %.3f m; want both to", swerve, yield)
	}
}

func TestThePlanKeepsToItsCorridor(t *testing.T) {
	p := New(fleet.Config{}.Body(fleet.TurtleBot4), DefaultWeights())
	problem := straight(t, Robot, p)
	problem.Granted = Corridor{Path: []site.Point{{}, {X: 2}}, Width: 0.02}
	if _, result, err := p.Solve(problem); err != nil || result.Violation > 0.01 {
		t.Fatal(result, err)
	}
	for k, at := range p.Path(0, 0) {
		if at.Y > 0.03 {
			t.Errorf("step %d: it is %.3f m aside", k+1, at.Y)
		}
	}
}

// The robot stands for a trunk and then drives along +x. Someone comes along y = 0.35 to stand at x = 1.
func TestShortfallBendsABranchButNotTheTrunk(t *testing.T) {
	p := New(fleet.Config{}.Body(fleet.TurtleBot4), DefaultWeights())
	game := func(comesTo float64) Problem {
		const trunk, steps = 10, 50
		branch := Branch{Belief: 1, Paths: make([][]site.Point, 1)}
		for k := range steps + Afterwards {
			branch.Paths[0] = append(branch.Paths[0], site.Point{X: max(comesTo, 2-1.2*Step*float64(k+1)), Y: 0.35})
		}
		branch.Reference = make([]Stage, steps)
		for k := trunk; k < steps; k++ {
			branch.Reference[k] = Stage{events.Command{Speed: 0.25}, site.Pose{X: 0.25 * Step * float64(k+1-trunk)}}
		}
		return Problem{
			Trunk: trunk, Branches: []Branch{branch}, Players: []Player{{At: site.Point{X: 2, Y: 0.35}, Distance: 0.5, Kind: Walker}},
			Clearance: func(site.Point) (float64, site.Point) { return 9, site.Point{} },
		}
	}
	if misses, shortfall := p.Misses(game(1)), p.Shortfall(game(1)); math.Abs(misses-0.15) > 1e-6 || shortfall > Feasible {
		t.Errorf("with room to go round, the reference misses by %.3f m and the game by %.3f m", misses, shortfall)
	}
	if shortfall := p.Shortfall(game(0)); shortfall <= Feasible {
		t.Errorf("with someone too near during the trunk, the game misses by only %.3f m", shortfall)
	}
}
