package solver

import "math"

// A square is weight·(z − target)² for one entry z of the plan: all the
// [Squares] costs on that entry, but for a constant.
type square struct{ weight, target float64 }

// tabulateSquares asks the factors for their squares, once for a whole solve.
func (s *Solver) tabulateSquares() {
	clear(s.squares)
	s.leastSquares = 0
	for i := range s.terms {
		t := &s.terms[i]
		for b := 0; b < len(s.branches) && t.squares != nil; b++ {
			scale := s.termWeight(t, b)
			for k := t.first; k <= t.last; k++ {
				weights, targets := t.squares.Squares(At{b, k})
				squares := s.squares[s.node(b, k)*s.width:]
				for j, weight := range weights {
					next := square{weight: scale * weight}
					if targets != nil {
						next.target = targets[j]
					}
					s.leastSquares += squares[t.columns[j]].add(next)
				}
			}
		}
	}
}

// add merges another square into q, and returns the constant that is left over.
func (q *square) add(other square) float64 {
	switch {
	case other.weight < 0:
		return math.NaN() // as its root would be
	case q.weight == 0:
		*q = other
		return 0
	}
	share, gap := other.weight/(q.weight+other.weight), other.target-q.target
	rest := q.weight * share * gap * gap
	q.weight, q.target = q.weight+other.weight, q.target+share*gap
	return rest
}

// sumSquares reads every entry of the plan, so it is finite only if they all are.
func (s *Solver) sumSquares() float64 {
	sum, squares := s.leastSquares, s.squares[:len(s.plan)]
	for i, z := range s.plan {
		gap := z - squares[i].target
		sum += squares[i].weight * gap * gap
	}
	return sum
}
