package site

import (
	"math"
	"slices"
	"strings"
	"sync"
)

// Where two regions abut, what is outside both has no width, yet the Boolean barrier function
// falls to zero there and would wall the two off from each other. That line is a seam. So is
// the side that a region shares with one inside it, for what is in the one and not the other.
const (
	// seamWidth is the least width of an area. Roadmaps make no cell of a narrower part either.
	seamWidth = 0.08
	// seamOverlap is the overlap of two regions beyond which the dip between them stops nobody.
	seamOverlap = 0.5
	// mostSeamSides bounds the work, which grows with their square. An area with more keeps its seams.
	mostSeamSides = 4096
	// mostBorders bounds the memory, as areas can come from the network.
	mostBorders = 4096
)

// border is the outline of an area that has seams, less those.
type border struct {
	edges []edge
	slack float64 // how far a circle may bulge from its edges
}

// away corrects the Boolean barrier function's value and gradient at p.
func (b *border) away(p Point, d float64, gradient Point) (float64, Point) {
	if d < -seamWidth/2 {
		return d, gradient // no seam is this deep
	}
	square, out := math.Inf(1), Point{}
	for i := range b.edges {
		if v := b.edges[i].offset(p); v.Dot(v) < square {
			square, out = v.Dot(v), v
		}
	}
	length := math.Sqrt(square)
	if further := length - b.slack; further > d+hair && (d >= 0 || further > seamWidth) {
		return further, out.Scale(1 / length)
	}
	return d, gradient
}

// borders remembers each area's border, or that it has no seams.
type borders struct {
	sync.Mutex
	known map[string]*border
}

func (b *borders) of(area Area, literals []literal) *border {
	if len(literals) < 2 {
		return nil
	}
	key := strings.Join(slices.Concat(area.In, []string{""}, area.Out), "\x00")
	b.Lock()
	defer b.Unlock()
	found, ok := b.known[key]
	if !ok {
		if b.known == nil || len(b.known) == mostBorders {
			b.known = map[string]*border{}
		}
		found = newBorder(literals)
		b.known[key] = found
	}
	return found
}

// newBorder returns nil if the area where all the literals hold has no seams.
func newBorder(literals []literal) *border {
	b, sides, count := &border{}, make([][]edge, len(literals)), 0
	for i, l := range literals {
		sides[i] = l.shape.sides(l.sign)
		if count += len(sides[i]); count > mostSeamSides {
			return nil
		}
		if c := l.shape.Circle; c != nil {
			b.slack = max(b.slack, c.Radius*(1-math.Cos(math.Pi/float64(len(sides[i])))))
		}
	}
	seams := false
	for i := range literals {
		others, cutters := slices.Concat(literals[:i], literals[i+1:]), slices.Concat(slices.Concat(sides[:i], sides[i+1:])...)
		for _, side := range sides[i] {
			for _, piece := range side.cutBy(cutters) {
				buried := func(l literal) bool { return l.at(piece.at(piece.length/2)) > b.slack+touching }
				if slices.ContainsFunc(others, piece.formsSeam) {
					seams = true
				} else if !slices.ContainsFunc(others, buried) {
					b.edges = append(b.edges, piece)
				}
			}
		}
	}
	if !seams {
		return nil
	}
	return b
}

// touching is the metres within which two borders are the same line.
const touching = 1e-6

// at is negative where the literal holds.
func (l literal) at(p Point) float64 { return l.sign * l.shape.Distance(p) }

// cutBy cuts an edge where others cross it, and beside their corners that are near.
func (e *edge) cutBy(others []edge) []edge {
	cuts := []float64{0, e.length}
	for i := range others {
		start, end := others[i].from.Sub(e.from), others[i].at(others[i].length).Sub(e.from)
		before, after := e.along.Cross(start), e.along.Cross(end)
		if math.Abs(before) < seamWidth {
			cuts = append(cuts, clamp(e.along.Dot(start), 0, e.length))
		}
		if before*after < 0 {
			cuts = append(cuts, clamp(e.along.Dot(start.Lerp(end, before/(before-after))), 0, e.length))
		}
	}
	slices.Sort(cuts)
	var pieces []edge
	for i, cut := range cuts[1:] {
		if cut-cuts[i] > touching {
			pieces = append(pieces, edge{e.at(cuts[i]), e.along, cut - cuts[i]})
		}
	}
	return pieces
}

// formsSeam reports whether a literal fails just to the left of the edge, and has its border
// near the edge from end to end.
func (e *edge) formsSeam(l literal) bool {
	middle := e.at(e.length / 2)
	beyond := middle.Add(e.along.left().Scale(seamWidth - touching))
	return l.shape.Circle == nil && l.at(beyond) > touching && l.at(middle) < seamOverlap &&
		min(l.at(e.from), l.at(e.at(e.length))) > -seamWidth
}
