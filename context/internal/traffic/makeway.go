package traffic

import (
	"maps"
	"slices"

	"github.com/hedgefleet/hedge/internal/nearby"
	"github.com/hedgefleet/hedge/internal/roadmap"
)

// What it costs to go where another robot parks, and to park badly, in seconds of driving.
const (
	costPushLeaving = 1  // The other wants to be elsewhere anyway.
	costPushIdle    = 5  // The other must be sent aside.
	costPushBusy    = 10 // The other must be waited for. This grows with the wait, until going round is better.
	costBadParking  = 45 // The robot would wait in a zone, or where it cuts the floor in two.
)

// Limits on the search for moves that clear a way.
const (
	mostRounds   = 10  // One robot's way is searched so often, with more robots sent aside each time.
	mostRestarts = 3   // A trial begins so often, each time with one more robot left where it is.
	mostSearches = 120 // All the robots that are sent aside get so many searches between them.
)

// clearing is a trial of moves that give one robot a way to its goal. They are
// all kept or all undone.
type clearing struct {
	*Traffic
	root        *robot
	needed      *nearby.Index[*robot] // the places that robots of the trial must pass
	neededZones map[*zone][]*robot    // and the zones
	fixed       []*robot              // robots that turned out to have nowhere to go
	moving      []*robot              // robots whose own way is being cleared
	before      map[*robot]robot
	paid        map[spot]bool
	searches    int
}

func (t *Traffic) newClearing(root *robot) *clearing {
	return &clearing{Traffic: t, root: root, neededZones: map[*zone][]*robot{}, before: map[*robot]robot{}, paid: map[spot]bool{}}
}

// clearWay gives r a route to its goal, sending other robots aside as needed, and
// those in their way in turn. If it cannot, it names a robot in the way.
func (t *Traffic) clearWay(r *robot, g *heuristic, now float64) (routed bool, blocker *robot) {
	c := t.newClearing(r)
	for range mostRestarts {
		c.needed, c.neededZones = nil, map[*zone][]*robot{}
		routed, stuck := c.attempt(g, now)
		if routed {
			c.keep()
			return true, nil
		}
		c.undo()
		if blocker == nil {
			blocker = stuck
		}
		if stuck == nil || !stuck.movable() || t.spent() {
			break
		}
		c.fixed = append(c.fixed, stuck)
	}
	return false, blocker
}

// attempt routes the root, in rounds that each send aside the robots on its best way. If it fails, it names one that is left there.
func (c *clearing) attempt(g *heuristic, now float64) (routed bool, stuck *robot) {
	r := c.root
	for round := range mostRounds {
		push := func(other *robot) float64 {
			switch {
			case slices.Contains(c.fixed, other), c.state.Puzzle.holds(other), r.Claim.Plan.Park && other.parked(): // or they might oust each other for ever
				return forever
			case !other.movable():
				return costPushBusy + now - r.Since
			case other.wantsRoute() && other.RetryAt == 0 && round == 0:
				return costPushLeaving
			}
			return costPushIdle * float64(1+round)
		}
		w, ok := c.find(query{robot: r, terrain: g.terrain, togo: g.togo, finish: g.finish, push: push, bound: forever})
		if !ok {
			return false, stuck
		}
		pushed := c.pushed(w)
		if len(pushed) == 0 {
			c.try(w)
			return true, nil
		}
		if i := slices.IndexFunc(pushed, func(other *robot) bool { return !other.movable() }); i >= 0 {
			return false, pushed[i]
		}
		if stuck = c.sendAside(w, pushed); stuck != nil {
			return false, stuck
		}
		stuck = pushed[0]
	}
	return false, stuck
}

// sendAside moves the pushed robots off a way, or names one that cannot be moved.
func (c *clearing) sendAside(w way, pushed []*robot) *robot {
	c.need(w)
	for _, other := range pushed {
		if !c.makeWay(other, w.robot) {
			return other
		}
	}
	return nil
}

// makeWay sends r to the nearest place that no other robot of the trial needs.
// The root too may be sent back, which is how two robots swap in a dead end.
func (c *clearing) makeWay(r, whom *robot) bool {
	c.moving = append(c.moving, r)
	defer func() { c.moving = c.moving[:len(c.moving)-1] }()
	finish := func(n roadmap.Node) float64 {
		switch {
		case c.isNeeded(r, n):
			return forever
		case r == c.root:
			return 0 // it will not stay
		}
		return c.waitingCost(r, n, c.paid)
	}
	push := func(other *robot) float64 {
		if !other.movable() || c.state.Puzzle.holds(other) || slices.Contains(c.moving, other) || slices.Contains(c.fixed, other) {
			return forever
		}
		return 2 * costPushIdle
	}
	for range mostRounds {
		if c.searches++; c.searches > mostSearches {
			return false
		}
		w, ok := c.find(query{robot: r, terrain: r.asideTerrain(), finish: finish, push: push, bound: forever})
		if !ok {
			return false
		}
		pushed := c.pushed(w)
		if len(pushed) == 0 {
			c.try(w)
			if r.Arrives = false; !r.wantsRoute() {
				r.On, r.Why = whom.Name, "making way for "+whom.Name
			}
			return true
		}
		if c.sendAside(w, pushed) != nil {
			return false
		}
	}
	return false
}

// spot is a node of one ground.
type spot struct {
	ground *ground
	node   roadmap.Node
}

// waitingCost is what it costs for r to stand at n for no reason of its own. A search in aisles
// is turned away from thousands of nodes, each by a flood fill, so those are counted as work
// unless the caller has paid for them already.
func (t *Traffic) waitingCost(r *robot, n roadmap.Node, paid map[spot]bool) float64 {
	if r.ground.blocksOthers(n) {
		if !paid[spot{r.ground, n}] {
			paid[spot{r.ground, n}] = true
			t.work += workPerFlood
		}
		return costBadParking
	}
	if len(t.zones.at(r.Name, r.ground.Roadmap.Point(n))) > 0 {
		return costBadParking
	}
	return 0
}

func (c *clearing) need(w way) {
	if c.needed == nil {
		c.needed = nearby.New[*robot](w.robot.ground.widestGap)
	}
	for _, s := range w.steps {
		c.needed.Add(s.At.X, s.At.Y, w.robot)
		for _, z := range c.zones.at(w.robot.Name, s.At) {
			if !slices.Contains(c.neededZones[z], w.robot) {
				c.neededZones[z] = append(c.neededZones[z], w.robot)
			}
		}
	}
}

func (c *clearing) isNeeded(r *robot, n roadmap.Node) bool {
	p := r.ground.Roadmap.Point(n)
	for user, squared := range c.needed.Within(p.X, p.Y, r.ground.widestGap) {
		if user != r && r.tooNear(squared, user) {
			return true
		}
	}
	for _, z := range c.zones.at(r.Name, p) {
		if slices.ContainsFunc(c.neededZones[z], func(user *robot) bool { return user != r }) {
			return true
		}
	}
	return false
}

func (c *clearing) try(w way) {
	if _, saved := c.before[w.robot]; !saved {
		before := *w.robot
		before.Seats = maps.Clone(before.Seats) // Its old route needs its old seats.
		c.before[w.robot] = before
	}
	c.adopt(w)
}

func (c *clearing) keep() {
	for _, r := range c.state.Robots {
		if _, moved := c.before[r]; moved {
			c.link(r)
		}
	}
}

func (c *clearing) undo() {
	for r, before := range c.before {
		*r = before
	}
	clear(c.before)
	c.indexed = false
}
