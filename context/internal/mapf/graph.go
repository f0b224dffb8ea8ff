package mapf

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Place numbers a place of a [Graph], from 0.
type Place int32

// Loose stands for a point that is not one of the graph's places.
const Loose Place = -1

const millimetre = 0.001

// Move is a way from one place to the next.
type Move struct {
	To      Place
	Corners []site.Point // They run from the start to the end.
	Steps   []site.Point // They follow the start, at most a lattice step apart, and include the corners.

	bounds        site.Rect
	first, last   site.Point // These are the unit directions at its two ends.
	seconds, cost float64    // The cost is in seconds too, and more where the floor is tight or unwelcome.
}

// Graph is the places at which robots of one model can all stand at once, and the moves
// between them. It never changes.
type Graph struct {
	space  *space.Space
	pitch  float64 // Places on open floor are so many metres apart.
	nodes  []roadmap.Node
	points []site.Point
	index  *nearby.Index[Place]
	moves  [][]Move  // They are listed by the place that they leave.
	into   [][]Place // These are the places from which a move leads to each.
	depths []int32   // They count, by place, the moves from the mouth of the dead end that it is in.
}

// NewGraph lays the square grid that fits the floor best, adds places wherever the grid leaves
// room for one, and joins each place to those beside it. So it connects what the roadmap connects.
func NewGraph(s *space.Space) *Graph {
	gap := s.Gap(&s.Profile)
	g := &Graph{space: s, index: nearby.New[Place](2 * gap)}
	g.layPlaces(gap)
	g.moves, g.into = make([][]Move, len(g.points)), make([][]Place, len(g.points))
	g.joinPlaces(gap)
	g.findDeadEnds()
	return g
}

// Len is the number of places.
func (g *Graph) Len() int { return len(g.points) }

// Count is the number of places within some metres of a point.
func (g *Graph) Count(p site.Point, radius float64) int {
	count := 0
	for range g.index.Within(p.X, p.Y, radius) {
		count++
	}
	return count
}

func (g *Graph) placeAt(p site.Point) Place {
	for place := range g.index.Within(p.X, p.Y, millimetre) {
		return place
	}
	return Loose
}

// grid is a square grid on the lattice, in lattice steps.
type grid struct{ pitch, column, row int }

func gridThrough(p site.Point, pitch int) grid {
	phase := func(v float64) int { return (int(math.Round(v/roadmap.Step))%pitch + pitch) % pitch }
	return grid{pitch, phase(p.X), phase(p.Y)}
}

// bestGrid returns the grid whose places cover the most floor, counting tight places for less.
// On a floor that is built of aisles, that is the one which runs along their middles.
func bestGrid(m *roadmap.Roadmap, gap float64) grid {
	least := int(math.Ceil(gap/roadmap.Step - millimetre))
	best, most := grid{pitch: least}, 0.0
	for pitch := least; pitch <= least+max(1, least/4); pitch++ {
		covered := make([]float64, pitch*pitch)
		for n := range roadmap.Node(m.Len()) {
			through := gridThrough(m.Point(n), pitch)
			covered[through.row*pitch+through.column] += float64(pitch*pitch) * max(0, 1-8*(m.Cost(n)-1))
		}
		for i, area := range covered {
			if area > most {
				best, most = grid{pitch, i % pitch, i / pitch}, area
			}
		}
	}
	return best
}

func (g *Graph) layPlaces(gap float64) {
	const tight = 1.5 // A metre costs this much on floor that is used only where there is no better.
	m := g.space.Roadmap
	best, taken := bestGrid(m, gap), make([]bool, m.Len())
	g.pitch = float64(best.pitch) * roadmap.Step
	lay := func(n roadmap.Node) {
		if taken[n] {
			return
		}
		p := m.Point(n)
		g.index.Add(p.X, p.Y, Place(len(g.points)))
		g.nodes, g.points = append(g.nodes, n), append(g.points, p)
		for near := range m.Within(site.Rect{Min: p, Max: p}.Grow(gap)) {
			taken[near] = taken[near] || m.Point(near).Dist(p) < gap+millimetre
		}
	}
	for n := range roadmap.Node(m.Len()) {
		if gridThrough(m.Point(n), best.pitch) == best && m.Cost(n) < tight {
			lay(n)
		}
	}
	var left []roadmap.Node
	for n := range roadmap.Node(m.Len()) {
		if !taken[n] {
			left = append(left, n)
		}
	}
	slices.SortStableFunc(left, func(a, b roadmap.Node) int { return cmp.Compare(m.Cost(a), m.Cost(b)) })
	for _, n := range left {
		lay(n)
	}
}

// border is where the floor that is nearest to one place meets that of another.
type border struct {
	from, to Place
	corners  []site.Point
}

// joinPlaces adds each move that passes no third place, and any other that saves a long way round.
func (g *Graph) joinPlaces(gap float64) {
	plain := g.space.Roadmap.Terrain(site.Point{}, nil, nil, nil)
	join := func(from, to Place, corners []site.Point) {
		if m, ok := g.newMove(to, corners, plain); ok {
			g.moves[from], g.into[to] = append(g.moves[from], m), append(g.into[to], from)
		}
	}
	var grazing []border
	for _, b := range g.borders() {
		if g.grazes(b, gap) {
			grazing = append(grazing, b)
		} else {
			join(b.from, b.to, b.corners)
			join(b.to, b.from, reversed(b.corners))
		}
	}
	slices.SortStableFunc(grazing, func(a, b border) int { return cmp.Compare(length(a.corners), length(b.corners)) })
	for _, b := range grazing {
		if !g.leads(b.from, b.to, 3) {
			join(b.from, b.to, b.corners)
		}
		if !g.leads(b.to, b.from, 3) {
			join(b.to, b.from, reversed(b.corners))
		}
	}
}

// borders spreads over the roadmap from all places at once, and returns a way across each border.
func (g *Graph) borders() []border {
	m := g.space.Roadmap
	owner, parent := slices.Repeat([]Place{Loose}, m.Len()), make([]roadmap.Node, m.Len())
	queue := append(make([]roadmap.Node, 0, m.Len()), g.nodes...)
	for place, n := range g.nodes {
		owner[n], parent[n] = Place(place), roadmap.None
	}
	home := func(n roadmap.Node) (way []site.Point) {
		for ; n != roadmap.None; n = parent[n] {
			way = append(way, m.Point(n))
		}
		return way
	}
	var borders []border
	met := make([][]Place, len(g.nodes))
	for i := 0; i < len(queue); i++ {
		n, own := queue[i], owner[queue[i]]
		for _, next := range m.Neighbours(n) {
			switch {
			case next == roadmap.None:
			case owner[next] == Loose:
				owner[next], parent[next], queue = own, n, append(queue, next)
			case owner[next] != own && !slices.Contains(met[own], owner[next]):
				other := owner[next]
				met[own], met[other] = append(met[own], other), append(met[other], own)
				borders = append(borders, border{own, other, g.pull(append(reversed(home(n)), home(next)...))})
			}
		}
	}
	return borders
}

// pull returns the corners that are left of a way when it is pulled straight.
func (g *Graph) pull(way []site.Point) []site.Point {
	corners := []site.Point{way[0]}
	for len(way) > 1 {
		far := len(way) - 1
		for far > 1 && !g.straight(way[0], way[far]) {
			far--
		}
		corners, way = append(corners, way[far]), way[far:]
	}
	return corners
}

// straight reports whether a line keeps a little more than the least clearance, or as much as its ends do.
func (g *Graph) straight(a, b site.Point) bool {
	const spare = 0.03 // metres
	s := g.space
	return s.Roadmap.Straight(a, b, min(s.Radius+s.Wall.Route+spare, s.Site.Clearance(a)-millimetre, s.Site.Clearance(b)-millimetre))
}

func (g *Graph) grazes(b border, gap float64) bool {
	start := b.corners[0]
	for place := range g.index.Within(start.X, start.Y, length(b.corners)+gap) {
		if place != b.from && place != b.to && distanceTo(b.corners, g.points[place]) < gap {
			return true
		}
	}
	return false
}

// findDeadEnds takes away places that have one neighbour until none is left, and numbers them from where that stops.
func (g *Graph) findDeadEnds() {
	g.depths = make([]int32, g.Len())
	neighbours, gone := make([]int, g.Len()), make([]bool, g.Len())
	var tips, mouths []Place
	for place := range Place(g.Len()) {
		if neighbours[place] = max(len(g.moves[place]), len(g.into[place])); neighbours[place] == 1 && len(g.into[place]) == 1 && g.leads(place, g.into[place][0], 1) {
			tips = append(tips, place)
		}
	}
	for i := 0; i < len(tips); i++ {
		mouth := Loose
		gone[tips[i]] = true
		for _, next := range g.into[tips[i]] {
			if !gone[next] {
				if mouth, neighbours[next] = next, neighbours[next]-1; neighbours[next] == 1 {
					tips = append(tips, next)
				}
			}
		}
		mouths = append(mouths, mouth)
	}
	for i, tip := range slices.Backward(tips) {
		if mouths[i] != Loose {
			g.depths[tip] = g.depths[mouths[i]] + 1
		}
	}
}

func (g *Graph) depth(place Place) int32 {
	if place == Loose || int(place) == g.Len() {
		return 0
	}
	return g.depths[place]
}

// leads reports whether so many moves are enough from one place to another.
func (g *Graph) leads(from, to Place, moves int) bool {
	for i := range g.moves[from] {
		if next := g.moves[from][i].To; next == to || moves > 1 && g.leads(next, to, moves-1) {
			return true
		}
	}
	return false
}

// newMove fails if the terrain is shut on the way, or the way goes against a one-way region.
func (g *Graph) newMove(to Place, corners []site.Point, terrain *roadmap.Terrain) (Move, bool) {
	m := Move{To: to, Corners: corners, bounds: site.Rect{Min: corners[0], Max: corners[0]}}
	for i, end := range corners[1:] {
		start := corners[i]
		if !g.space.Roadmap.Allows(start, end) {
			return Move{}, false
		}
		metres := start.Dist(end)
		count := max(1, int(math.Ceil(metres/roadmap.Step-millimetre)))
		for j := 1; j < count; j++ {
			m.Steps = append(m.Steps, start.Lerp(end, float64(j)/float64(count)))
		}
		m.Steps, m.bounds = append(m.Steps, end), m.bounds.Including(end)
		m.seconds += g.space.DriveTime(metres * g.space.Roadmap.SlownessAt(start.Lerp(end, 0.5)))
		if m.last = end.Sub(start).Scale(1 / max(metres, 1e-9)); i == 0 {
			m.first = m.last
		}
	}
	m.cost = g.price(&m, terrain)
	return m, m.cost < forever
}

// price is the cost of a move, or +Inf if the terrain is shut on it.
func (g *Graph) price(m *Move, terrain *roadmap.Terrain) float64 {
	const tightest = 3 // A metre costs this much at the least clearance.
	s, cost, from := g.space, 0.0, m.Corners[0]
	for _, p := range m.Steps {
		unitCost := terrain.CostAt(p)
		// A robot that starts too near a wall must be let out, and the way was made to keep off walls.
		if unitCost == forever && s.Site.Clearance(p) < s.Radius+s.Wall.Route {
			unitCost = tightest
		}
		if unitCost == forever {
			return forever
		}
		cost, from = cost+unitCost*from.Dist(p), p
	}
	return s.DriveTime(cost)
}

// links returns ways from a loose point to the places round it.
func (g *Graph) links(p site.Point) (links []border) {
	for place := range g.index.Within(p.X, p.Y, 1.5*g.pitch) {
		if g.straight(p, g.points[place]) {
			links = append(links, border{Loose, place, []site.Point{p, g.points[place]}})
		}
	}
	if m := g.space.Roadmap; len(links) == 0 {
		if way, ok := m.Route(p, func(n roadmap.Node) bool { return g.placeAt(m.Point(n)) != Loose }, nil); ok {
			links = append(links, border{Loose, g.placeAt(way[len(way)-1]), way})
		}
	}
	return links
}

var forever = math.Inf(1)

func reversed(way []site.Point) []site.Point {
	way = slices.Clone(way)
	slices.Reverse(way)
	return way
}

func length(way []site.Point) float64 {
	metres := 0.0
	for i, p := range way[1:] {
		metres += p.Dist(way[i])
	}
	return metres
}

// distanceTo is the metres from a point to the nearest point of a way.
func distanceTo(way []site.Point, p site.Point) float64 {
	least := forever
	for i, end := range way[1:] {
		along, off := end.Sub(way[i]), p.Sub(way[i])
		off = off.Sub(along.Scale(min(max(off.Dot(along)/max(along.Dot(along), 1e-12), 0), 1)))
		least = min(least, off.Dot(off))
	}
	return math.Sqrt(least)
}
