package traffic

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/site"
)

// rank orders robots that have no route yet, the lowest first. An earlier claim ranks before a later one, so that nobody starves.
func (r *robot) rank() float64 {
	const secondsPerLevel = 30
	if r.Claim.Plan.Goal == nil {
		return forever
	}
	return r.Since - secondsPerLevel*float64(r.Priority) + r.tie
}

// breakTies ranks robots that claimed together, the shortest trip first. Its robot is soon out of
// the way, whereas it would have to wait for every longer route that crossed its goal. Trips
// of like length that go the same way rank together, so that they take a one-lane passage in convoy.
// That holds for whole routes: in a crowd, guides keep to the flow.
func (t *Traffic) breakTies() {
	const secondsPerMetre, alike = 0.01, 2.0 // Lengths are alike within the same so many metres.
	for i, r := range t.state.Robots {
		if r.tie = float64(i) * instant; r.Claim.Plan.Goal != nil {
			trip := r.Claim.Plan.Goal.At.Sub(r.Claim.Pose.Point())
			band, within := math.Modf(trip.Len() / alike)
			if !r.Crowded {
				within = (quarter(trip) + within) / 4
			}
			r.tie += secondsPerMetre * alike * (band + within)
		}
	}
}

// quarter numbers, from 0 to 3, the direction along an axis that a way is nearest to.
func quarter(way site.Point) float64 {
	switch {
	case way.X >= math.Abs(way.Y):
		return 0
	case -way.X >= math.Abs(way.Y):
		return 2
	case way.Y > 0:
		return 1
	}
	return 3
}

// byRank lists the indices of the robots.
func (t *Traffic) byRank() []int {
	order := make([]int, len(t.state.Robots))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(t.state.Robots[a].rank(), t.state.Robots[b].rank()) })
	t.work += 5 * len(order)
	return order
}

// lineUp forms a line at each goal that more robots want than it has room for. Those behind give way
// to everyone, and all but the next keep their distance, so that whoever has been served can leave.
func (t *Traffic) lineUp(c *mapf.Crowd, movers []mapf.Mover, now float64) {
	const (
		last        = 1e9 // It puts a rank after all others.
		worthWaited = 0.1 // A second of waiting counts for this much of driving, so that nobody is passed for ever.
		firstGaps   = 2   // A line begins this many gaps from its goal,
		gapsEach    = 1.5 // and each robot adds this many.
	)
	lines, taken := map[site.Point][]int{}, map[site.Point]int{}
	for i, r := range t.state.Robots {
		if goal := r.Claim.Plan.Goal; movers[i].Active {
			lines[goal.At] = append(lines[goal.At], i)
		} else if r.Arrives && goal != nil {
			taken[goal.At]++
		}
	}
	turn := func(i int) float64 { return c.Left(i) + movers[i].Free + worthWaited*movers[i].Rank }
	for goal, line := range lines { // Lines share no robot, so their order does not matter.
		slices.SortStableFunc(line, func(a, b int) int { return cmp.Compare(turn(a), turn(b)) })
		for place, i := range line {
			r := t.state.Robots[i]
			behind := taken[goal] + place + 1 - r.chart.Room()
			if behind > 0 {
				r.NearestAt, movers[i].Rank = now, movers[i].Rank+last
			}
			if behind > 1 {
				movers[i].Hold = r.ground.DriveTime(r.gap(r)) * (firstGaps + gapsEach*float64(behind))
			}
		}
	}
	for i := range t.state.Robots {
		if movers[i].Active && c.Leaving(i) {
			movers[i].Rank -= 2 * last // Nobody can use a dead end until it is out.
		}
	}
}
