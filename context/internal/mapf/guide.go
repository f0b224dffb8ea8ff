package mapf

import (
	"slices"

	"github.com/hedgefleet/hedge/site"
)

// Guide is the way that a robot means to take, from where it stands. It binds nobody.
type Guide []Waypoint

// Waypoint is a place on a guide, with the times at which the robot expects to come and to go.
type Waypoint struct {
	Place         Place
	Arrive, Leave float32
}

// beat is the seconds of half a move on open floor, by which guides measure time.
func (g *Graph) beat() float64 { return g.space.DriveTime(g.pitch) / 2 }

// What a guide weighs, in beats.
const (
	horizon     = 30  // It ends this much nearer to the goal than it begins.
	headway     = 2.2 // This lies between one robot leaving a place and the next being there.
	costMeeting = 2   // One robot would have to wait for the other, which is counted too,
	briefWait   = 3   // but for at most this long if the other is only expected,
	longWait    = 40  // and this long if it is sure to be there.
	costHeadOn  = 12  // One of the two would have to back off.
	costAgainst = 1   // Another means to go the opposite way, at whatever time.
	costShoving = 3   // An idle robot would have to be pushed.
)

// stopToTurn is how much longer a turn takes on the spot, as at a graph's corners, than on the move.
const stopToTurn = 1.4

// mostVisits bounds the search for one guide. It must see past a crowd at a door to the next door.
const mostVisits = 5000

// Fits reports whether a guide starts where a robot stands, on the robot's graph.
func (c *Crowd) Fits(robot int, guide Guide) bool {
	r := &c.Robots[robot]
	return len(guide) > 0 && guide[0].Place == r.place &&
		!slices.ContainsFunc(guide[1:], func(s Waypoint) bool { return s.Place < 0 || int(s.Place) > r.Chart.graph.Len() })
}

type moment struct {
	place Place
	beat  int32
}

type visit struct {
	place, came Place
	parent      int32
	heading     site.Point
	time, cost  float64
	leave       float64 // The robot left the visit before at this time or, if this visit is final, will leave here.
	since       float64 // The robot came to the place at this time.
	final, done bool
}

// guiding is one search for a guide.
type guiding struct {
	*Forecast
	*table
	robot int32
	chart *Chart
	beat  float64
	start float64
	hold  float64
}

// Guide finds a robot's best way for the next half minute or so, by A* in space and time. It may
// cross others' guides, at the cost that sorting that out is likely to have. The robot starts
// with a heading, and will stay at its goal for some seconds.
func (f *Forecast) Guide(robot int, mover Mover, heading site.Point, stay float64) Guide {
	r, free := &f.crowd.Robots[robot], mover.Free
	s := guiding{f, f.table(r.Chart.graph), int32(robot), r.Chart, r.Chart.graph.beat(), free, mover.Hold}
	if f.seen == nil {
		f.seen = map[moment]int32{}
	}
	clear(f.seen)
	f.open.Clear()
	f.visits = append(f.visits[:0], visit{place: r.place, came: Loose, parent: -1, heading: heading, time: free})
	f.open.Push(0, 0)
	best, least, enough := int32(0), forever, f.crowd.Left(robot)-horizon*s.beat
	for count := 0; f.open.Len() > 0 && count < mostVisits; count++ {
		index, _ := f.open.Pop()
		v := f.visits[index]
		if v.done {
			continue
		}
		f.visits[index].done = true
		if v.place != Loose && s.chart.left(v.place) < least || v.final {
			best, least = index, s.chart.left(v.place)
		}
		if v.final || least <= enough {
			break
		}
		f.crowd.Work += 5
		moves := f.crowd.moves(robot)
		if v.place != Loose {
			moves = s.chart.from(v.place)
		}
		s.expand(index, moves, stay)
	}
	return s.guideTo(best)
}

func (s guiding) expand(index int32, moves []Move, stay float64) {
	v := s.visits[index]
	switch {
	case v.place == Loose:
	case s.hold > 0 && s.chart.left(v.place) <= s.hold:
		s.finish(index, max(v.time, s.start+horizon*s.beat))
	case s.chart.arrives(v.place):
		s.finish(index, v.time+stay)
		return
	}
	for i := range moves {
		m := &moves[i]
		turning := stopToTurn * s.graph.space.TurnTime(v.heading, m.first)
		arrive := v.time + turning + m.seconds
		cost := v.cost + turning + m.cost + s.standing(v.place, v.time, v.time+turning) + s.entering(v.place, m.To, v.since, arrive)
		s.offer(visit{place: m.To, came: v.place, parent: index, heading: m.last, time: arrive, since: arrive, leave: v.time, cost: cost})
	}
	if v.place != Loose {
		const thrift = 0.95 // Waiting beats killing time on the move.
		cost := v.cost + thrift*s.beat + s.standing(v.place, v.time, v.time+s.beat)
		s.offer(visit{place: v.place, came: v.came, parent: index, heading: v.heading, time: v.time + s.beat, since: v.since, cost: cost})
	}
}

// finish offers to end the guide with a visit, and to stay there until a time.
func (s guiding) finish(index int32, until float64) {
	v := s.visits[index]
	v.parent, v.final, v.done, v.leave = index, true, false, until
	v.cost += s.standing(v.place, v.time, until)
	s.push(v)
}

func (s guiding) push(v visit) {
	s.visits = append(s.visits, v)
	s.open.Push(int32(len(s.visits)-1), v.cost+max(s.chart.left(v.place), s.hold))
}

func (s guiding) offer(v visit) {
	if s.chart.left(v.place) == forever {
		return
	}
	key := moment{v.place, int32(min((v.time-s.start)/s.beat+0.01, 1.5*horizon))}
	if old, ok := s.seen[key]; ok {
		if s.visits[old].done || s.visits[old].cost <= v.cost {
			return
		}
		s.visits[old].done = true
	}
	s.seen[key] = int32(len(s.visits))
	s.push(v)
}

func (s guiding) counts(p *passing) bool {
	return p.robot != s.robot && (p.issue == 0 || p.issue == s.issue[p.robot])
}

// entering is what others add to the cost of a move that ends at a time, by a robot that came to its start at another.
func (s guiding) entering(from, to Place, since, arrive float64) float64 {
	cost, wait, apart := 0.0, 0.0, headway*s.beat
	for at := s.heads[to]; at != 0; at = s.passings[at-1].next {
		p := &s.passings[at-1]
		if !s.counts(p) {
			continue
		}
		against := from != Loose && p.goes == from
		if against {
			cost += costAgainst * s.beat
		}
		switch {
		case arrive+apart <= float64(p.from):
		case against && float64(p.until)+apart > since:
			cost += costHeadOn * s.beat
		case float64(p.until)+apart <= arrive:
		case p.idle:
			cost += costShoving * s.beat
		case p.issue != 0:
			cost += costMeeting*s.beat + min(float64(p.until)+apart-arrive, briefWait*s.beat)
		default:
			wait = max(wait, costMeeting*s.beat+min(float64(p.until)+apart-arrive, longWait*s.beat))
		}
	}
	return cost + wait
}

// standing is what it costs to keep a place for a time from those who come to it meanwhile.
func (s guiding) standing(place Place, from, until float64) float64 {
	if place == Loose || until <= from {
		return 0
	}
	cost, apart := 0.0, headway*s.beat
	for at := s.heads[place]; at != 0; at = s.passings[at-1].next {
		if p := &s.passings[at-1]; s.counts(p) && !p.idle && float64(p.from) < until+apart {
			if float64(p.from) >= from+apart {
				cost += costMeeting*s.beat + min(until+apart-float64(p.from), briefWait*s.beat)
			} else if float64(p.until)+apart > from {
				cost += min(until-from, s.beat)
			}
		}
	}
	return cost
}

func (s guiding) guideTo(index int32) Guide {
	last := s.visits[index]
	leave := last.time
	if last.final {
		leave = last.leave
	}
	var guide Guide
	for ; index >= 0; index = s.visits[index].parent {
		if v := s.visits[index]; v.parent < 0 || s.visits[v.parent].place != v.place {
			guide, leave = append(guide, Waypoint{v.place, float32(v.time), float32(leave)}), v.leave
		}
	}
	slices.Reverse(guide)
	return guide
}
