package safety

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

const (
	prompt  = 0.1   // seconds from sensing until wheels without lag respond
	latency = 0.1   // seconds by which news of another agent may be older than it seems
	stride  = 0.015 // metres between the points at which the way ahead is checked
)

// Agent is a robot or a visitor near by.
type Agent struct {
	Name         string
	At, Velocity site.Point
	Radius       float64
	TopSpeed     float64
	Age          float64 // seconds since it was there
	Filtered     bool    // it is a hedge robot, and so keeps its share of any gap
	Braking      float64 // A hedge robot has these m/s².
}

// Scene is what the filter knows.
type Scene struct {
	space.Profile
	Site      *site.Site
	Pose      site.Pose
	Doubt     float64          // Pose may be off by these metres.
	Last      events.Command   // the command that the robot is carrying out
	Lag       float64          // The wheels are seen to follow so many seconds late.
	Underway  []events.Command // They have yet to follow these, oldest first.
	Returns   []site.Point
	Agents    []Agent
	Forbidden site.Barrier
}

// limit is a speed and the reason for it.
type limit struct {
	speed  float64
	cause  string
	side   float64 // which way to turn, if that would help: +1 is left
	grazes bool    // The cause is a robot that is nearly abeam.
}

// Filter returns the command nearest to the wanted one that the wheels can follow within
// a tick and that keeps the robot able to stop, and what, if anything, made it slower.
func Filter(s Scene, wanted events.Command) (safe events.Command, cause string) {
	if math.IsNaN(wanted.Speed + wanted.Turn) {
		wanted, cause = events.Command{}, "a command that is not a number"
	}
	wanted = s.drivable(wanted)
	if wanted.Speed > 0 {
		const creeping, turningAway = 0.03, 0.7
		if l := s.speedLimit(); l.speed < wanted.Speed {
			wanted.Speed, cause = l.speed, l.cause
			switch {
			case l.speed >= creeping:
			case l.grazes && math.Abs(wanted.Turn) < s.Turn/2:
				wanted.Turn = l.side * turningAway // Steering for its route would hold it just short of passing.
			case math.Abs(wanted.Turn) < turningAway/2:
				wanted.Turn += l.side * turningAway // Or it would face the obstacle for ever.
			}
		}
	}
	safe = s.reachable(wanted, cause != "" || wanted == events.Command{})
	if hit := s.swervesInto(safe); hit != "" {
		return s.reachable(events.Command{Turn: wanted.Turn}, true), hit
	}
	return safe, cause
}

// drivable scales a command into what the wheels can do. The robot does not reverse.
func (s Scene) drivable(c events.Command) events.Command {
	c.Speed, c.Turn = max(c.Speed, 0), min(max(c.Turn, -s.Turn), s.Turn)
	if outer := c.Speed + s.HalfTrack*math.Abs(c.Turn); outer > s.Speed {
		c.Speed, c.Turn = c.Speed*s.Speed/outer, c.Turn*s.Speed/outer
	}
	return c
}

// reachable limits the change of each wheel's speed. Urgent braking has first call on it. Any
// other leaves steering a share, without which a heavy robot would swing past its heading.
func (s Scene) reachable(c events.Command, urgent bool) events.Command {
	budget := s.Acceleration * events.Period.Seconds()
	faster, turning := c.Speed-s.Last.Speed, (c.Turn-s.Last.Turn)*s.HalfTrack
	steering := min(math.Abs(turning), space.PlannedBraking*budget)
	switch {
	case faster < 0 && urgent:
		steering = 0
	case faster < 0:
		steering = min(steering, (1-space.PlannedBraking)*budget)
	}
	faster = math.Copysign(min(math.Abs(faster), budget-steering), faster)
	turning = math.Copysign(min(math.Abs(turning), budget-math.Abs(faster)), turning)
	return events.Command{Speed: s.Last.Speed + faster, Turn: s.Last.Turn + turning/s.HalfTrack}
}

func (s Scene) speedLimit() limit {
	at, heading := s.Pose.Point(), site.Polar(1, s.Pose.Yaw)
	least := limit{speed: s.Speed}
	consider := func(speed float64, cause string, towards site.Point) {
		if speed < least.speed {
			least = limit{speed: speed, cause: cause}
			if towards != (site.Point{}) {
				least.side = -math.Copysign(1, heading.Cross(towards))
			}
		}
	}
	walls := Walls(s.Site, at, s.Doubt)
	_, away := walls(at)
	clearance := func(p site.Point) float64 {
		metres, _ := walls(p)
		return metres
	}
	consider(s.stoppingWithin(s.runTo(clearance, s.Radius+s.Wall.Filter)), "a wall", away.Scale(-1))
	_, away = s.Forbidden.Away(at)
	consider(s.stoppingWithin(s.runTo(s.Forbidden.Distance, s.Area.Filter+s.Doubt)), "a region to avoid", away.Scale(-1))
	consider(s.postedLimit(), "a speed limit", site.Point{})
	consider(s.oneWayLimit(), "a one-way region", site.Point{})
	for _, point := range s.Returns {
		consider(s.stoppingWithin(run(point.Sub(at), heading, s.Radius+s.Wall.Filter)), "an obstacle", point.Sub(at))
	}
	for _, other := range s.Agents {
		if other.Filtered {
			const abeam = 0.3 // It is the cosine of the bearing.
			way, before := other.At.Sub(at), least.speed
			if consider(s.nearRobot(other, heading), other.Name, way); least.speed < before {
				least.grazes = way.Dot(heading) < abeam*way.Len()
			}
		} else {
			consider(s.nearVisitor(other, heading), other.Name, site.Point{})
		}
	}
	return least
}

// Walls returns [site.Site.Away] as it holds for a robot at a place that may be off by some
// metres. Only keep-out areas seem nearer by that much, as the lidar sees walls from where the
// robot truly is. For a robot that is inside one they do not count, since it has to drive out.
func Walls(s *site.Site, at site.Point, doubt float64) func(site.Point) (clearance float64, gradient site.Point) {
	if s.Clearance(at) <= 0 {
		return s.Surface
	}
	if doubt == 0 {
		return s.Away
	}
	return func(p site.Point) (float64, site.Point) {
		clearance, gradient := s.Away(p)
		if clearance < s.Physical(p) {
			clearance -= doubt
		}
		return clearance, gradient
	}
}

// reaction is the seconds from sensing until the wheels respond.
func (s Scene) reaction() float64 { return prompt + s.Lag }

// stoppingWithin is the highest speed from which the robot stops within a distance.
func (s Scene) stoppingWithin(distance float64) float64 {
	a, reaction := s.Acceleration, s.reaction()
	return a * (math.Sqrt(reaction*reaction+2*max(distance, 0)/a) - reaction)
}

// runTo is how far the robot can go straight on before a distance function falls below
// a margin. If it is below already, the robot may go wherever it does not fall further.
func (s Scene) runTo(distance func(site.Point) float64, margin float64) float64 {
	at, heading := s.Pose.Point(), site.Polar(1, s.Pose.Yaw)
	longest := s.Speed * (s.reaction() + s.Speed/(2*s.Acceleration))
	here := distance(at)
	if here > margin+longest {
		return math.Inf(1)
	}
	for ahead := stride; ahead < longest+stride; ahead += stride {
		if distance(at.Add(heading.Scale(ahead))) < min(margin, here) {
			return ahead - stride
		}
	}
	return math.Inf(1)
}

// run is how far a disc can go along a heading before it touches a point.
func run(point, heading site.Point, radius float64) float64 {
	ahead, aside := point.Dot(heading), point.Cross(heading)
	if ahead <= 0 || math.Abs(aside) >= radius {
		return math.Inf(1)
	}
	return ahead - math.Sqrt(radius*radius-aside*aside)
}

// nearRobot lets the robot close on another only as fast as it can stop within its share of
// the gap. Both work the shares out alike, and the one that needs longer to stop has more.
func (s Scene) nearRobot(other Agent, heading site.Point) float64 {
	way := other.At.Sub(s.Pose.Point())
	closing := way.Dot(heading) / max(way.Len(), 1e-9)
	if closing <= 0 {
		return math.Inf(1)
	}
	approach := max(0, -other.Velocity.Dot(way)/max(way.Len(), 1e-9))
	gap := way.Len() - s.Radius - other.Radius - s.Robot.Filter - approach*(other.Age+latency)
	own, theirs := s.Speed/math.Sqrt(s.Acceleration), other.TopSpeed/math.Sqrt(other.Braking)
	return s.stoppingWithin(gap*own/(own+theirs)) / closing
}

// nearVisitor has the robot at rest before a visitor at top speed could meet its front
// half. One who is behind is taken to go on at about their present speed, so that the
// robot may always move away.
func (s Scene) nearVisitor(other Agent, heading site.Point) float64 {
	const (
		creep  = 0.04 // m/s; the robot stops from this within one tick
		spurt  = 0.5  // m/s
		gapMin = 0.03 // metres
	)
	way, contact := other.At.Sub(s.Pose.Point()), s.Radius+other.Radius
	ahead, aside := way.Dot(heading), math.Abs(way.Cross(heading))
	gap, pace := way.Len()-contact, max(other.TopSpeed, other.Velocity.Len())
	if ahead < 0 {
		gap, pace = site.Point{X: ahead, Y: max(0, aside-contact)}.Len(), min(pace, other.Velocity.Len()+spurt)
	} else if gap < gapMin {
		return 0
	}
	seconds := (gap - pace*(other.Age+latency)) / (pace + s.Speed/2)
	return max(creep, s.Acceleration*(seconds-s.reaction()))
}
