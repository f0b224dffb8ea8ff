package site

import "math"

// fieldBuilder halves the floor again and again, passing down only the edges
// that can still be nearest.
type fieldBuilder struct {
	*field
	stack []int32 // the lists of the blocks being divided
	most  int     // entries that the shortlists may have in all
}

// Edges that coincide are all nearest at once, so the shortlists need a limit of their own:
// so many entries for each tile and each edge, and some to spare.
const listedEach, spareListed = 16, 1 << 22

func (b *fieldBuilder) full() bool { return len(b.listed) > b.most }

// fill makes the shortlists of the tiles in columns [x0, x1) and rows [y0, y1).
func (b *fieldBuilder) fill(x0, y0, x1, y1 int, candidates []int32) {
	if b.full() {
		return
	}
	block := Rect{b.corner(x0, y0), b.corner(x1, y1)}
	mark := len(b.stack)
	crossed := b.pushContenders(block, candidates)
	kept := b.stack[mark:]
	switch width, height := x1-x0, y1-y0; {
	case width == 1 && height == 1 || len(kept) <= 1 && !crossed:
		list := b.shortlist(block, kept, crossed)
		for y := y0; y < y1; y++ {
			for x := x0; x < x1; x++ {
				b.tiles[y*b.columns+x] = list
			}
		}
	case width > height:
		b.fill(x0, y0, x0+width/2, y1, kept)
		b.fill(x0+width/2, y0, x1, y1, kept)
	default:
		b.fill(x0, y0, x1, y0+height/2, kept)
		b.fill(x0, y0+height/2, x1, y1, kept)
	}
	b.stack = b.stack[:mark]
}

func (b *fieldBuilder) shortlist(block Rect, edges []int32, crossed bool) shortlist {
	list := shortlist{start: int32(len(b.listed)), end: int32(len(b.listed) + len(edges))}
	b.listed = append(b.listed, edges...)
	switch {
	case crossed:
	case b.isSolid(block.Min.Lerp(block.Max, 0.5)):
		list.sign = -1
	default:
		list.sign = 1
	}
	return list
}

// pushContenders pushes the candidates that may be nearest somewhere in the
// block, and reports whether one may cross it.
//
// The distance to an edge is convex. So its tangent plane at the block's centre
// is a lower bound, and if that is above the distance to a rival edge at the
// four corners then the rival is nearer all over the block.
func (b *fieldBuilder) pushContenders(block Rect, candidates []int32) (crossed bool) {
	if len(candidates) == 0 {
		return false
	}
	centre, corners := block.Min.Lerp(block.Max, 0.5), block.corners()
	rivals := b.rivals(corners, candidates)
	for _, i := range candidates {
		v := b.edges[i].offset(centre)
		var bound [4]float64
		if d := v.Len(); d > hair {
			for k, corner := range corners {
				bound[k] = d + v.Dot(corner.Sub(centre))/d
			}
		}
		least := min(bound[0], bound[1], bound[2], bound[3])
		crossed = crossed || least <= hair
		if least < Reach && !beaten(&bound, &rivals) {
			b.stack = append(b.stack, i)
		}
	}
	return crossed
}

// rivals finds the edge nearest to each corner, and measures it from all four.
func (b *fieldBuilder) rivals(corners [4]Point, candidates []int32) (distances [4][4]float64) {
	for r, corner := range corners {
		rival, least := candidates[0], math.Inf(1)
		for _, i := range candidates {
			if v := b.edges[i].offset(corner); v.Dot(v) < least {
				rival, least = i, v.Dot(v)
			}
		}
		for k := range corners {
			distances[r][k] = b.edges[rival].offset(corners[k]).Len() + hair
		}
	}
	return distances
}

func beaten(bound *[4]float64, rivals *[4][4]float64) bool {
	for r := range rivals {
		if d := &rivals[r]; bound[0] > d[0] && bound[1] > d[1] && bound[2] > d[2] && bound[3] > d[3] {
			return true
		}
	}
	return false
}
