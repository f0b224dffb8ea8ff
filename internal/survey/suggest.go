package survey

import (
	"errors"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

const (
	mostRobots   = 2
	mostStations = 5
	// reach is about the most metres of driving from the robots' starts to a station.
	reach = 20
)

// ErrNoRoom says that a floor cannot hold a robot and two stations.
var ErrNoRoom = errors.New("the floor has no room for a robot and two stations")

// Places are where a first fleet could be. Routes connect them all, and a robot that stands at one blocks no other.
type Places struct{ Robots, Stations []site.Point }

func (p Places) count() int { return len(p.Robots) + len(p.Stations) }

// Suggest puts robots in the middle of a level's main island, and spreads stations round them, clear of doors and lifts.
func Suggest(c fleet.Config, s *space.Space) (Places, error) {
	island := mainIsland(s)
	if len(island) == 0 {
		return Places{}, ErrNoRoom
	}
	roads, gap := s.Roadmap, s.Gap(&s.Profile)
	near := flood(roads.Neighbours, []roadmap.Node{hub(s, island)}, make([]bool, roads.Len()), reach/roadmap.Step)
	near = slices.DeleteFunc(near, func(n roadmap.Node) bool { return nearFixture(c, s.Level, roads.Point(n)) })
	// Ask for elbow room first, and settle for less on a cramped floor.
	var best Places
	for _, spare := range []float64{gap, gap / 2, 0} {
		roomy := slices.DeleteFunc(slices.Clone(near), func(n roadmap.Node) bool { return s.Site.Clearance(roads.Point(n)) < s.Radius+spare })
		if places := spread(roads, roomy, gap, gap+2*spare); places.count() > best.count() {
			best = places
		}
		if best.count() == mostRobots+mostStations {
			break
		}
	}
	if len(best.Stations) < 2 {
		return Places{}, ErrNoRoom
	}
	return best, nil
}

// hub is a node with room round it, near the middle of an island.
func hub(s *space.Space, island []roadmap.Node) roadmap.Node {
	const roomWorth = 10 // Metres from the middle that a metre of clearance makes up for.
	var middle site.Point
	for _, n := range island {
		middle = middle.Add(s.Roadmap.Point(n).Scale(1 / float64(len(island))))
	}
	best, least := roadmap.None, math.Inf(1)
	for _, n := range island {
		p := s.Roadmap.Point(n)
		if p.Dist(middle)-roomWorth*site.Reach >= least {
			continue
		}
		if cost := p.Dist(middle) - roomWorth*s.Site.Clearance(p); cost < least {
			best, least = n, cost
		}
	}
	return best
}

// spread chooses places at least some metres apart, among nodes that are listed from the hub outwards.
func spread(roads *roadmap.Roadmap, nodes []roadmap.Node, gap, apart float64) Places {
	free := slices.Repeat([]float64{math.Inf(1)}, len(nodes)) // The metres from each node to the nearest place.
	take := func(places *[]site.Point, choose func() int) {
		for i := choose(); i >= 0 && free[i] >= apart; i = choose() {
			if roads.InTheWay(nodes[i], gap) {
				free[i] = 0
				continue
			}
			at := roads.Point(nodes[i])
			for j, n := range nodes {
				free[j] = min(free[j], roads.Point(n).Dist(at))
			}
			*places = append(*places, at)
			return
		}
	}
	nearest := func() int { return slices.IndexFunc(free, func(metres float64) bool { return metres >= apart }) }
	farthest := func() int { return slices.Index(free, slices.Max(free)) }
	var p Places
	if len(nodes) == 0 {
		return p
	}
	take(&p.Robots, nearest)
	for range mostStations {
		take(&p.Stations, farthest)
	}
	for range mostRobots - 1 {
		take(&p.Robots, nearest)
	}
	return p
}
