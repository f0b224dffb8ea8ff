package roadmap

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/internal/frontier"
)

// search is the memory for one of Dijkstra's searches. Stamps make it fresh without
// clearing it, so a search costs only what it visits.
type search struct {
	visits []visit // by node
	stamp  uint32
	open   frontier.Queue[Node]
}

type visit struct {
	stamp          uint32
	parent         Node
	cost, unitCost float32 // the unit cost is +Inf once the node is settled, which shuts it
}

// cheapest returns the nodes on the cheapest way from start to a goal, or nil. unitCost prices each
// metre of a move to a node.
func (m *Roadmap) cheapest(start Node, goal func(Node) bool, unitCost func(Node) float64) []Node {
	if start == None {
		return nil
	}
	s, _ := m.searches.Get().(*search)
	defer m.searches.Put(s)
	s.begin(start)
	shut := float32(math.Inf(1))
	for s.open.Len() > 0 {
		n, _ := s.open.Pop()
		here := &s.visits[n]
		if here.unitCost == shut {
			continue
		}
		if goal(n) {
			return s.wayTo(n)
		}
		here.unitCost = shut
		for _, next := range m.Successors(n) {
			if next == None {
				continue
			}
			there := &s.visits[next]
			if there.stamp != s.stamp {
				*there = visit{s.stamp, None, shut, float32(unitCost(next))}
			}
			if there.unitCost == shut {
				continue
			}
			length := float32(millimetre * math.Sqrt(float64(m.nodes[n].squareTo(&m.nodes[next]))))
			if cost := here.cost + there.unitCost*length; cost < there.cost {
				there.parent, there.cost = n, cost
				s.open.Push(next, rank(cost, next))
			}
		}
	}
	return nil
}

// rank orders nodes by cost and then by number, so that the choice among equally short ways
// does not depend on the queue. The number fits in the 29 bits that a float64 has beyond a
// float32: the largest site has under 26 million nodes.
func rank(cost float32, n Node) float64 {
	return math.Float64frombits(math.Float64bits(float64(cost)) | uint64(n))
}

func (s *search) begin(start Node) {
	if s.stamp++; s.stamp == 0 {
		clear(s.visits)
		s.stamp = 1
	}
	s.visits[start] = visit{stamp: s.stamp, parent: None}
	s.open.Clear()
	s.open.Push(start, 0)
}

func (s *search) wayTo(n Node) []Node {
	var way []Node
	for ; n != None; n = s.visits[n].parent {
		way = append(way, n)
	}
	slices.Reverse(way)
	return way
}
