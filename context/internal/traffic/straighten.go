package traffic

import (
	"math"

	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// cruise is the share of its top speed that a robot averages along a route.
const cruise = 0.97

// longestStep is the most metres that are granted as one. Only the way out of a keep-out area is longer.
const longestStep = 0.6

// straighten replaces runs of lattice steps with straight lines, wherever the
// line is no dearer and is free at the times that the search found.
func (t *Traffic) straighten(w way) []step {
	t.index()
	lattice := append([]step{w.origin()}, w.steps...)
	steps := lattice[:1:1]
	for i := 0; i < len(lattice)-1; {
		j, line := i+1, []step{lattice[i+1]}
		if from := lattice[i].At; from.Dist(line[0].At) > longestStep {
			line = divide(from, line[0], line[0].enter)
		}
		// Gallop, then bisect: a line that works seldom has a shorter one that does not.
		for stride, growing := 1, true; stride > 0; {
			far := min(j+stride, len(lattice)-1)
			longer, ok := t.line(w.query, steps[len(steps)-1], lattice[i:], far-i)
			if ok = ok && far > j; ok {
				j, line = far, longer
			}
			if growing = growing && ok; growing {
				stride *= 2
			} else {
				stride /= 2
			}
		}
		line[len(line)-1].Corner = true
		steps, i = append(steps, line...), j
	}
	w.robot.ground.measure(steps, w.robot.heading(w.from))
	return steps[1:]
}

// line returns the steps straight from start, which stands for lattice[0], to lattice[far].
func (t *Traffic) line(e *query, start step, lattice []step, far int) ([]step, bool) {
	end := lattice[far]
	if !e.robot.ground.Roadmap.Allows(start.At, end.At) {
		return nil, false
	}
	steps := divide(start.At, end, lattice[1].enter)
	cost, worst := costOf(e.terrain, start.At, steps)
	latticeCost, latticeWorst := costOf(e.terrain, start.At, lattice[1:far+1])
	if cost > latticeCost+millimetre || worst > latticeWorst+0.1 {
		return nil, false
	}
	// The start is held for longer only if the line's first step takes longer.
	if steps[0].arrive > lattice[1].arrive && !t.free(e, start.At, lattice[1].arrive+handover, steps[0].arrive+handover) {
		return nil, false
	}
	for i, s := range steps {
		until := forever
		if i+1 < len(steps) {
			until = steps[i+1].arrive + handover
		} else if far+1 < len(lattice) {
			until = lattice[far+1].arrive + handover
		}
		if !t.free(e, s.At, s.enter, until) {
			return nil, false
		}
	}
	return steps, true
}

// divide cuts the line from a point to a step into even steps, the first of which begins at a time.
func divide(from site.Point, end step, setOff float64) []step {
	count := max(1, int(math.Ceil(from.Dist(end.At)/roadmap.Step)))
	steps, pace := make([]step, count), (end.arrive-setOff)/float64(count)
	for i := range steps {
		steps[i] = step{At: from.Lerp(end.At, float64(i+1)/float64(count)), enter: setOff + float64(i)*pace, arrive: setOff + float64(i+1)*pace}
	}
	return steps
}

// costOf returns the cost of driving through some steps, and the highest unit cost among them.
func costOf(terrain *roadmap.Terrain, from site.Point, steps []step) (cost, worst float64) {
	for _, s := range steps {
		unitCost := terrain.CostAt(s.At)
		cost, worst, from = cost+unitCost*from.Dist(s.At), max(worst, unitCost), s.At
	}
	return cost, worst
}

// measure fills in the distance and duration of each step after the first.
func (g *ground) measure(steps []step, heading site.Point) {
	along := steps[0].Along
	for i := 1; i < len(steps); i++ {
		length, towards := steps[i-1].At.Dist(steps[i].At), heading
		if length > millimetre {
			towards = direction(steps[i-1].At, steps[i].At)
		}
		along += length
		steps[i].Along = math.Round(along*1000) / 1000
		steps[i].Takes = g.DriveTime(length*g.Roadmap.SlownessAt(steps[i].At))/cruise + g.TurnTime(heading, towards)
		heading = towards
	}
	// Braking from top speed, and getting back to it, each lose the time of one stopping distance.
	if len(steps) > 1 {
		lost := g.DriveTime(min(g.StoppingDistance(), (along-steps[0].Along)/2))
		steps[len(steps)-1].Takes += lost
		if steps[0].Along == 0 {
			steps[1].Takes += lost
		}
	}
}
