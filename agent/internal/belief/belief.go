package belief

import (
	"math"

	"github.com/hedgefleet/hedge/site"
)

// Prior is the belief in a move before there is any evidence.
const Prior = 0.1

// Likelihood ratios.
const (
	For     = 4.0  // the agent does just what the move would have it do
	Against = 0.25 // it does something else
)

const (
	memory  = 0.35 // seconds of evidence that count as one observation
	mixing  = 0.15 // per second
	certain = 0.9

	still      = 0.04 // m/s
	aimSpread  = 0.2  // radians by which an agent may miss a region that it is heading for
	mostSought = 30.0 // metres
)

// Update returns a belief after that many seconds of evidence.
func Update(p, ratio, seconds float64) float64 {
	odds := p / (1 - p) * math.Pow(ratio, seconds/memory)
	p = odds / (1 + odds)
	return p + min(1, mixing*seconds)*(Prior-p)
}

// StepsToKnow is the branching time: the steps until the belief would be all but
// certain, under whichever intent takes longer to show (Peters et al., 2024).
func StepsToKnow(p, step float64, horizon int) int {
	longest := 1
	for _, ratio := range []float64{For, Against} {
		steps := 0
		for q := p; max(q, 1-q) < certain && steps < horizon; steps++ {
			q = Update(q, ratio, step)
		}
		longest = max(longest, steps)
	}
	return longest
}

// Crossing judges whether an agent is about to enter a shape or, if not enters, to leave
// it. It returns the likelihood ratio, and the seconds until it would cross at its speed.
func Crossing(shape site.Shape, enters bool, at, velocity site.Point) (ratio, seconds float64) {
	gap := func(p site.Point) float64 {
		if enters {
			return shape.Distance(p)
		}
		return -shape.Distance(p)
	}
	nearest, speed := gap(at), velocity.Len()
	switch {
	case nearest <= 0:
		return For, 0
	case speed < still:
		return Against, math.Inf(1)
	}
	// Trace the agent's line. The gap is a safe stride, as no border is nearer than that.
	const touching, leastStride = 0.005, 0.02
	miss := math.Inf(1)
	for travelled := nearest; travelled < mostSought; {
		left := gap(at.Add(velocity.Scale(travelled / speed)))
		if left < touching {
			return For, travelled / speed
		}
		miss, travelled = min(miss, left/travelled), travelled+max(left, leastStride)
	}
	return max(Against, For*math.Exp(-miss*miss/(2*aimSpread*aimSpread))), nearest / speed
}

// Following returns the likelihood ratio that someone with a unit heading means to take a way
// that sets off in some direction. People cut corners less than the shortest way does.
func Following(heading, way site.Point) float64 {
	const neutral, span = 0.5, 0.4 // They are cosines: one says nothing, and so much more says all.
	cosine := heading.Dot(way) / max(way.Len(), 1e-9)
	return math.Pow(For, min(max((cosine-neutral)/span, -1), 1))
}

// LaneChange judges a car that drifts towards a line at a speed, from some metres off. It
// returns the likelihood ratio that it means to cross, and the seconds until it would.
// Keeping its lane says little, since a lane change may begin at any moment.
func LaneChange(drift, metres float64) (ratio, seconds float64) {
	const (
		wander, marked = 0.15, 0.4 // m/s
		keeping        = 0.85
		usual          = 1.0 // m/s, once under way
	)
	seconds = max(0, metres) / max(drift, usual)
	if drift < -marked {
		return Against, seconds
	}
	return max(keeping, math.Pow(For*For, min(1, (drift-wander)/(marked-wander)))), seconds
}

// Stopping returns the likelihood ratio that an agent is coming to a stop, from its
// speed and from the speed that it announced or, for a visitor, lately had.
func Stopping(speed, expected float64) float64 {
	if speed < 0.6*expected {
		return For
	}
	return 1
}
