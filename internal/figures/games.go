package figures

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/solver"
)

const gameHorizon = 25

// Plan is the solution of a benchmark game from one start.
type Plan struct {
	Game      string  `json:"game"`
	Start     uint64  `json:"start"` // the seed that drew it
	Status    string  `json:"status"`
	Violation float64 `json:"violation"` // the worst, of any constraint
	Gain      float64 `json:"gain"`      // the most that one player was found to save by deviating
	Certain   bool    `json:"certain"`   // every player's search for that converged
}

// solveGames draws the plans of the merge and of the crosswalk, each from two starts.
func solveGames(save Save) ([]Plan, error) {
	games := []struct {
		name      string
		game      solver.Game
		branching int
		start     func(*rand.Rand) [][]float64
		draw      func(heading string, s *solver.Solver) *plot.Panel
	}{
		{"merge", solverbench.Merge(gameHorizon), 0, solverbench.MergeStart, drawMerge},
		{"crosswalk", solverbench.Crosswalk(gameHorizon, 2), solverbench.CrosswalkBranchingTime, solverbench.CrosswalkStart, drawCrosswalk},
	}
	var plans []Plan
	var panels []*plot.Panel
	for _, g := range games {
		for seed := uint64(1); seed <= 2; seed++ {
			s, err := solver.New(g.game, solver.Options{})
			if err != nil {
				return nil, err
			}
			err = s.SetBranchingTime(g.branching)
			for player, state := range g.start(rand.New(rand.NewPCG(seed, 0))) {
				err = errors.Join(err, s.SetState(player, state))
			}
			if err != nil {
				return nil, err
			}
			result := s.Explore()
			proof := s.Certify()
			plans = append(plans, Plan{g.name, seed, result.Status.String(), result.Violation, proof.Gain, proof.Known})
			panels = append(panels, g.draw(fmt.Sprintf("The %s, start %d", g.name, seed), s))
		}
	}
	return plans, save.figure("games", plot.Stack(plot.Grid(pageWidth, 170, 2, panels[:2]...), plot.Grid(pageWidth, 240, 2, panels[2:]...)))
}

// drawPlan shows one player's path in one branch, with a dot every five steps.
func drawPlan(c plot.Chart, label string, pen plot.Pen, s *solver.Solver, branch, player int, place func(site.Point) site.Point) {
	var path []site.Point
	for step := range gameHorizon + 1 {
		state := s.State(branch, player, step)
		if path = append(path, place(site.Point{X: state[0], Y: state[1]})); step%5 == 0 {
			c.Dots("", pen, path[step])
		}
	}
	c.Line(label, pen, path...)
}

func drawMerge(heading string, s *solver.Solver) *plot.Panel {
	c := plot.NewChart(heading, "x", "y", site.Rect{Min: site.Point{X: -0.4, Y: -0.8}, Max: site.Point{X: 4.6, Y: 0.4}})
	c.Ground(site.Point{X: -1}, site.Point{X: 5}, site.Point{X: 5, Y: 0.3}, site.Point{X: -1, Y: 0.3})
	c.Ground(site.Point{X: 1.5}, site.Point{X: 2.66}, site.Point{X: -1, Y: -0.98}, site.Point{X: -1, Y: -0.67}) // the ramp
	for car, name := range []string{"behind", "ahead", "from the ramp"} {
		drawPlan(c, name, plot.Pen{Colour: car}, s, 0, car, func(p site.Point) site.Point { return p })
	}
	return c.Panel
}

func drawCrosswalk(heading string, s *solver.Solver) *plot.Panel {
	shown := site.Rect{Min: site.Point{X: -2.2, Y: -1.3}, Max: site.Point{X: 2.6, Y: 1.3}}
	c := plot.NewChart(heading, "along the road", "to the left", shown)
	c.ToScale()
	c.Ground(site.Shape{Rect: &site.Rect{Min: site.Point{X: shown.Min.X, Y: -1.1}, Max: site.Point{X: shown.Max.X, Y: 1.1}}}.Outline()...)
	for branch, way := range []string{"right", "left"} {
		drawPlan(c, "pedestrian goes "+way, plot.Pen{Colour: branch, Dashed: true}, s, branch, 1, turn)
		drawPlan(c, "the car's answer", plot.Pen{Colour: branch}, s, branch, 0, turn)
	}
	return c.Panel
}
