package mapf

import "slices"

// Mover is what [Crowd.Advance] must know of a robot beside its place.
type Mover struct {
	Active    bool    // It is making for its goal. Others move only when they are pushed.
	Rank      float64 // The lowest goes first.
	Free      float64 // The robot will have driven what is planned by this time.
	Hold      float64 // It waits in a line, and goes no nearer to its goal than this cost unless that is zero.
	Impatient bool    // It has stood for so long that it no longer heeds its guide's times.
	Parks     bool    // It will stay at its goal for good.
	Guide     Guide
}

// advance is one call of [Crowd.Advance].
type advance struct {
	*Crowd
	movers []Mover
	until  float64
}

// Advance plans the moves that are due to begin before a time, for movers that are listed as
// the robots are and taken in the given order. It keeps their times and guides up to date, and
// stops when the crowd's work has reached a limit.
func (c *Crowd) Advance(movers []Mover, order []int, until float64, mostWork int) {
	a := advance{c, movers, until}
	for len(order) > 0 {
		var again []int
		for _, robot := range order {
			if c.Work >= mostWork {
				return
			}
			before := len(c.Plan)
			if m := a.due(robot); m != nil && c.push(robot, m, a, longestChain) {
				a.note(c.Plan[before:])
				again = append(again, robot)
			}
		}
		order = again
	}
}

// due returns the move that a robot should make now, if any.
func (a advance) due(robot int) *Move {
	mover := &a.movers[robot]
	switch {
	case !mover.Active || mover.Free > a.until || a.Arrived(robot):
		return nil
	case len(mover.Guide) == 0 && a.Left(robot) <= mover.Hold:
		return nil
	case len(mover.Guide) == 0:
		return a.Robots[robot].Chart.downhill(a.moves(robot))
	case len(mover.Guide) == 1 || float64(mover.Guide[0].Leave) > a.until && (!mover.Impatient || mover.Hold > 0):
		return nil
	}
	moves := a.moves(robot)
	if i := slices.IndexFunc(moves, func(m Move) bool { return m.To == mover.Guide[1].Place }); i >= 0 {
		return &moves[i]
	}
	return nil
}

func (a advance) note(steps []Step) {
	for _, s := range steps {
		mover := &a.movers[s.Robot]
		mover.Free, mover.Impatient = mover.Free+s.seconds, false
		if len(mover.Guide) > 1 && mover.Guide[1].Place == s.To {
			mover.Guide = mover.Guide[1:]
		} else {
			mover.Guide = nil
		}
	}
}

// yields lets a robot be pushed by one of higher rank, and by anyone while it has nothing to drive.
// Robots that park do not push each other from their goals, as that might go on for ever.
func (a advance) yields(robot, to int) bool {
	mover := &a.movers[robot]
	if (mover.Active || mover.Parks && a.movers[to].Parks) && a.Arrived(robot) {
		return false
	}
	return mover.Free <= a.until || a.movers[to].Rank < mover.Rank && mover.Free <= a.until+backlog*a.Robots[robot].Chart.graph.beat()
}

// mostSeconds stands in for the cost to a goal that cannot be reached.
const mostSeconds = 1e6

// backlog is the most beats of driving that may be piled on a robot by pushing it.
const backlog = 4

func (a advance) reluctance(robot, by int, m *Move) float64 {
	const (
		worthGuide   = 4 // The robot would rather go where it meant to,
		costInTheWay = 3 // and not where it would be pushed again. Both are in beats.
		sight        = 6 // It looks at so many waypoints of the pusher's guide.
	)
	chart, own := a.Robots[robot].Chart, a.movers[robot].Guide
	cost, beat := m.cost+min(chart.left(m.To), mostSeconds), chart.graph.beat()
	if len(own) > 1 && own[1].Place == m.To {
		cost -= worthGuide * beat
	}
	pusher, end := &a.Robots[by], chart.point(m.To)
	theirs := a.movers[by].Guide
	if slices.ContainsFunc(theirs[:min(sight, len(theirs))], func(s Waypoint) bool {
		return s.Place != Loose && pusher.Chart.point(s.Place).Dist(end) < pusher.Profile.Gap(a.Robots[robot].Profile)
	}) {
		cost += costInTheWay * beat
		if chart.graph.depth(m.To) > chart.graph.depth(a.Robots[robot].place) {
			cost += mostSeconds // It would be shut into a dead end that the pusher needs.
		}
	}
	return cost
}
