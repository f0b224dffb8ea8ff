package game

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/logic/ltl"
	"github.com/hedgefleet/hedge/site"
)

// What moves cost when choosing among those that the template allows.
const (
	costStay   = 0.01
	costSignal = 0.001
	costAction = 0.5
	costCross  = 1
	costMetre  = 0.3
	costRide   = 10
	costShut   = 1000 // It is multiplied by the place in [View.Shut], so that all are tried in turn.
)

// stance is a position, with the state of the guarantees alone.
type stance struct {
	position
	own ltl.State
}

// options is what the template lets the robot do if the others stay where they are.
//
// A template is content with waiting wherever an assumption promises that the wait
// will end. Options are searched for something better: a way to keep the
// guarantees that waits on nobody. Of an action's outcomes it hopes for the best; the
// template has seen to it that none loses.
type options struct {
	*Game
	view     View
	world    int
	lost     bool // the template says nothing here, so only the guarantees do
	bold     bool // co-live edges are among the options
	curbed   bool // some were left out
	stances  []stance
	byStance [][]option // by stance; the first stance is the present one
	togo     []float64  // the cost of reaching a cycle that keeps the guarantees
	best     []option
}

// option is a move that the template allows and that breaks no guarantee.
type option struct {
	move
	next     int // stance
	priority int // of the guarantees alone
	cost     float64
	accepts  bool // it lies on a cycle that keeps the guarantees, and is that cycle's high point
}

func (g *Game) optionsFrom(from stance, world int, view View) *options {
	return g.explore(from, world, view, false)
}

// venture is the options with co-live edges if only they save the robot from waiting. A play
// may take them finitely often, so the caller must ration it.
func (g *Game) venture(from stance, world int, view View) *options {
	o := g.optionsFrom(from, world, view)
	if o.curbed && !o.progresses() {
		if bold := g.explore(from, world, view, true); bold.progresses() {
			return bold
		}
	}
	return o
}

func (g *Game) explore(from stance, world int, view View, bold bool) *options {
	o := &options{Game: g, view: view, world: world, bold: bold, stances: []stance{from}}
	o.lost = !g.template.Winning(g.egoVertex(from.position, world))
	numbers := map[stance]int{from: 0}
	var moves []move
	for i := 0; i < len(o.stances); i++ {
		s := o.stances[i]
		var options []option
		moves = g.moves(moves[:0], s.position, world, g.cells[s.cell].reach)
		for _, m := range moves {
			own, priority, ok := g.keeps(s.own, m.letter)
			if !ok || !o.lost && !o.allows(s.position, m) {
				continue
			}
			next := stance{m.to, own}
			if _, known := numbers[next]; !known {
				numbers[next], o.stances = len(o.stances), append(o.stances, next)
			}
			options = append(options, option{move: m, next: numbers[next], priority: priority, cost: o.cost(s, m)})
		}
		o.byStance = append(o.byStance, options)
	}
	o.measure(o.findCycles())
	return o
}

// keeps steps the guarantees, and reports whether they can still be kept.
func (g *Game) keeps(own ltl.State, letter ltl.Letter) (next ltl.State, priority int, ok bool) {
	next, priority, err := g.rules.own.Step(own, letter)
	return next, priority, err == nil && g.rules.own.Verdict(next) != ltl.Broken
}

func (o *options) allows(p position, m move) bool {
	from, to := o.egoVertex(p, o.world), o.outcomeVertex(m)
	if !o.bold && o.template.Colive(from, to) {
		o.curbed = true
		return false
	}
	return !o.template.Unsafe(from, to)
}

func (o *options) cost(from stance, m move) float64 {
	cost := costSignal * float64(count(m.signals))
	if m.action != nil {
		return cost + costAction
	}
	if m.to.cell == from.cell {
		return cost + costStay
	}
	at := o.view.At
	cost += costShut * float64(1+slices.Index(o.view.Shut, o.partition.Anchor(m.to.cell)))
	if from.cell != o.stances[0].cell {
		at = o.partition.Anchor(from.cell)
	}
	if o.partition.Level(from.cell) != o.partition.Level(m.to.cell) {
		cost += costRide
	}
	return cost + costCross + costMetre*o.distance(at, m.to.cell)
}

// distance is at most the metres to a cell. Its regions alone would not tell it from others that look alike.
func (g *Game) distance(from site.Point, c int) float64 {
	return max(0, g.partition.Space(c).Site.Barrier([]site.Area{g.cells[c].area}).Distance(from), g.partition.Bounds(c).Distance(from))
}

// cycle is a set of stances within which a play can stay for ever and keep the
// guarantees, by taking no option above an even priority and that one infinitely often.
type cycle struct{ id, priority int }

// findCycles marks the options that accept, and returns each stance's widest cycle.
func (o *options) findCycles() []cycle {
	var priorities []int
	for _, options := range o.byStance {
		for _, opt := range options {
			if opt.priority%2 == 0 && !slices.Contains(priorities, opt.priority) {
				priorities = append(priorities, opt.priority)
			}
		}
	}
	slices.Sort(priorities)
	cycles := make([]cycle, len(o.stances))
	for _, priority := range priorities {
		component := o.components(priority)
		accepting := map[int]bool{}
		for i, options := range o.byStance {
			for j, opt := range options {
				if opt.priority == priority && component[i] == component[opt.next] {
					options[j].accepts, accepting[component[i]] = true, true
				}
			}
		}
		for i := range cycles {
			if accepting[component[i]] {
				cycles[i] = cycle{component[i], priority}
			}
		}
	}
	return cycles
}

// components numbers, from 1, the strongly connected parts under options up to a priority.
func (o *options) components(priority int) []int {
	graph := simple.NewDirectedGraph()
	for i := range o.stances {
		graph.AddNode(simple.Node(i))
	}
	for i, options := range o.byStance {
		for _, opt := range options {
			if opt.priority <= priority && opt.next != i {
				graph.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(opt.next)})
			}
		}
	}
	component := make([]int, len(o.stances))
	for number, nodes := range topo.TarjanSCC(graph) {
		for _, node := range nodes {
			component[node.ID()] = number + 1
		}
	}
	return component
}

// measure finds each stance's cheapest way to an option that accepts. From within a
// cycle only the cycle's own options count, or planning again could leave it for ever.
func (o *options) measure(cycles []cycle) {
	type arrival struct {
		from int
		option
	}
	into := make([][]arrival, len(o.stances))
	o.togo, o.best = slices.Repeat([]float64{math.Inf(1)}, len(o.stances)), make([]option, len(o.stances))
	var open frontier.Queue[int]
	offer := func(from int, opt option, togo float64) {
		if togo < o.togo[from] {
			o.togo[from], o.best[from] = togo, opt
			open.Push(from, togo)
		}
	}
	for i, options := range o.byStance {
		for _, opt := range options {
			switch c := cycles[i]; {
			case c.id != 0 && (cycles[opt.next] != c || opt.priority > c.priority):
			case opt.accepts && opt.priority == c.priority:
				offer(i, opt, opt.cost)
			default:
				opt.accepts = false
				into[opt.next] = append(into[opt.next], arrival{i, opt})
			}
		}
	}
	for open.Len() > 0 {
		i, togo := open.Pop()
		for _, a := range into[i] {
			offer(a.from, a.option, togo+a.cost)
		}
	}
}

// progresses reports whether the robot can keep its guarantees with no help.
func (o *options) progresses() bool { return !math.IsInf(o.togo[0], 1) }

// path lists the moves to make. turn chooses among live groups, and signals are
// those that are set: while it waits, the robot leaves them as they are.
func (o *options) path(turn int, signals ltl.Letter) []option {
	var path []option
	if o.progresses() {
		for at := 0; len(path) == 0 || !path[len(path)-1].accepts; at = o.best[at].next {
			path = append(path, o.best[at])
		}
		return path
	}
	visits := make([]int, len(o.stances))
	for at := 0; visits[at] < max(1, len(o.liveGroups(at))); {
		opt, ok := o.live(at, turn+visits[at], signals)
		if !ok {
			break
		}
		visits[at]++
		path, at, signals = append(path, opt), opt.next, opt.signals
	}
	return path
}

func (o *options) liveGroups(at int) [][]int {
	return o.template.LiveFrom(o.egoVertex(o.stances[at].position, o.world))
}

// serves reports whether an option is in the live group whose turn it is, if there is one.
func (o *options) serves(at, turn int, opt option) bool {
	groups := o.liveGroups(at)
	return len(groups) == 0 || slices.Contains(groups[turn%len(groups)], o.outcomeVertex(opt.move))
}

// live picks the cheapest option of the live group whose turn it is or, failing that, of all.
func (o *options) live(at, turn int, signals ltl.Letter) (best option, ok bool) {
	const costOutOfTurn = 1e6
	least := math.Inf(1)
	for _, opt := range o.byStance[at] {
		cost := opt.cost + 2*costSignal*float64(count(opt.signals^signals))
		if !o.serves(at, turn, opt) {
			cost += costOutOfTurn
		}
		if cost < least {
			best, least, ok = opt, cost, true
		}
	}
	return best, ok
}
