package space

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Margin is the metres that each layer keeps from one kind of thing. Each keeps more than the
// one before it, so that a plan does not lean on the filter, nor a route on the planner.
type Margin struct{ Filter, Planner, Route float64 }

// Margins holds the margin for each kind of thing.
type Margins struct {
	Wall  Margin // It lies between the body and a wall or an obstacle.
	Robot Margin // It lies between two robots' bodies.
	Area  Margin // It lies between the centre and an area that rules forbid.
}

// Profile is a body and every distance that depends on it.
type Profile struct {
	fleet.Body
	Margins

	// GrantAhead is the most metres of its route that a robot is granted at once, and GrantLow
	// is how few must be left before it is granted more.
	GrantAhead, GrantLow float64
	// Lookahead is the metres along its route to the point that a robot at top speed steers for.
	Lookahead float64
	// SenseRange is the metres from its centre that a robot's scans cover.
	SenseRange float64
	// TurnAround is the seconds that a robot needs to stop, turn and get going again.
	TurnAround float64
}

// leastLookahead is in metres. Steering for a nearer point would amplify the error of the pose.
const leastLookahead = 0.22

// PlannedBraking is the share of its acceleration on which a robot counts for a stop that
// it sees coming. The rest is left for steering, and for the filter.
const PlannedBraking = 0.7

// ProfileOf works out a body's profile. No distance is less than a slow, small robot needs.
func ProfileOf(body fleet.Body) Profile {
	const (
		grantDelay = 1.2 // Seconds may pass from driving a stretch until more is granted for it.
		grantTime  = 1.0 // Each grant adds the metres of these seconds.
	)
	p := Profile{
		Body: body,
		Margins: Margins{
			Wall:  Margin{Filter: 0.012, Planner: 0.028, Route: 0.03},
			Robot: Margin{Filter: 0.025, Planner: 0.07, Route: 0.15},
			Area:  Margin{Filter: 0.02, Planner: 0.05, Route: 0.08},
		},
		TurnAround: 2,
	}
	p.Wall.Route += body.Deviation
	p.Area.Route += body.Deviation
	p.Robot.Route += 2 * body.Deviation // A gap takes half of each robot's margin.
	p.Lookahead = p.LookaheadAt(body.Speed)
	p.GrantLow = max(0.8, p.StoppingDistance()/PlannedBraking+grantDelay*body.Speed)
	p.GrantAhead = p.GrantLow + max(0.6, grantTime*body.Speed)
	p.SenseRange = max(events.ScanRange, p.noticing())
	if body.Turn > 0 { // A car never turns round.
		p.TurnAround = max(2, math.Pi/body.Turn+body.Speed/body.Acceleration)
	}
	return p
}

// StoppingDistance is the metres that full braking takes from top speed.
func (p *Profile) StoppingDistance() float64 { return p.Speed * p.Speed / (2 * p.Acceleration) }

// LookaheadAt is [Profile.Lookahead] at another speed.
func (p *Profile) LookaheadAt(speed float64) float64 {
	return max(leastLookahead, SteerTime(p.Body)*speed)
}

// SteerTime is the seconds that a body takes to answer its steering. Looking fewer ahead makes it swing.
func SteerTime(body fleet.Body) float64 {
	return max(0.7, 1.5*math.Sqrt(body.HalfTrack/body.Acceleration))
}

// noticing is the metres from its centre at which a robot must see an obstacle.
func (p *Profile) noticing() float64 {
	const (
		seconds = 1.5 // They pass until enough scans agree and a route avoids it.
		metres  = 1.5 // They are left then, to drive round it.
	)
	return p.Radius + p.StoppingDistance() + seconds*p.Speed + metres
}

// CornerSpeed is the highest speed at which a robot turns by so many radians and strays from
// its route by no more than its half of the margin between robots.
func (p *Profile) CornerSpeed(angle float64) float64 {
	const straying = 0.33 // It strays by this share of the angle times the metres over which it turns.
	metres := p.Robot.Route / 2 / (straying * angle)
	turning := max(angle/p.Turn, 1.5*math.Sqrt(angle*p.HalfTrack/p.Acceleration))
	return min(p.Speed, max(leastLookahead, metres)/max(SteerTime(p.Body), turning))
}

// Hearing is the metres between centres at which a robot must know of another: it must
// tell that one's lidar returns from an obstacle's, and both must be able to stop.
func (p *Profile) Hearing(q *Profile) float64 {
	const warning = 1.0 // seconds
	closing := p.Radius + q.Radius + p.StoppingDistance() + q.StoppingDistance() + warning*(p.Speed+q.Speed)
	return max(p.noticing()+2*q.Radius, closing)
}

// Gap is the metres that routes keep between the centres of two robots.
func (p *Profile) Gap(q *Profile) float64 {
	return p.Radius + q.Radius + (p.Robot.Route+q.Robot.Route)/2
}

// DriveTime is the seconds that some metres take at top speed.
func (p *Profile) DriveTime(metres float64) float64 { return metres / p.Speed }

// TurnTime is the seconds lost in turning from one unit direction to another. The outer wheel
// is already at its limit, so the centre must slow; or else the rate of turn is what binds.
func (p *Profile) TurnTime(from, to site.Point) float64 {
	chord := math.Sqrt(max(0, 2-2*from.Dot(to)))
	angle := chord + chord*chord*chord/7 // This is within 15% up to a half turn.
	return angle * max(1.2*p.HalfTrack/p.Speed, 0.85/p.Turn)
}
