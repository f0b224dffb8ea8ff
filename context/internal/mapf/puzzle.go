package mapf

import (
	"slices"

	"github.com/hedgefleet/hedge/internal/frontier"
)

// Verdict is how far a puzzle has got.
type Verdict int

// The verdicts.
const (
	Open       Verdict = iota // More work may solve it.
	Solved                    // The crowd's plan is the solution.
	Impossible                // Every arrangement that the robots can reach has been tried.
)

// Puzzle is a search for moves that bring some robots to their targets at once, wherever the
// others end. It tries every single move from every arrangement that it reaches, so it is complete.
//
// Like LaCAM (Okumura, 2023) it also tries PIBT's pushes, which mostly lead straight there.
// Robots that have no target and the same limits count as one another, which spares it their
// permutations. It prefers arrangements that are unlike those seen before (Lipovetzky and Geffner,
// 2017), so that it backs out of a dead end without first trying all that bystanders could do.
type Puzzle struct {
	*Crowd
	targets []Target
	members []int    // These are the robots that can be moved.
	kinds   []uint64 // They are listed by robot, and equal for those that count as one another.

	nodes  []node
	places []Place // They hold each node's arrangement, a place for each member.
	open   frontier.Queue[int32]
	known  map[uint64]bool // Arrangements are told apart by a 64-bit hash.
	alike  map[uint64]int32

	inTheWay []bool // These robots stand on a target's way in the arrangement that was last rated.
	ways     []*Move
	best     int32 // This node is the cheapest solution so far, or -1.
	deadline int   // The search for a cheaper one stops when the work has reached this.
}

type node struct {
	parent      int32
	robot, move int16 // They say which push led here.
	cost        float32
}

// What the search weighs, in moves.
const (
	greed        = 1.5 // It multiplies the moves that are still needed.
	costBlocker  = 1.5 // It is added to those for each robot in a target's way.
	costFamiliar = 0.1 // It is added for each earlier arrangement that was alike.
)

// polish is the work that is spent, once there is a solution, on looking for a shorter one.
const polish = 60_000

// NewPuzzle takes over a crowd that has no plan yet. It may hold up to 32,767 robots.
func NewPuzzle(c *Crowd, targets []Target) *Puzzle {
	p := &Puzzle{
		Crowd: c, targets: targets, kinds: make([]uint64, len(c.Robots)), inTheWay: make([]bool, len(c.Robots)),
		known: map[uint64]bool{}, alike: map[uint64]int32{}, best: -1,
	}
	for i := range c.Robots {
		if c.Robots[i].Chart == nil {
			continue
		}
		p.kinds[i] = uint64(i)
		if j := slices.IndexFunc(p.members, func(other int) bool { return p.interchangeable(i, other) }); j >= 0 {
			p.kinds[i] = p.kinds[p.members[j]]
		}
		p.members = append(p.members, i)
	}
	p.add(node{parent: -1})
	return p
}

func (p *Puzzle) targeted(robot int) bool {
	return slices.ContainsFunc(p.targets, func(t Target) bool { return t.Robot == robot })
}

func (p *Puzzle) interchangeable(a, b int) bool {
	r, s := &p.Robots[a], &p.Robots[b]
	personal := p.zones.Personal != nil && (p.zones.Personal(r.Name) || p.zones.Personal(s.Name))
	return !p.targeted(a) && !p.targeted(b) && !personal && r.Chart.graph == s.Chart.graph && r.Chart.limits.equal(s.Chart.limits)
}

// Arrangements is how many the search holds.
func (p *Puzzle) Arrangements() int { return len(p.nodes) }

// Solve goes on until there is a verdict or the crowd's work has reached a limit. Where the
// search is interrupted makes no difference to it. It must not be called once it has returned Solved.
func (p *Puzzle) Solve(mostWork int) Verdict {
	for p.open.Len() > 0 && (p.best < 0 || p.Work < p.deadline) {
		if p.Work >= mostWork {
			return Open
		}
		index, estimate := p.open.Pop()
		if p.best >= 0 && estimate > greed*float64(p.nodes[p.best].cost) {
			break
		}
		p.expand(index)
	}
	if p.best < 0 {
		return Impossible
	}
	p.replay(p.best)
	return Solved
}

func (p *Puzzle) arrange(index int32) {
	p.Plan = p.Plan[:0]
	for i, place := range p.places[int(index)*len(p.members):][:len(p.members)] {
		p.put(p.members[i], place)
	}
	p.Work += len(p.members) / 2
}

func (p *Puzzle) expand(index int32) {
	p.arrange(index)
	p.rate()
	ways, inTheWay := slices.Clone(p.ways), slices.Clone(p.inTheWay)
	for _, robot := range p.members {
		for i := range p.moves(robot) {
			if p.try(robot, i, ways, inTheWay) {
				cost := p.nodes[index].cost
				for _, s := range p.Plan {
					cost += float32(s.seconds / (2 * p.Robots[s.Robot].Chart.graph.beat()))
				}
				p.add(node{index, int16(robot), int16(i), cost})
				p.undo(0)
			}
		}
	}
}

// try makes one of a robot's moves. Only robots that matter to a target push others.
func (p *Puzzle) try(robot, move int, ways []*Move, inTheWay []bool) bool {
	m, chart := &p.moves(robot)[move], p.Robots[robot].Chart
	switch targeted := p.targeted(robot); {
	case targeted && chart.left(m.To) == forever, !targeted && (!chart.harmless(m) || int(m.To) == chart.graph.Len()):
		return false
	case targeted || inTheWay[robot]:
		return p.push(robot, m, aside{p, ways}, 1, 2, 4, longestChain)
	case len(p.blockers(robot, m)) > 0:
		return false
	}
	p.do(robot, p.targets[0].Robot, m)
	return true
}

// add notes the present arrangement, if it is new.
func (p *Puzzle) add(n node) {
	var hash uint64
	for _, robot := range p.members {
		r, kind := &p.Robots[robot], p.kinds[robot]
		if r.place == Loose || int(r.place) == r.Chart.graph.Len() {
			kind = uint64(robot) // Those two stand for a different point for each robot.
		}
		hash += mix(kind<<32 | uint64(uint32(r.place)))
	}
	p.Work += 2 + len(p.members)/8
	if p.known[hash] {
		return
	}
	left, likeness := p.rate()
	if p.best >= 0 && n.cost >= p.nodes[p.best].cost {
		return
	}
	index := int32(len(p.nodes))
	p.nodes = append(p.nodes, n)
	for _, robot := range p.members {
		p.places = append(p.places, p.Robots[robot].place)
	}
	if left == 0 {
		if p.best < 0 {
			p.deadline = p.Work + polish
		}
		p.best = index
		return
	}
	p.known[hash] = true
	p.open.Push(index, float64(n.cost)+greed*left+costFamiliar*float64(p.alike[likeness]))
	p.alike[likeness]++
	p.Work += 4
}

// rate estimates the moves that are still needed, which is zero just for a solution. Arrangements
// have the same likeness if the first target, and those in the targets' ways, stand much the same.
func (p *Puzzle) rate() (left float64, likeness uint64) {
	clear(p.inTheWay)
	p.ways = p.ways[:0]
	var sum, count uint64
	for _, t := range p.targets {
		chart, first, ok := p.Robots[t.Robot].Chart, len(p.ways), false
		if p.ways, ok = p.way(p.ways, t); !ok {
			return forever, 0
		}
		for _, m := range p.ways[first:] {
			left += m.seconds / (2 * chart.graph.beat())
			for _, other := range p.blockers(t.Robot, m) {
				if !p.inTheWay[other] {
					p.inTheWay[other] = true
					left, sum, count = left+costBlocker, sum+uint64(p.Robots[other].place+1), count+1
				}
			}
		}
		sum += uint64(len(p.ways)-first) << 24
	}
	return left, mix(mix(uint64(p.Robots[p.targets[0].Robot].place)<<16|count) + sum)
}

// InTheWay lists the robots that stand on the targets' shortest ways. It must not be called once the puzzle is solved.
func (p *Puzzle) InTheWay() []int {
	p.arrange(0)
	p.rate()
	var robots []int
	for robot, inTheWay := range p.inTheWay {
		if inTheWay {
			robots = append(robots, robot)
		}
	}
	return robots
}

// replay makes the crowd's plan the one that leads to a node.
func (p *Puzzle) replay(index int32) {
	var path []node
	for ; index > 0; index = p.nodes[index].parent {
		path = append(path, p.nodes[index])
	}
	p.arrange(0)
	for _, n := range slices.Backward(path) {
		p.rate()
		p.try(int(n.robot), int(n.move), slices.Clone(p.ways), slices.Clone(p.inTheWay))
	}
	for i := range p.Plan {
		p.Plan[i].For = p.targets[0].Robot
	}
}

// aside is the manners of a puzzle: anyone yields, and would rather step off the targets' ways.
type aside struct {
	*Puzzle
	ways []*Move
}

func (aside) yields(int, int) bool { return true }

func (a aside) reluctance(robot, _ int, m *Move) float64 {
	r := &a.Robots[robot]
	if a.targeted(robot) {
		return r.Chart.left(m.To)
	}
	end, gap := r.Chart.point(m.To), r.Profile.Gap(a.Robots[a.targets[0].Robot].Profile)
	if slices.ContainsFunc(a.ways, func(way *Move) bool { return way.Corners[len(way.Corners)-1].Dist(end) < gap }) {
		return m.seconds + 2*costPushing
	}
	return m.seconds
}

// mix scatters the bits of a number, by the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
