package sense

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	mostSamples   = 48   // So many returns of a scan are matched; more add little but cost.
	leastSamples  = 6    // Fewer returns may all come from one thing that is not on the map.
	surfaceError  = 0.02 // It is the deviation of a return from its mapped wall, in metres.
	independent   = 8.0  // Returns share the map's errors, so a scan weighs as this many at most.
	widestGate    = 0.45 // No return is matched with a wall that is more metres away.
	mostAnnealing = 5    // These rounds narrow the widest gate down to the surface's own error.
)

// sample picks evenly among a scan's returns, and gives them in the robot's frame.
func sample(scan events.Scan, room *[mostSamples]site.Point) []site.Point {
	returns := 0
	for _, centimetres := range scan.Ranges {
		if centimetres > 0 {
			returns++
		}
	}
	samples, each, seen := room[:0], (returns+mostSamples-1)/mostSamples, 0
	for i, centimetres := range scan.Ranges {
		if centimetres <= 0 {
			continue
		}
		if seen++; seen%each == 0 {
			samples = append(samples, site.Polar(float64(centimetres)/100, 2*math.Pi*float64(i)/float64(len(scan.Ranges))))
		}
	}
	return samples
}

// fit is a pose that a scan has corrected.
type fit struct {
	pose       site.Pose
	covariance matrix
	matched    int // So many returns lie on walls.
	buried     int // So many lie just inside them, which furniture cannot explain.
}

// match is the update of an iterated Kalman filter by the distances from returns to the mapped
// walls. A bare corridor thus corrects only what it shows. Returns count for less the further
// they lie from a wall, within a gate that starts as wide as the prior and narrows each round.
func match(floor *site.Site, samples []site.Point, prior site.Pose, covariance matrix) fit {
	result := fit{pose: prior, covariance: covariance}
	known, shift := covariance.inverse(), vector{}
	for round, share := 0, 1.0; round < mostAnnealing; round, share = round+1, share/4 {
		var information matrix
		var gradient vector
		var widest float64
		result.matched, result.buried = 0, 0
		at, heading := result.pose.Point(), site.Polar(1, result.pose.Yaw)
		for _, local := range samples {
			beam := rotate(local, heading)
			off, normal, ok := facingWall(floor, at, beam)
			if !ok {
				continue
			}
			slope := vector{normal.X, normal.Y, beam.Cross(normal)}
			variance := share * slope.dot(covariance.times(slope))
			gate := min(3*math.Sqrt(variance+surfaceError*surfaceError), widestGate)
			if math.Abs(off) >= gate {
				if off < 0 && off > -widestGate {
					result.buried++
				}
				continue
			}
			tukey := 1 - off*off/(gate*gate)
			information, gradient = information.plusOuter(tukey*tukey, slope, slope), gradient.plus(tukey*tukey*off, slope)
			result.matched, widest = result.matched+1, max(widest, variance)
		}
		if result.matched < leastSamples {
			return fit{pose: prior, covariance: covariance, buried: result.buried}
		}
		weight := min(1, independent/float64(result.matched)) / (surfaceError * surfaceError)
		result.covariance = known.plus(weight, information).inverse()
		shift = shift.plus(-1, result.covariance.times(known.times(shift).plus(weight, gradient)))
		if result.pose = shifted(prior, shift); widest < surfaceError*surfaceError {
			break
		}
	}
	return result
}

// facingWall returns how far the end of a beam is from the nearest wall that faces the lidar,
// and that wall's normal. In a thin wall the nearest surface may be the far one.
func facingWall(floor *site.Site, from, beam site.Point) (off float64, normal site.Point, ok bool) {
	const stepBack = 0.2 // metres
	if off, normal = floor.Surface(from.Add(beam)); off > widestGate || normal.Dot(beam) < 0 {
		return off, normal, off <= widestGate
	}
	back := beam.Scale(stepBack / beam.Len())
	off, normal = floor.Surface(from.Add(beam).Sub(back))
	return off + normal.Dot(back), normal, normal.Dot(beam) < 0
}

func shifted(p site.Pose, by vector) site.Pose {
	return site.Pose{X: p.X + by[0], Y: p.Y + by[1], Yaw: site.Wrap(p.Yaw + by[2])}
}
