package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/site"
)

const (
	lookEach   = 4  // A robot weighs its manoeuvres once in so many ticks.
	driveSteps = 40 // It drives each for so many steps in its mind,
	watchSteps = 70 // and watches where that leaves it until this step.
	finalists  = 2  // It solves the game for so many of the best.
)

// manoeuvre is a way to get past people within the width of a grant. The game finds only the
// best plan near its first guess, so each side of a person, and waiting, needs a guess of its own.
type manoeuvre struct {
	Offset   float64     `json:",omitempty"` // It drives so many metres to the left of its route,
	Slant    float64     `json:",omitempty"` // and gains so many along it for each one across.
	Stop     *site.Point `json:",omitempty"` // Or else it goes straight here, and waits.
	Cornered bool        `json:",omitempty"` // It is the best there is, and still likely to end in a touch.
	At       int64       `json:",omitempty"` // It was last followed then, in milliseconds.
}

// evades reports whether the robot has lately been dealing with people.
func (m manoeuvre) evades(now int64) bool { return m.At != 0 && now-m.At < 300 }

// option is a manoeuvre as the robot would drive it.
type option struct {
	manoeuvre
	reference []planner.Stage
	granted   planner.Corridor
	cost      float64 // in seconds
	risk      float64 // It is the number of touches to expect, discounted by how far off they are.
}

// walker is a visitor with its courses laid out step by step.
type walker struct {
	*other
	paths [][]site.Point
}

// walkers lists the moving visitors who could come near the robot within the steps that it
// watches, if it drives near a way for some of them.
func (a drive) walkers(way *track.Track, width float64, driven, watched int) []walker {
	var walkers []walker
	reach := min(way.Left(), a.space.Speed*float64(driven)*planner.Step)
	for i := range a.others {
		o := &a.others[i]
		near := func(c course) bool {
			within := a.space.Radius + o.radius + width + standClear
			for along := 0.0; c.Speed > 0 && along <= max(reach, 0); along += within / 2 {
				if c.Reaches(way.Point(way.Along+along), within) < float64(watched)*planner.Step {
					return true
				}
			}
			return false
		}
		if !slices.ContainsFunc(o.courses, near) {
			continue
		}
		w := walker{other: o}
		for j := range o.courses {
			w.paths = append(w.paths, a.predict(o, behaviour{course: &o.courses[j]}, watched))
		}
		walkers = append(walkers, w)
	}
	return walkers
}

// options returns the manoeuvres to solve the game for, the cheapest first. Between looks that is
// only the one under way.
func (a drive) options(way track.Track, width float64, closed site.Barrier, walkers []walker) []option {
	held := a.Manoeuvre
	if !held.evades(a.Now) {
		held = manoeuvre{Slant: 1}
	}
	first := a.try(held, way, closed, walkers)
	first.cost -= a.weights.Switching
	options := []option{first}
	const safe = 0.002 // With fewer touches to expect, nothing beats keeping to the route.
	if a.Ticks%lookEach != 0 || held.Stop == nil && held.Offset == 0 && first.risk < safe {
		return options
	}
	for _, m := range a.manoeuvres(way, width) {
		if m.Stop == nil && m.Offset == held.Offset && m.Slant == held.Slant && held.Stop == nil {
			continue
		}
		if m.Stop == nil || a.drivable(a.at(), *m.Stop, closed) {
			options = append(options, a.try(m, way, closed, walkers))
		}
	}
	slices.SortStableFunc(options, func(x, y option) int { return cmp.Compare(x.cost, y.cost) })
	return options[:min(len(options), finalists)]
}

// manoeuvres lists ways to drive beside the route, and places to wait on it and beside it.
func (a drive) manoeuvres(way track.Track, width float64) []manoeuvre {
	all := []manoeuvre{{Slant: 1}, {Slant: 0.3}, {Stop: new(a.restingPose().Point())}}
	stop := func(seconds, offset float64) {
		if ahead := seconds * a.space.Speed; ahead <= max(way.Left(), 0) && math.Hypot(min(ahead, 0), offset) <= width {
			all = append(all, manoeuvre{Stop: new(a.beside(&way, way.Along+ahead, offset).Round(0.001))})
		}
	}
	for _, seconds := range []float64{-3, -1.5, 0.75, 1.5, 2.5, 3.5, 5} {
		stop(seconds, 0)
	}
	for _, share := range []float64{-0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1} {
		offset := share * width
		if stop(0, offset); way.Left() > 0 {
			stop(2, offset)
			all = append(all, manoeuvre{Offset: offset, Slant: 0.7})
		}
	}
	return all
}

// beside is the point some metres to the left of a distance along a way, drawn in from any wall.
// Before the robot's place the way goes straight back.
func (a drive) beside(way *track.Track, along, offset float64) site.Point {
	const span = 0.15 // The way's direction is taken over twice so many metres.
	on := max(along, way.Along)
	heading := site.Polar(1, a.Position.Pose.Yaw)
	if chord := way.Point(on + span).Sub(way.Point(on - span)); chord.Len() > span/2 {
		heading = chord.Scale(1 / chord.Len())
	}
	p := way.Point(on).Add(heading.Scale(along - on))
	if offset == 0 {
		return p
	}
	side := site.Point{X: -heading.Y, Y: heading.X}.Scale(math.Copysign(1, offset))
	keep := a.space.Radius + a.space.Wall.Route + brushing
	return p.Add(side.Scale(max(0, a.space.Site.Cast(p, side, math.Abs(offset)+keep)-keep)))
}

// drivable reports whether a straight line keeps off walls, obstacles and closed areas, and to one-way regions.
func (a drive) drivable(from, to site.Point, closed site.Barrier) bool {
	const stride = 0.08 // metres
	here, _ := a.clearance(from)
	least, margin := min(a.space.Radius+a.space.Wall.Filter, here), min(a.space.Area.Route, closed.Distance(from))
	strides := math.Ceil(from.Dist(to) / stride)
	for i := 1.0; i <= strides; i++ {
		p := from.Lerp(to, i/strides)
		if clearance, _ := a.clearance(p); clearance < least || closed.Distance(p) < margin {
			return false
		}
	}
	return a.space.Roadmap.Allows(from, to)
}

// lay returns the track of a manoeuvre, and the metres from its end to the limit of the way.
func (a drive) lay(m manoeuvre, way track.Track, closed site.Barrier) (laid track.Track, beyond float64) {
	const (
		onRoute = 0.1 // Within so many metres of its route, a robot simply follows it.
		stride  = 0.4 // metres
	)
	across := a.at().Dist(a.beside(&way, way.Along, m.Offset))
	path, along := []site.Point{a.at()}, way.Along
	switch {
	case m.Stop != nil:
		if m.Stop.Dist(a.at()) > onRoute/2 {
			path = append(path, *m.Stop)
		}
		for along+onRoute <= way.Limit && way.Point(along+onRoute).Dist(*m.Stop) < way.Point(along).Dist(*m.Stop) {
			along += onRoute
		}
	case m.Offset == 0 && (across < onRoute || way.Left() <= 0 && across < offRoute):
		return way, 0
	default:
		end := min(way.Limit, way.Along+a.space.Speed*driveSteps*planner.Step+stride)
		for next := along + m.Slant*across + a.space.Lookahead; along < end || len(path) == 1; next += max(stride, a.space.Lookahead) {
			p := a.beside(&way, min(next, end), m.Offset)
			if !a.drivable(path[len(path)-1], p, closed) {
				break
			}
			path, along = append(path, p), min(next, end)
		}
	}
	const rejoining = 0.6 // It is the share of its distance from the route that a robot loses in going back.
	return track.Whole(path), max(0, way.Limit-along) + rejoining*path[len(path)-1].Dist(way.Point(along))
}

// try drives a manoeuvre in the robot's mind, and prices it.
func (a drive) try(m manoeuvre, way track.Track, closed site.Barrier, walkers []walker) option {
	laid, beyond := a.lay(m, way, closed)
	o := option{manoeuvre: m, reference: a.rehearse(&laid, nil, max(driveSteps, 2*a.horizon), walkers)}
	const (
		cornered  = 0.25 // touches
		following = 0.02 // It is the chance that someone not yet in view comes where a walker does, while the robot waits there.
	)
	for _, w := range walkers {
		if m.Stop != nil && math.Abs(m.Stop.Sub(w.now).Cross(w.Velocity)) < (a.space.Radius+w.radius+standClear/2)*w.Velocity.Len() {
			o.risk += following
		}
		for j, path := range w.paths {
			o.risk += w.courses[j].p * a.risk(o.reference, path, a.space.Radius+w.radius, w.courses[j].Speed)
		}
	}
	o.Cornered = o.risk > cornered
	o.cost = a.weights.Touch*o.risk + a.space.DriveTime(max(0, laid.Left())+beyond)
	if goal := a.transition().Plan.Goal; goal != nil && way.Left() <= 0 && a.within(goal.Area) &&
		a.space.Site.Barrier([]site.Area{goal.Area}).Distance(o.reference[len(o.reference)-1].Pose.Point()) > 0 {
		o.cost += a.weights.BrokenStay + a.transition().Dwell
	}
	return o
}

// risk is the chance that someone on a path touches a robot that drives a reference and then
// stands. People stray further from a prediction with each metre that they walk; and a touch counts for
// less the further off it is, as there is still time to change plan.
func (a drive) risk(reference []planner.Stage, path []site.Point, contact, speed float64) float64 {
	const (
		leastSpread = 0.04  // It is a standard deviation in metres,
		spreading   = 0.085 // which grows by this for each metre walked.
		patience    = 6.0   // Over so many seconds, the weight of a touch falls to 1/e.
	)
	within := func(z float64) float64 { return 1 / (1 + math.Exp(-1.7*z)) } // It is near the normal distribution.
	worst := 0.0
	for k, p := range path {
		seconds := float64(k+1) * planner.Step
		spread, way := leastSpread+a.Position.Doubt/2+spreading*speed*seconds, p.Sub(reference[min(k, len(reference)-1)].Pose.Point())
		if far := contact + 3.5*spread; way.Dot(way) < far*far {
			d := math.Sqrt(way.Dot(way))
			worst = max(worst, (within((contact-d)/spread)-within((-contact-d)/spread))*math.Exp(-seconds/patience))
		}
	}
	return worst
}
