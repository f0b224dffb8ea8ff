package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/safety"
	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	staleScan   = 600  // A scan is too old to drive on after so many milliseconds.
	returnSlack = 0.12 // An agent's lidar returns may lie so many metres outside its body.

	// someone names whatever moves and only the lidar sees. No visitor can have a space in its
	// name, so no rule rests on it.
	someone     = "someone untracked"
	walkingPace = 1.5 // It is the top speed in m/s that they are taken to have, if no visitor's is higher.
)

// neighbour is a robot or a person near by.
type neighbour struct {
	events.Other
	radius, topSpeed float64
	braking          float64 // m/s²; a robot's
	robot            bool
	still            bool       // It is a person who is routed round like furniture.
	now              site.Point // At, brought up to date
}

// nearer says that the last scan had a neighbour some metres nearer than it is said to be.
type nearer struct {
	Name   string
	Track  int
	Metres float64
}

// identify gives those who are heard of their bodies. The lidar will still see any that it leaves out.
func (a *mind) identify(heard []events.Other) []neighbour {
	all := make([]neighbour, 0, len(heard))
	for _, h := range heard {
		n := neighbour{Other: h, now: h.At.Add(h.Velocity.Scale(h.Age))}
		if visitor, ok := a.floor.Config.Visitor(h.Name); ok {
			n.radius, n.topSpeed = visitor.Radius, visitor.Speed
		} else if robot, ok := a.floor.Config.Robot(h.Name); ok {
			body := a.floor.Config.Body(robot.Model)
			n.robot, n.radius, n.topSpeed, n.braking = true, body.Radius, body.Speed, body.Acceleration
		} else {
			continue
		}
		all = append(all, n)
	}
	return all
}

func (a drive) perceive(heard []neighbour, seconds float64) []neighbour {
	a.Lag.Update(a.Command, a.in.Moving)
	a.locate(seconds)
	if a.in.Scan != nil {
		a.scan(heard)
	}
	all := a.addMovers(a.drawNearer(heard))
	a.watchPeople(all, a.complete(heard, a.floor.Earshot()), seconds)
	a.reconsider()
	return all
}

// locate works out where the robot is, and widens its margin from areas by its doubt. Walls and
// other robots need no such margin, as the lidar sees them from where the robot truly is.
func (a drive) locate(seconds float64) {
	pose, doubt := a.Position.Said, 2*a.in.Deviation
	if !a.floor.Config.Tuning.TrustPose && a.knowsLevel() {
		fix := sense.Fix{Said: pose, Deviation: a.in.Deviation, Moved: a.in.Moving, Seconds: seconds, Docked: a.in.Power.Docked}
		if !a.Brief.Ride.Aboard() { // A rider may see a level whose map it has yet to load.
			fix.Scan, fix.Blind = a.in.Scan, a.in.Scan == nil && a.Now-a.Surroundings.ScannedAt > staleScan
		}
		a.Locator.Update(a.space.Site, fix)
		pose, doubt = a.Locator.Best()
	}
	a.Position.Place(a.space.Site, a.steadiness, pose, doubt)
	a.walls = safety.Walls(a.space.Site, a.at(), doubt)
	a.space.Area.Filter, a.space.Area.Planner = a.exact.Area.Filter+doubt, a.exact.Area.Planner+doubt
}

func (a drive) blind() string {
	if a.Now-a.Surroundings.ScannedAt > staleScan {
		return "no lidar scan"
	}
	return a.Locator.Lost()
}

// complete is the metres within which a list holds everyone who is heard of, out of a range of hearing.
func (a drive) complete(heard []neighbour, hearing float64) float64 {
	if len(heard) < events.MostOthers {
		return hearing
	}
	last := heard[events.MostOthers-1]
	return min(hearing, last.now.Dist(a.at())-last.radius-returnSlack)
}

func (a drive) scan(heard []neighbour) {
	const lag = 0.3 // Seconds may lie between a scan and the news that it is compared with.
	view := sense.View{
		Scan: *a.in.Scan, Pose: a.Position.Pose, Doubt: a.Position.Doubt, HeadingDoubt: a.Locator.HeadingDoubt(),
		Complete: a.complete(heard, a.accounted), Now: a.Now, Fixture: a.fixtures(),
	}
	for _, n := range heard {
		slack := returnSlack + lag*n.Velocity.Len() + 2*view.Doubt + view.HeadingDoubt*n.now.Dist(a.at())
		view.Bodies = append(view.Bodies, sense.Body{At: n.now, Radius: n.radius + slack})
	}
	a.Nearer = a.Nearer[:0]
	for i, metres := range a.Surroundings.Update(a.space.Site, view) {
		n := heard[i]
		if by := n.now.Dist(a.at()) - n.radius - metres; metres > 0 && by > 0 && view.Doubt > 0 {
			a.Nearer = append(a.Nearer, nearer{n.Name, n.Track, round(by, 1e3)})
		}
	}
	a.indexReturns()
}

// drawNearer moves neighbours to the range at which the lidar saw them, since the errors of
// two poses add up. It never moves one away: a lidar may see only a mast, or a leg.
func (a drive) drawNearer(heard []neighbour) []neighbour {
	for _, seen := range a.Nearer {
		if i := slices.IndexFunc(heard, func(n neighbour) bool { return n.Name == seen.Name && n.Track == seen.Track }); i >= 0 {
			n := &heard[i]
			shift := site.Polar(seen.Metres, a.at().Sub(n.now).Angle())
			n.At, n.now = n.At.Add(shift), n.now.Add(shift)
		}
	}
	return heard
}

// addMovers adds those whom only the lidar sees.
func (a drive) addMovers(heard []neighbour) []neighbour {
	for _, m := range a.Surroundings.Movers.Tracks {
		if !m.Travelled {
			continue
		}
		age := float64(a.Now-m.SeenAt) / 1000
		n := neighbour{
			Other:  events.Other{Name: someone, Track: m.Number, At: m.At, Velocity: m.Velocity, Age: age},
			radius: sense.MoverRadius, topSpeed: walkingPace, now: m.At.Add(m.Velocity.Scale(age)),
		}
		for _, visitor := range a.floor.Config.Visitors {
			n.topSpeed = max(n.topSpeed, visitor.Speed)
		}
		heard = append(heard, n)
	}
	return heard
}

func (a drive) watchPeople(all []neighbour, complete, seconds float64) {
	var people []sense.Person
	for _, n := range all {
		if !n.robot {
			people = append(people, sense.Person{Name: n.Name, Track: n.Track, At: n.now, Velocity: n.Velocity, Radius: n.radius, Unreported: n.Name == someone})
		}
	}
	const edge = 1.0 // Within so many metres of the edge of hearing, silence proves nothing.
	a.Surroundings.Watch(people, a.at(), complete-edge, seconds, a.Now)
	for i := range all {
		all[i].still = a.Surroundings.Stands(all[i].Name, all[i].Track)
	}
}

// returnReach is the metres from a planned position within which a lidar return can bend the plan.
func (a *mind) returnReach() float64 { return a.space.Radius + a.space.Wall.Planner + 0.1 }

func (a *mind) indexReturns() {
	a.returns.Clear()
	for _, point := range a.Surroundings.Returns {
		a.returns.Add(point.X, point.Y, point)
	}
}
