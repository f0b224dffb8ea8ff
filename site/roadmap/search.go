package roadmap

import (
	"math"
	"slices"
)

// search is the memory for one A* search. Stamps make it fresh without
// clearing it, so a search costs only what it visits.
type search struct {
	visits []visit // by node
	stamp  uint32
	open   queue
}

type visit struct {
	stamp      uint32
	parent     Node
	cost, toll float32 // the toll is +Inf once the node is settled, which shuts it
}

// query says what to search for.
type query struct {
	goal     func(Node) bool
	toll     func(Node) float64 // for each metre of a move to the node
	estimate func(Node) float64 // of the cost still to pay, never too high
}

// cheapest returns the nodes on the cheapest way from start to a goal, or nil.
func (m *Roadmap) cheapest(start Node, q query) []Node {
	if start == None {
		return nil
	}
	s, _ := m.searches.Get().(*search)
	defer m.searches.Put(s)
	s.begin(start)
	shut := float32(math.Inf(1))
	for len(s.open) > 0 {
		n := s.open.pop()
		here := &s.visits[n]
		if here.toll == shut {
			continue
		}
		if q.goal(n) {
			return s.wayTo(n)
		}
		here.toll = shut
		for _, next := range m.Neighbours(n) {
			if next == None {
				continue
			}
			there := &s.visits[next]
			if there.stamp != s.stamp {
				*there = visit{s.stamp, None, shut, float32(q.toll(next))}
			}
			if there.toll == shut {
				continue
			}
			length := float32(millimetre * math.Sqrt(float64(m.nodes[n].squareTo(&m.nodes[next]))))
			if cost := here.cost + there.toll*length; cost < there.cost {
				there.parent, there.cost = n, cost
				s.open.push(next, cost+float32(q.estimate(next)))
			}
		}
	}
	return nil
}

func (s *search) begin(start Node) {
	if s.stamp++; s.stamp == 0 {
		clear(s.visits)
		s.stamp = 1
	}
	s.visits[start] = visit{stamp: s.stamp, parent: None}
	s.open = s.open[:0]
	s.open.push(start, 0)
}

func (s *search) wayTo(n Node) []Node {
	var way []Node
	for ; n != None; n = s.visits[n].parent {
		way = append(way, n)
	}
	slices.Reverse(way)
	return way
}

// queue is a binary heap of nodes by priority, both packed into one word: the
// bits of floats that are not negative sort as the floats do. Unlike
// frontier.Queue it breaks ties by node, which decides among equally short ways.
type queue []uint64

func (q *queue) push(n Node, priority float32) {
	entry := uint64(math.Float32bits(priority))<<32 | uint64(n)
	*q = append(*q, entry)
	heap, i := *q, len(*q)-1
	for ; i > 0 && heap[(i-1)/2] > entry; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry
}

func (q *queue) pop() Node {
	heap, size := *q, len(*q)-1
	first, last := heap[0], heap[size]
	i := 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= last {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = last
	*q = heap[:size]
	return Node(uint32(first))
}
