package fleet

import "github.com/hedgefleet/hedge/site"

const (
	leastFloor = 0.01      // m: a patch of floor that holds no circle of this radius may be missed
	maxSamples = 1_000_000 // for all regions; those that are left are taken to have floor
)

// floorSearch looks for free floor inside shapes.
type floorSearch struct {
	site      *site.Site
	budget    int
	clearance float64 // Floor counts only this many metres or more from any solid.
}

// finds halves box until it meets floor inside the shape. How deep a point lies
// in both changes no faster than the point moves, which rules out whole boxes.
func (s *floorSearch) finds(shape site.Shape, box site.Rect) bool {
	size, centre := box.Max.Sub(box.Min), box.Min.Lerp(box.Max, 0.5)
	if size.X <= 0 || size.Y <= 0 {
		return false
	}
	depth := min(-shape.Distance(centre), s.site.Clearance(centre)-s.clearance)
	if s.budget--; depth > 0 || s.budget < 0 {
		return true
	}
	if depth+size.Len()/2 < leastFloor {
		return false
	}
	low, high := box, box
	if size.X > size.Y {
		low.Max.X, high.Min.X = centre.X, centre.X
	} else {
		low.Max.Y, high.Min.Y = centre.Y, centre.Y
	}
	return s.finds(shape, low) || s.finds(shape, high)
}

func overlap(a, b site.Rect) site.Rect {
	return site.Rect{
		Min: site.Point{X: max(a.Min.X, b.Min.X), Y: max(a.Min.Y, b.Min.Y)},
		Max: site.Point{X: min(a.Max.X, b.Max.X), Y: min(a.Max.Y, b.Max.Y)},
	}
}
