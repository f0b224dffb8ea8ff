package mapf

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Robot is one of a crowd. A robot that may be anywhere along a stretch is several of these, with one name.
type Robot struct {
	Name    string
	Profile *space.Profile
	Chart   *Chart // It is nil if the robot cannot be moved.
	At      site.Point

	place Place
	exits []Move // They lead from where it stood at first, if that was loose.
	start site.Point
	zones []int
	next  int32 // This is one more than the index of the next robot in its bucket, or zero.
	mark  int   // This numbers the last push that has tried the robot.
}

// Zones says where only so many robots may be at once. The zero value has no zones.
type Zones struct {
	Capacity []int
	At       func(robot string, p site.Point) []int // It lists the zones that a robot takes up there.
	Personal func(robot string) bool                // It reports whether some zone binds this robot and not all.
}

// Step is one move of a plan, by the robot of that index.
type Step struct {
	Robot int
	For   int // The move makes way for this robot, unless that is Robot itself.
	*Move

	from Place
}

// Crowd is robots at rest, and the moves that have been planned for them so far.
type Crowd struct {
	Robots []Robot
	Plan   []Step
	Work   int

	zones     Zones
	occupants [][]int // These are the robots in each zone.
	widest    float64 // It is the widest gap between any two robots.
	buckets   []int32
	pushes    int
	found     []int
}

// The buckets wrap round, so that they need no bounds.
const across = 64

// NewCrowd takes over the robots.
func NewCrowd(robots []Robot, zones Zones) *Crowd {
	c := &Crowd{Robots: robots, zones: zones, occupants: make([][]int, len(zones.Capacity)), buckets: make([]int32, across*across)}
	for i := range robots {
		c.widest = max(c.widest, robots[i].Profile.Gap(robots[i].Profile))
	}
	for i := range robots {
		r := &robots[i]
		r.place, r.start = Loose, r.At
		if r.Chart != nil {
			r.place = r.Chart.placeAt(r.At)
		}
		c.enter(i)
	}
	c.Work += 3 * len(robots)
	return c
}

// Left is the cost in seconds from where a robot stands to its goal, or +Inf if the graph has no way.
func (c *Crowd) Left(robot int) float64 {
	r := &c.Robots[robot]
	if r.place != Loose {
		return r.Chart.left(r.place)
	}
	if m := r.Chart.downhill(c.moves(robot)); m != nil {
		return m.cost + r.Chart.left(m.To)
	}
	return forever
}

// Arrived reports whether a robot stands where its way ends.
func (c *Crowd) Arrived(robot int) bool {
	r := &c.Robots[robot]
	return r.place != Loose && r.Chart.arrives(r.place)
}

// Follow adds a plan that was made for another crowd, if it can be followed in this one.
// index turns that crowd's robots into this one's.
func (c *Crowd) Follow(plan []Step, index func(int) int) bool {
	before := len(c.Plan)
	for _, s := range plan {
		robot := index(s.Robot)
		if r := &c.Robots[robot]; r.Chart == nil || r.At.Dist(s.Corners[0]) > millimetre || len(c.blockers(robot, s.Move)) > 0 {
			c.undo(before)
			return false
		}
		c.do(robot, index(s.For), s.Move)
	}
	return true
}

func (c *Crowd) moves(robot int) []Move {
	r := &c.Robots[robot]
	if r.place != Loose {
		return r.Chart.from(r.place)
	}
	if r.exits == nil {
		r.exits = append([]Move{}, r.Chart.exits(r.start)...)
		c.Work += 150
	}
	return r.exits
}

func (c *Crowd) do(robot, whom int, m *Move) {
	c.Plan = append(c.Plan, Step{Robot: robot, For: whom, Move: m, from: c.Robots[robot].place})
	c.put(robot, m.To)
}

// undo takes back all but the first so many moves.
func (c *Crowd) undo(kept int) {
	for _, s := range slices.Backward(c.Plan[kept:]) {
		c.put(s.Robot, s.from)
	}
	c.Plan = c.Plan[:kept]
}

func (c *Crowd) put(robot int, place Place) {
	r := &c.Robots[robot]
	if r.place == place {
		return
	}
	link := c.bucket(c.cell(r.At.X), c.cell(r.At.Y))
	for int(*link) != robot+1 {
		link = &c.Robots[*link-1].next
	}
	*link = r.next
	for _, z := range r.zones {
		c.occupants[z] = slices.DeleteFunc(c.occupants[z], func(other int) bool { return other == robot })
	}
	if r.place, r.At = place, r.start; place != Loose {
		r.At = r.Chart.point(place)
	}
	c.enter(robot)
}

func (c *Crowd) enter(robot int) {
	r := &c.Robots[robot]
	head := c.bucket(c.cell(r.At.X), c.cell(r.At.Y))
	r.next, *head = *head, int32(robot+1)
	if len(c.occupants) == 0 {
		return
	}
	r.zones = c.zones.At(r.Name, r.At)
	for _, z := range r.zones {
		if !slices.ContainsFunc(c.occupants[z], func(other int) bool { return c.Robots[other].Name == r.Name }) {
			c.occupants[z] = append(c.occupants[z], robot)
		}
	}
}

func (c *Crowd) cell(v float64) int { return int(math.Floor(v / (2 * c.widest))) }

func (c *Crowd) bucket(column, row int) *int32 {
	return &c.buckets[(row&(across-1))*across+column&(across-1)]
}

// blockers lists, in rising order, the robots that stand in the way of one's move. The list
// holds until the next call.
func (c *Crowd) blockers(robot int, m *Move) []int {
	c.found, c.Work = c.found[:0], c.Work+2
	r, box := &c.Robots[robot], m.bounds.Grow(c.widest)
	left, bottom := c.cell(box.Min.X), c.cell(box.Min.Y)
	right, top := min(c.cell(box.Max.X), left+across-1), min(c.cell(box.Max.Y), bottom+across-1)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			for at := *c.bucket(column, row); at != 0; at = c.Robots[at-1].next {
				if other := &c.Robots[at-1]; other != r && box.Contains(other.At) && passesNear(m, other.At, r.Profile.Gap(other.Profile)) {
					c.found = append(c.found, int(at-1))
				}
			}
		}
	}
	if len(c.occupants) > 0 {
		c.Work += len(m.Steps)
		for _, p := range m.Steps {
			for _, z := range c.zones.At(r.Name, p) {
				if len(c.occupants[z]) >= c.zones.Capacity[z] && !slices.Contains(r.zones, z) {
					c.found = append(c.found, c.occupants[z]...)
				}
			}
		}
	}
	slices.Sort(c.found)
	return slices.Compact(c.found)
}

// passesNear reports whether a move comes within a gap of a point. Robots that are too near
// already, as when people have put them down, may move as long as that gets no worse.
func passesNear(m *Move, p site.Point, gap float64) bool {
	const slack = 0.01 // metres
	nearest := distanceTo(m.Corners, p)
	if nearest >= gap {
		return false
	}
	before := m.Corners[0].Dist(p)
	return before >= gap || nearest < before-slack
}
