package traffic

import (
	"cmp"
	"iter"
	"slices"

	"github.com/hedgefleet/hedge/internal/frontier"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

const (
	greed       = 1.15 // The cost to go counts for this much, which visits far fewer nodes for slightly longer ways.
	costWaiting = 0.9  // A second of waiting costs less than one of driving, so that no robot kills time on the move.
	leeway      = 0.25 // So many seconds are left free before and after other robots' steps.
	firstStep   = 0.25 // A way may begin at any node within so many metres of its origin.
)

// search is safe-interval path planning (Phillips and Likhachev, 2011): A* whose
// states are a node and an interval in which no other robot needs it.
type search struct {
	*query
	traffic *Traffic
	slots   []slot // for each node, its place in places
	epoch   uint32
	places  []place
	visits  []visit
	busy    []interval
	open    frontier.Queue[int32]
}

type slot struct {
	epoch uint32
	index int32
}

type interval struct{ from, until float64 }

// place is what a query has found out about a node.
type place struct {
	unitCost, togo float64
	first, past    int32   // its visits
	parker         *robot  // the dearest robot that would have to be pushed
	parksAt        float64 // from when
	pushCost       float64
}

// visit is the best known arrival at a node within one of its free intervals.
type visit struct {
	interval
	node                roadmap.Node
	at, heading         site.Point
	parent              int32
	cost, enter, arrive float64
	pushing             *robot
	settled             bool
}

// find looks for a way that replaces what the robot has not been granted yet and,
// failing that, for one that goes on from the end of its route.
func (t *Traffic) find(e query) (way, bool) {
	if r := e.robot; r.kept() < r.last() {
		early := e
		early.from = r.kept()
		if w, ok := t.findFrom(&early); ok {
			return w, true
		}
	}
	e.from = e.robot.last()
	return t.findFrom(&e)
}

func (t *Traffic) findFrom(e *query) (way, bool) {
	t.index()
	t.takeSeats(e.robot)
	s := &e.robot.ground.search
	if s.slots == nil {
		s.traffic, s.slots = t, make([]slot, e.robot.ground.Roadmap.Len())
	}
	s.query, s.epoch, s.places, s.visits = e, s.epoch+1, s.places[:0], s.visits[:0]
	s.open.Clear()
	s.start()

	best, least := int32(-1), e.bound
	for s.open.Len() > 0 && !t.spent() {
		index, estimate := s.open.Pop()
		if estimate >= least {
			break
		}
		if s.visits[index].settled {
			continue
		}
		s.visits[index].settled = true
		t.work += 5
		if cost := s.stoppingCost(s.visits[index]); cost < least {
			best, least = index, cost
		}
		for _, next := range e.robot.ground.Roadmap.Successors(s.visits[index].node) {
			if next != roadmap.None {
				s.move(index, next)
			}
		}
	}
	if best < 0 {
		return way{}, false
	}
	return s.wayTo(best), true
}

// start makes the query's origin visit 0 and moves from it onto the roadmap.
func (s *search) start() {
	origin, t := s.origin(), s.traffic
	mustLeave := forever
	for other := range t.obstacles(s.query, origin.At) {
		if from, until := other.span(); until > origin.enter+instant && from > -forever {
			mustLeave = min(mustLeave, from)
		}
	}
	s.visits = append(s.visits, visit{
		interval: interval{-forever, mustLeave}, node: roadmap.None, parent: -1,
		at: origin.At, heading: s.robot.heading(s.from), arrive: origin.arrive,
	})
	for n := range s.robot.ground.entries(origin.At) {
		if lattice := s.robot.ground.Roadmap; n == lattice.Nearest(origin.At) || lattice.Allows(origin.At, lattice.Point(n)) {
			s.move(0, n)
		}
	}
}

// entries yields the nodes at which a robot can get onto the roadmap, the nearest first.
func (g *ground) entries(from site.Point) iter.Seq[roadmap.Node] {
	return func(yield func(roadmap.Node) bool) {
		if nearest := g.Roadmap.Nearest(from); nearest != roadmap.None && !yield(nearest) {
			return
		}
		clearance := min(g.Site.Clearance(from)-millimetre, g.Radius+0.02)
		for n := range g.Roadmap.Within(site.Rect{Min: from, Max: from}.Grow(firstStep)) {
			if p := g.Roadmap.Point(n); p.Dist(from) < firstStep && g.Roadmap.Straight(from, p, clearance) && !yield(n) {
				return
			}
		}
	}
}

// move tries each free interval of a neighbouring node, waiting first where it must.
func (s *search) move(index int32, to roadmap.Node) {
	next := s.place(to)
	if next.first == next.past {
		return
	}
	from, p := s.visits[index], s.robot.ground.Roadmap.Point(to)
	length, heading := from.at.Dist(p), from.heading
	if length > millimetre {
		heading = p.Sub(from.at).Scale(1 / length)
	}
	driving, turning := s.robot.ground.DriveTime(length), s.robot.ground.TurnTime(from.heading, heading)
	slowness := s.robot.ground.Roadmap.Slowness(to) // The unit cost has it too.
	for i := next.first; i < next.past; i++ {
		v := &s.visits[i]
		enter := max(from.arrive, v.from)
		arrive := enter + slowness*driving + turning
		if arrive+handover > from.until {
			break
		}
		if v.settled || arrive+handover > v.until {
			continue
		}
		cost := from.cost + costWaiting*(enter-from.arrive) + next.unitCost*driving + turning
		var pushing *robot
		if next.parker != nil && arrive+2*handover > next.parksAt {
			if pushing = next.parker; pushing != from.pushing {
				cost += next.pushCost
			}
		}
		if cost < v.cost {
			v.heading, v.parent, v.cost, v.enter, v.arrive, v.pushing = heading, index, cost, enter, arrive, pushing
			s.open.Push(i, cost+greed*next.togo)
		}
	}
}

func (s *search) stoppingCost(v visit) float64 {
	if v.until < forever {
		return forever
	}
	cost := v.cost + s.finish(v.node)
	if here := s.place(v.node); here.parker != v.pushing {
		cost += here.pushCost
	}
	return cost
}

// place works out a node's unit cost and free intervals on first use.
func (s *search) place(n roadmap.Node) place {
	if slot := s.slots[n]; slot.epoch == s.epoch {
		return s.places[slot.index]
	}
	p := place{unitCost: s.terrain.Cost(n), first: int32(len(s.visits))}
	if s.togo != nil && p.unitCost < forever {
		p.togo = s.togo(n)
	}
	if p.unitCost < forever && p.togo < forever {
		s.addVisits(n, &p)
	}
	p.past = int32(len(s.visits))
	s.slots[n] = slot{s.epoch, int32(len(s.places))}
	s.places = append(s.places, p)
	return p
}

func (s *search) addVisits(n roadmap.Node, p *place) {
	at := s.robot.ground.Roadmap.Point(n)
	s.busy = s.busy[:0]
	for other := range s.traffic.obstacles(s.query, at) {
		from, until := other.span()
		if cost := s.pushCost(other); cost == forever {
			s.busy = merge(s.busy, interval{from - leeway, until + leeway})
		} else if cost > p.pushCost {
			p.parker, p.parksAt, p.pushCost = other.robot, from, cost
		}
	}
	slices.SortFunc(s.busy, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
	free := -forever
	for _, taken := range append(s.busy, interval{forever, forever}) {
		if taken.from > free {
			s.visits = append(s.visits, visit{interval: interval{free, taken.from}, node: n, at: at, cost: forever})
		}
		free = max(free, taken.until)
	}
}

// merge adds an interval to a list, joining it to one that it overlaps, which
// keeps the list about as short as the number of robots that pass.
func merge(list []interval, added interval) []interval {
	for i := len(list) - 1; i >= 0; i-- {
		if old := &list[i]; added.from <= old.until && old.from <= added.until {
			old.from, old.until = min(old.from, added.from), max(old.until, added.until)
			return list
		}
	}
	return append(list, added)
}

func (s *search) wayTo(index int32) way {
	w := way{query: s.query}
	for ; index > 0; index = s.visits[index].parent {
		v := s.visits[index]
		w.steps = append(w.steps, step{At: v.at, enter: v.enter, arrive: v.arrive})
	}
	slices.Reverse(w.steps)
	return w
}
