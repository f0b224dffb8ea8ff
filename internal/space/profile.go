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
	// Lookahead is the metres along its route to the point that a robot steers for.
	Lookahead float64
	// SenseRange is the metres from its centre that a robot's scans cover.
	SenseRange float64
	// TurnAround is the seconds that a robot needs to stop, turn and get going again.
	TurnAround float64
}

// ProfileOf works out a body's profile.
func ProfileOf(body fleet.Body) Profile {
	return Profile{
		Body: body,
		Margins: Margins{
			Wall:  Margin{Filter: 0.012, Planner: 0.028, Route: 0.03},
			Robot: Margin{Filter: 0.025, Planner: 0.07, Route: 0.15},
			Area:  Margin{Filter: 0.02, Planner: 0.05, Route: 0.08},
		},
		GrantAhead: 1.4, GrantLow: 0.8, Lookahead: 0.22, SenseRange: events.ScanRange, TurnAround: 2,
	}
}

// Gap is the metres that routes keep between the centres of two robots.
func (p *Profile) Gap(q *Profile) float64 {
	return p.Radius + q.Radius + (p.Robot.Route+q.Robot.Route)/2
}

// DriveTime is the seconds that some metres take at top speed.
func (p *Profile) DriveTime(metres float64) float64 { return metres / p.Speed }

// TurnTime is the seconds lost in turning from one unit direction to another:
// the outer wheel is already at its limit, so the centre must slow.
func (p *Profile) TurnTime(from, to site.Point) float64 {
	chord := math.Sqrt(max(0, 2-2*from.Dot(to)))
	angle := chord + chord*chord*chord/7 // This is within 15% up to a half turn.
	return angle * 1.2 * p.HalfTrack / p.Speed
}
