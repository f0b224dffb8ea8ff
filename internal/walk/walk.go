package walk

import (
	"math"

	"github.com/hedgefleet/hedge/site"
)

// Walk is someone going along a path at a steady speed, and then standing at its end.
type Walk struct {
	Path  []site.Point // It is never empty.
	Speed float64
}

// Length is the metres of the path.
func (w Walk) Length() float64 {
	length := 0.0
	for i := 1; i < len(w.Path); i++ {
		length += w.Path[i-1].Dist(w.Path[i])
	}
	return length
}

// At is where they are after some seconds.
func (w Walk) At(seconds float64) site.Point {
	left := w.Speed * seconds
	for i := 1; i < len(w.Path); i++ {
		length := w.Path[i-1].Dist(w.Path[i])
		if left < length {
			return w.Path[i-1].Lerp(w.Path[i], left/length)
		}
		left -= length
	}
	return w.Path[len(w.Path)-1]
}

// Reaches returns the seconds until they first come within some metres of p, or +Inf.
func (w Walk) Reaches(p site.Point, within float64) float64 {
	if w.Path[0].Dist(p) < within {
		return 0
	}
	walked := 0.0
	for i := 1; i < len(w.Path); i++ {
		leg, way := w.Path[i].Sub(w.Path[i-1]), p.Sub(w.Path[i-1])
		length := leg.Len()
		if aside := way.Cross(leg) / length; math.Abs(aside) < within {
			if first := way.Dot(leg)/length - math.Sqrt(within*within-aside*aside); first >= 0 && first <= length {
				return (walked + first) / w.Speed
			}
		}
		walked += length
	}
	return math.Inf(1)
}
