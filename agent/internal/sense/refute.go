package sense

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// evidence is a sample of a scan's beams, in the robot's frame, by which a pose is judged.
type evidence struct {
	returns []site.Point
	voids   []site.Point // These beams met nothing as far as their reach.
}

func gather(scan events.Scan, returns []site.Point) evidence {
	e, s := evidence{returns: returns}, sweep{Scan: scan}
	for i := 0; i < len(scan.Ranges); i += max(1, len(scan.Ranges)/mostSamples) {
		if scan.Ranges[i] == 0 {
			e.voids = append(e.voids, site.Polar(s.reach(), float64(i)*s.sector()))
		}
	}
	return e
}

// many is how many beams are more than chance.
func (e evidence) many() int { return max(leastSamples, len(e.returns)/6) }

// agreement counts what the beams say of one pose.
type agreement struct {
	onWalls int
	loose   int // They ended on open floor.
	through int // They passed through a mapped wall, and ended on none.
	missed  int // They should have met a wall and met nothing, as also happens with glass and black paint.
}

func onAWall(floor *site.Site, from, beam site.Point) bool {
	const near, nearPerMetre = 0.1, 0.04 // metres
	return math.Abs(floor.Physical(from.Add(beam))) < near+nearPerMetre*beam.Len()
}

func (e evidence) at(floor *site.Site, pose site.Pose) (a agreement) {
	const beyond = 0.25 // metres
	from, heading := pose.Point(), site.Polar(1, pose.Yaw)
	pierces := func(beam site.Point) bool {
		metres := beam.Len()
		return floor.Cast(from, beam.Scale(1/metres), metres) < metres-beyond
	}
	for _, local := range e.returns {
		switch beam := rotate(local, heading); {
		case onAWall(floor, from, beam):
			a.onWalls++
		case pierces(beam):
			a.through++
		default:
			a.loose++
		}
	}
	for _, local := range e.voids {
		if pierces(rotate(local, heading)) {
			a.missed++
		}
	}
	return a
}

// prefers reports whether the scan fits one pose clearly better than another.
func (e evidence) prefers(a, b agreement) bool {
	return a.onWalls-a.through-a.missed >= b.onWalls-b.through-b.missed+e.many()
}

// refutes reports whether the scan cannot have been taken from a pose. Clutter and crowds hide
// walls, but they do not let beams through them. Walls that are not known to be solid may be lines
// of tape, so then the real ones must also be seen to stand on open floor.
func (e evidence) refutes(floor *site.Site, pose site.Pose, solid bool) bool {
	here := e.at(floor, pose)
	switch {
	case here.through+here.missed < e.many(), !solid && here.loose < leastSamples:
		return false
	case here.through >= e.many() && 2*here.onWalls < len(e.returns):
		return true
	}
	// Part of the map may be out of date. It is the pose that is wrong if another leaves nothing to explain.
	there := e.at(floor, e.bestNear(floor, pose))
	return e.prefers(there, here) && there.through+there.missed < leastSamples && there.onWalls >= here.onWalls+leastSamples
}

// bestNear tries a grid of places round a pose, and returns the nearest that puts most returns on walls.
func (e evidence) bestNear(floor *site.Site, pose site.Pose) site.Pose {
	const steps, step = 10, 0.15 // each way; metres
	best, most, heading := pose, math.Inf(-1), site.Polar(1, pose.Yaw)
	for x := -steps; x <= steps; x++ {
		for y := -steps; y <= steps; y++ {
			shift := site.Point{X: float64(x), Y: float64(y)}.Scale(step)
			from, score := pose.Point().Add(shift), -shift.Len()/(2*steps*step)
			if floor.Physical(from) <= 0 {
				continue
			}
			for _, local := range e.returns {
				if onAWall(floor, from, rotate(local, heading)) {
					score++
				}
			}
			if score > most {
				best.X, best.Y, most = from.X, from.Y, score
			}
		}
	}
	return best
}
