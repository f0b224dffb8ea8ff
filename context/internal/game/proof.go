package game

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// ErrUnrealizable means that a robot cannot keep its rules even without an order.
var ErrUnrealizable = errors.New("its rules cannot be kept")

// Target is a region that an order may name. The zero value stands for no order.
type Target struct {
	Region string
	nodes  []spot // one in each of its pieces
}

// Targets returns one for each region of a site, and none for a road: cars take no orders.
func Targets(f *floor.Floor, s *space.Space) []Target {
	if s.Site.Layout().Road != nil {
		return nil
	}
	var names []string
	for _, region := range f.Config.Site.Regions {
		names = append(names, region.Name)
	}
	slices.Sort(names)
	pieces, nodes := newPartition(f.Spaces(s.Body), nil, names), map[string][]spot{}
	for c := range pieces.Len() {
		node := pieces.Spot(c)
		for _, name := range pieces.Regions(c) {
			nodes[name] = append(nodes[name], node)
		}
	}
	targets := make([]Target, len(names))
	for i, name := range names {
		targets[i] = Target{name, nodes[name]}
	}
	return targets
}

// Proof is the solved game in which an order may come at any moment.
type Proof struct {
	game     *Game
	verdicts map[int]error // by cell
}

// Proof solves the game for a target. Targets that touch the same cells of the rules
// share one, so regions that no rule names cost next to nothing.
func (r *Rules) Proof(target Target) (*Proof, error) {
	if target.Region == "" {
		g, err := r.Game("")
		return &Proof{g, map[int]error{}}, err
	}
	var ruleCells []int
	for _, node := range target.nodes {
		ruleCells = append(ruleCells, r.ruleCells.CellOf(node))
	}
	slices.Sort(ruleCells)
	ruleCells = slices.Compact(ruleCells)
	key := fmt.Sprint(ruleCells)
	if r.proofs[key] == nil {
		g := r.layOut(r.ruleCells, "", unordered)
		for c := range g.cells {
			g.cells[c].inGoal = slices.Contains(ruleCells, c)
		}
		if err := g.solve(); err != nil {
			return nil, err
		}
		r.proofs[key] = &Proof{g, map[int]error{}}
	}
	return r.proofs[key], nil
}

// Start is the cell, in every proof of these rules, of a robot that starts at a point.
func (r *Rules) Start(level string, at site.Point) (int, error) {
	c := r.ruleCells.Locate(r.floor.Config.LevelIndex(level), at, r.floor.Level(level).RegionsAt(at))
	if c < 0 {
		return 0, ErrOffFloor
	}
	return c, nil
}

// From returns nil if a robot that starts in a cell keeps its rules and serves the order
// against every environment, and otherwise the kind of reason.
func (p *Proof) From(start int) error {
	err, known := p.verdicts[start]
	if !known {
		err = p.game.whyNot(p.first(start))
		p.verdicts[start] = err
	}
	return err
}

func (p *Proof) first(start int) position {
	return position{state: p.game.rules.whole.Start(), cell: start, phase: phase(p.game.phases - 1)}
}

// whyNot returns nil if the robot wins from p, and otherwise the kind of reason.
func (g *Game) whyNot(p position) error {
	switch {
	case g.ordered() && !g.connected(p.cell):
		return ErrUnreachable
	case g.wins(p):
		return nil
	case !g.ordered():
		return ErrUnrealizable
	case g.winsWithHelp(position{p.state, p.cell, p.domainState, min(p.phase, pending)}):
		return ErrPreventable
	}
	return ErrForbidden
}

func (g *Game) connected(from int) bool {
	for queue, i := []int{from}, 0; i < len(queue); i++ {
		if g.cells[queue[i]].inGoal {
			return true
		}
		for _, c := range g.cells[queue[i]].reach {
			if !slices.Contains(queue, c) {
				queue = append(queue, c)
			}
		}
	}
	return false
}

// winsWithHelp reports whether some play from p reaches the goal and can be won from there.
func (g *Game) winsWithHelp(p position) bool {
	seen := map[position]bool{p: true}
	var moves []move
	for queue := []position{p}; len(queue) > 0; queue = queue[1:] {
		moves = g.anyMoves(moves[:0], queue[0])
		for _, m := range moves {
			if seen[m.to] || g.rules.whole.Verdict(m.to.state) != ltl.Open {
				continue
			}
			if m.to.phase == settled && g.wins(m.to) {
				return true
			}
			seen[m.to], queue = true, append(queue, m.to)
		}
	}
	return false
}
