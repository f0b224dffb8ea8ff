package traffic

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// grant extends r's grant as far as nobody must go first, and reports whether
// there is anything new to tell r.
func (t *Traffic) grant(r *robot) (events.Grant, bool) {
	here, before := r.Steps[0].Along, r.Granted
	on, why := r.On, r.Why
	if r.Steps[r.Granted].Along-here < r.ground.GrantLow {
		for r.Granted < r.last() && r.Steps[r.Granted+1].Along-here <= r.ground.GrantAhead {
			if first, reason := t.goesFirst(r, r.Steps[r.Granted+1]); first != "" {
				on, why = first, reason
				break
			}
			if door := t.shutDoor(r, r.Granted+1); door != "" {
				on, why = "", "for door "+door
				break
			}
			r.Granted++
			r.Steps[r.Granted].After = nil
		}
	}
	if r.Granted == before && !r.Revised && on == r.ToldOn && why == r.ToldWhy {
		return events.Grant{}, false
	}
	r.Revised, r.ToldOn, r.ToldWhy, r.ToldLimit = false, on, why, r.Steps[r.Granted].Along
	return events.Grant{
		Robot: r.Name, Claim: r.Claim.Number, From: here, Path: r.corners(),
		Limit: r.Steps[r.Granted].Along, Arrives: r.Arrives, On: on, Why: why, Width: t.width(r),
	}, true
}

// goesFirst names a robot that must move on before r may have a step.
func (t *Traffic) goesFirst(r *robot, s step) (name, why string) {
	for _, w := range s.After {
		if t.byName[w.Robot].Passed <= w.Step {
			return w.Robot, w.Robot + " goes first"
		}
	}
	// A robot can stray from its route, so a zone is free only once it is seen to be.
	for _, z := range t.zones.at(r.Name, s.At) {
		if own := z.RegionOf(r.Name); own.Distance(s.At) <= zoneMargin/2 && !own.Contains(r.Pose.Point()) {
			if name, region := t.fills(z, r); name != "" {
				return name, name + " is in " + region
			}
		}
	}
	return "", ""
}

func (r *robot) corners() []site.Point {
	var path []site.Point
	for i, s := range r.Steps {
		if i == 0 || s.Corner || i == r.last() {
			path = append(path, s.At.Round(millimetre))
		}
	}
	return path
}

// width is how far r may stray from its granted steps: half of what is free between them and any
// other robot's, so that both can use theirs at once.
func (t *Traffic) width(r *robot) float64 {
	const (
		widest = 1.0  // metres
		unit   = 0.05 // It is rounded down to so many metres.
		each   = 2    // It looks at one step in so many.
	)
	width := widest
	for _, other := range t.state.Robots {
		if other == r {
			continue
		}
		gap, stretches := r.gap(other), r.Steps[r.Granted].Along-r.Steps[0].Along+other.Steps[other.Granted].Along-other.Steps[0].Along
		if reach, way := stretches+gap+2*width, r.Steps[0].At.Sub(other.Steps[0].At); way.Dot(way) > reach*reach {
			continue
		}
		for i := r.Granted; i >= 0; i -= each {
			for j := other.Granted; j >= 0; j -= each {
				width = min(width, (r.Steps[i].At.Dist(other.Steps[j].At)-gap)/2)
			}
		}
	}
	return math.Floor(max(width, 0)/unit) / (1 / unit)
}
