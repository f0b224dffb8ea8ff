package traffic

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/mapf"
)

// Times of a crowd, in seconds.
const (
	lookahead  = 2 // A move is added to a route this long before the robot is due to begin it.
	guideAgain = 1 // A guide is laid again when it is this old.
	impatience = 5 // A robot that has stood for this long sets off, whatever its guide says.
	longWait   = 5 // A route that would keep a crowded robot waiting for longer is cut.
)

// A robot is crowded if at least so many stand within so many gaps of it, and take up that share of the places there.
const (
	crowdCount = 7
	crowdReach = 12
	crowdShare = 0.1
)

// crowded reports whether so many robots stand round r that whole routes would mostly wait for each other.
func (t *Traffic) crowded(r *robot) bool {
	reach, count, taken := crowdReach*r.gap(r), 0, 0.0
	for _, other := range t.state.Robots {
		if way := other.Steps[0].At.Sub(r.end()); way.Dot(way) < reach*reach {
			size := other.gap(other) / r.gap(r) // A small robot takes up only a part of a large one's place.
			count, taken = count+1, taken+size*size
		}
	}
	t.work += 10 + len(t.state.Robots)/16
	share := crowdShare
	if r.Crowded {
		share *= 0.6 // So that robots do not keep changing between the two.
	}
	return count >= crowdCount && taken >= share*float64(r.ground.graph().Count(r.end(), reach))
}

// stepping reports whether the robot is given its route a move at a time.
func (r *robot) stepping() bool { return r.Crowded && r.wantsRoute() }

// advance gives the crowded robots the moves that they will soon need.
func (t *Traffic) advance(now float64) {
	passed := float32(now - t.state.Advanced)
	t.state.Advanced = now
	for _, r := range t.state.Robots {
		if !r.stepping() {
			r.Guide = nil
		}
		for i := range r.Guide {
			r.Guide[i].Arrive -= passed
			r.Guide[i].Leave -= passed
		}
	}
	if !slices.ContainsFunc(t.state.Robots, (*robot).stepping) {
		return
	}
	t.allow(workForCrowd * 2 / 5)
	order := t.byRank()
	for _, i := range order {
		if r := t.state.Robots[i]; r.stepping() || r.movable() {
			t.ensureChart(r)
		}
	}
	t.retime()
	t.clearAhead()
	c := t.crowdOf(t.bodies(func(r *robot) bool { return !t.state.Puzzle.holds(r) }))
	movers := make([]mapf.Mover, len(c.Robots))
	for i, r := range t.state.Robots {
		if r.stepping() && c.Robots[i].Chart != nil && c.Left(i) == forever {
			r.Crowded, r.RetryAt, r.OffGraph = false, 0, true
		}
		if c.Robots[i].Chart == nil || !c.Fits(i, r.Guide) {
			r.Guide = nil
		}
		movers[i] = mapf.Mover{Active: r.stepping() && c.Robots[i].Chart != nil && !r.Hopeless, Rank: r.rank(), Free: r.Steps[r.last()].arrive}
		if r.last() > 0 || r.ArrivesAt == 0 {
			r.ArrivesAt = now + movers[i].Free
		}
		movers[i].Parks = r.Claim.Plan.Park
		movers[i].Impatient = now > r.ArrivesAt+impatience
	}
	t.lineUp(c, movers, now)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(movers[a].Rank, movers[b].Rank) })
	t.guide(c, movers, now)
	c.Advance(movers, order, lookahead, c.Work+workForCrowd/10)
	t.work += c.Work
	if followed := t.follow(c.Plan); followed < len(c.Plan) {
		return
	}
	for i, r := range t.state.Robots {
		if r.Guide = movers[i].Guide; movers[i].Active {
			t.noteProgress(r, c, i, now)
		}
	}
}

// clearAhead cuts the routes that would pass the next place of a crowded robot much later than it
// would. Its move must go after them, and it would block others while it waited.
func (t *Traffic) clearAhead() {
	t.allow(workForCrowd / 5)
	for _, r := range t.state.Robots {
		if !r.stepping() || !r.Charted || len(r.Guide) < 2 || float64(r.Guide[0].Leave) > lookahead+1 || t.spent() {
			continue
		}
		next, ok := r.chart.Point(r.Guide[1].Place)
		if !ok {
			continue
		}
		t.index()
		for other := range t.conflicts(r, next) {
			o := other.robot
			if !o.Crowded && other.index > o.kept() && o.Steps[other.index].arrive > float64(r.Guide[1].Arrive)+longWait && !t.state.Puzzle.holds(o) {
				t.cut(o, max(o.kept(), t.restingPlace(o, other.index-1)))
				t.retime()
				break
			}
		}
	}
}

// guide lays new guides for as many robots as the budget allows: first those that have none, then the oldest.
func (t *Traffic) guide(c *mapf.Crowd, movers []mapf.Mover, now float64) {
	const (
		stride  = 3  // Every third step of a route is enough to mark it,
		horizon = 40 // and for this many seconds.
		passing = 3  // It is the seconds that a robot is taken to be near a step.
	)
	t.forecast.Reset(c)
	var due []int
	for i, r := range t.state.Robots {
		for j := 0; j < r.last() && r.Steps[j].arrive < horizon; j += stride {
			t.forecast.Occupy(i, r.Steps[j].At, r.Steps[j].arrive-passing, r.Steps[j].arrive-1, false)
		}
		switch free := movers[i].Free; {
		case r.Guide != nil:
			t.forecast.Expect(i, r.Guide, max(0, free-float64(r.Guide[0].Leave)))
		case r.Held:
			t.forecast.Occupy(i, r.end(), 0, forever, false)
		case !r.movable():
			t.forecast.Occupy(i, r.end(), free, max(free, r.ArrivesAt-now+r.Stay), false)
		default:
			t.forecast.Occupy(i, r.end(), free, forever, true)
		}
		if movers[i].Guide = r.Guide; movers[i].Active && (r.Guide == nil || now >= r.GuidedAt+guideAgain) {
			due = append(due, i)
		}
	}
	slices.SortStableFunc(due, func(a, b int) int {
		r, o := t.state.Robots[a], t.state.Robots[b]
		return cmp.Or(cmp.Compare(min(len(r.Guide), 1), min(len(o.Guide), 1)), cmp.Compare(r.GuidedAt, o.GuidedAt))
	})
	for _, i := range due {
		if t.work+c.Work >= workForCrowd {
			// A guide that has run out would keep its robot standing, which does better without.
			if len(movers[i].Guide) == 1 {
				movers[i].Guide = nil
			}
			continue
		}
		r := t.state.Robots[i]
		movers[i].Guide, r.GuidedAt = t.forecast.Guide(i, movers[i], r.heading(r.last()), r.stay()), now
		t.forecast.Expect(i, movers[i].Guide, 0)
	}
}

// noteProgress ends the stepping of a robot that has been brought to its goal, and tells another what it waits for.
func (t *Traffic) noteProgress(r *robot, c *mapf.Crowd, index int, now float64) {
	if c.Arrived(index) {
		r.arrive(now)
		t.state.ProgressAt = now
		return
	}
	if left := c.Left(index); r.Nearest == 0 || left < r.Nearest {
		r.Nearest, r.NearestAt, t.state.ProgressAt = left, now, now
	}
	r.On, r.Why, r.Shut = "", "", false
	if r.last() == 0 {
		r.Why = "for room in a crowd"
		if blocker := c.Ahead(index); blocker >= 0 {
			r.On, r.Why = c.Robots[blocker].Name, c.Robots[blocker].Name+" is in the way"
		}
	}
}
