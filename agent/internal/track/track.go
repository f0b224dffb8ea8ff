package track

import (
	"math"

	"github.com/hedgefleet/hedge/site"
)

const (
	// Arrival is how near, in metres, counts as having reached a point to stop at.
	Arrival = 0.02

	sharpCorner = 0.3  // cosine of a turn that is made on the spot
	cornerSlack = 0.05 // metres from such a corner at which the robot may start to turn
	window      = 0.3  // metres of route ahead on which the robot is looked for, unless it has gone further
)

// Track is a route and how far along it a robot is and may go. Distances are metres
// from the start of the whole route, of which Path may be only the later part.
type Track struct {
	Path         []site.Point
	From         float64 // where Path begins
	Along, Limit float64
}

// Whole returns a track that may be driven to its end.
func Whole(path []site.Point) Track {
	t := Track{Path: path}
	t.Limit = t.End()
	return t
}

// End is the distance at which the path ends.
func (t *Track) End() float64 {
	end := t.From
	for i := 1; i < len(t.Path); i++ {
		end += t.Path[i-1].Dist(t.Path[i])
	}
	return end
}

// Left is how far the robot may still go.
func (t *Track) Left() float64 { return t.Limit - t.Along }

// Point returns the point at a distance, or the nearer end of the path.
func (t *Track) Point(distance float64) site.Point {
	distance -= t.From
	for i := 1; i < len(t.Path); i++ {
		length := t.Path[i-1].Dist(t.Path[i])
		if distance < length {
			return t.Path[i-1].Lerp(t.Path[i], max(distance, 0)/length)
		}
		distance -= length
	}
	return t.Path[len(t.Path)-1]
}

// Onward returns the path from p through the corners that are still ahead, to the millimetre.
func (t *Track) Onward(p site.Point) []site.Point {
	path, along := []site.Point{p.Round(0.001)}, t.From
	for i := 1; i < len(t.Path); i++ {
		if along += t.Path[i-1].Dist(t.Path[i]); along > t.Along {
			path = append(path, t.Path[i].Round(0.001))
		}
	}
	return path
}

// First returns the least distance, from Along up to until, whose point meets a test.
func (t *Track) First(until float64, test func(site.Point) bool) (distance float64, found bool) {
	const step = 0.04
	for distance = t.Along; distance < until+step; distance += step {
		if test(t.Point(min(distance, until))) {
			return min(distance, until), true
		}
	}
	return until, false
}

// nextStop is the distance of the next sharp corner, or the limit. A route may double
// back on itself there, so the robot is never looked for beyond it.
func (t *Track) nextStop() float64 {
	distance := t.From
	for i := 1; i+1 < len(t.Path) && distance < t.Limit; i++ {
		in, out := t.Path[i].Sub(t.Path[i-1]), t.Path[i+1].Sub(t.Path[i])
		distance += in.Len()
		if distance > t.Along+1e-3 && in.Dot(out) <= sharpCorner*in.Len()*out.Len() {
			return min(distance, t.Limit)
		}
	}
	return t.Limit
}

// Advance moves Along, never back, to the point of the route nearest to p.
func (t *Track) Advance(p site.Point) {
	for t.Along < t.Limit {
		stop := t.nextStop()
		t.Along = t.project(p, min(stop, t.Along+max(window, p.Dist(t.Point(t.Along)))))
		slack := cornerSlack
		if stop == t.Limit {
			slack = Arrival
		}
		if stop-t.Along > slack {
			return
		}
		t.Along = stop
	}
}

func (t *Track) project(p site.Point, until float64) float64 {
	best, least := t.Along, math.Inf(1)
	for i, start := 1, t.From; i < len(t.Path) && start <= until; i++ {
		a, way := t.Path[i-1], t.Path[i].Sub(t.Path[i-1])
		length := way.Len()
		if low, high := max(t.Along-start, 0), min(until-start, length); low <= high && length > 0 {
			along := min(max(p.Sub(a).Dot(way)/length, low), high)
			if d := p.Dist(a.Add(way.Scale(along / length))); d < least {
				best, least = start+along, d
			}
		}
		start += length
	}
	return max(best, t.Along)
}
