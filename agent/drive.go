package agent

import (
	"cmp"
	"math"

	"github.com/hedgefleet/hedge/agent/internal/planner"
	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// crawl is the m/s below which a robot counts as standing.
const crawl = 0.05

// The game keeps so many metres between the robot's body and a person's.
const fromWalker, fromStander = 0.1, 0.2

// drive is the [vehicle] of a floor: a differential drive with a lidar, on granted routes.
type drive struct{ *mind }

func (a drive) act(c choice, d *events.Decision) {
	if c.escape == nil {
		d.Claim = a.keepClaim(c.plan)
	} else {
		d.Claim = a.claimUrgently(c)
	}
	closed := a.closedAreas()
	way := a.wayToDrive(c, closed)
	var wanted events.Command
	if options := a.guesses(c, way, closed); len(options) > 0 {
		wanted = a.steer(c, options, closed, d)
	} else {
		wanted, a.Warm = a.stand(c), nil
	}
	d.Command, d.Limited = a.filter(closed, wanted)
	if way.Left() <= 0 {
		a.Route.hold(a.Now)
	}
	d.Doing, d.Why = a.activity(c, way.Left() > 0, d)
}

func (a drive) activity(c choice, driving bool, d *events.Decision) (events.Activity, string) {
	grant, why := a.grant(), c.expectation()
	switch {
	case c.asideFor != "":
		return events.Driving, "making way for " + c.asideFor
	case c.escape != nil && !c.fleeing:
		return events.Driving, "keeping two ways open"
	case c.escape != nil:
		return events.Escaping, cmp.Or(why, "it is where it must not be")
	case driving && a.Manoeuvre.evades(a.Now) && a.Manoeuvre.Stop != nil && d.Command.Speed < crawl:
		return events.Waiting, "for someone to pass"
	case driving && d.Limited != "" && d.Command.Speed < crawl:
		return events.Waiting, "for " + d.Limited
	case driving && grant != nil && c.plan.Goal == nil:
		return events.Driving, cmp.Or(why, grant.Why)
	case driving:
		return events.Driving, why
	case c.plan.Goal != nil && grant == nil:
		return events.Waiting, "for a route"
	case c.plan.Goal != nil && !a.Route.arrived(grant):
		return events.Waiting, cmp.Or(grant.Why, why, "for a grant")
	case why != "" || a.transition().Waiting != "":
		return events.Waiting, cmp.Or(a.transition().Waiting, why)
	}
	return events.Idle, ""
}

func (drive) halt() events.Command { return events.Command{} }

// guesses returns the references from which to solve the game: manoeuvres among walkers, and
// otherwise the way itself. A robot that stands with nobody coming has none.
func (a drive) guesses(c choice, way track.Track, closed site.Barrier) []option {
	if grant := a.grant(); c.escape == nil && grant != nil && len(way.Path) > 0 && a.solves() && !a.in.Power.Docked {
		// A grant that is being renewed as usual will be there by the time that the robot needs it.
		ahead := way
		if grant.On == "" && way.Left() > a.space.GrantLow-a.space.Speed {
			ahead = a.Route.Track
			ahead.Limit = min(ahead.End(), ahead.Along+2*a.space.Speed*driveSteps*planner.Step)
			ahead = a.shortOf(ahead, closed)
		}
		if walkers := a.walkers(&ahead, a.width(), driveSteps, watchSteps); len(walkers) > 0 {
			options, granted := a.options(ahead, a.width(), closed, walkers), a.corridor(ahead, 2*a.horizon)
			for i := range options {
				options[i].At, options[i].reference, options[i].granted = a.Now, options[i].reference[:2*a.horizon], granted
			}
			return options
		}
	}
	if way.Left() <= 0 {
		return nil
	}
	return []option{{reference: a.rollOut(way, nil, a.horizon), granted: a.corridor(way, a.horizon)}}
}

// corridor is the floor that a plan of some steps may use: that along a way which the robot can
// drive without having left its route, or without being further from it than it is.
func (a drive) corridor(way track.Track, steps int) planner.Corridor {
	const legs = 6
	reach := min(max(way.Left(), 0), a.space.Speed*float64(steps)*planner.Step)
	corridor := planner.Corridor{Width: max(offRoute+a.width(), a.at().Dist(way.Point(way.Along)))}
	for i := range legs + 1 {
		corridor.Path = append(corridor.Path, way.Point(way.Along+reach*float64(i)/legs))
	}
	return corridor
}

// steer plays the game, and remembers the manoeuvre that it chose.
func (a drive) steer(c choice, options []option, closed site.Barrier, d *events.Decision) events.Command {
	chosen, wanted := a.play(c, options, closed, d)
	if a.Manoeuvre = chosen.manoeuvre; chosen.Stop != nil {
		a.Route.hold(a.Now)
	}
	const still = 0.01 // m/s
	if chosen.reference[0].Command == (events.Command{}) && wanted.Speed < still && chosen.Stop == nil {
		return a.stand(c)
	}
	return wanted
}

// stand turns a robot that has nowhere to drive to the heading of its stay, or else to its way out.
func (a drive) stand(c choice) events.Command {
	if turn, staying := a.faceStay(); staying {
		return events.Command{Turn: turn}
	}
	return events.Command{Turn: a.faceExit(c)}
}

func (drive) looms(*other, events.Move) bool { return false }

func (a drive) player(o *other) planner.Player {
	contact := a.space.Radius + o.radius
	switch {
	case o.robot:
		return planner.Player{At: o.now, Distance: contact + a.space.Robot.Planner, Kind: planner.Robot}
	case o.courses[0].Speed > 0:
		return planner.Player{At: o.now, Distance: contact + fromWalker, Kind: planner.Walker}
	}
	return planner.Player{At: o.now, Distance: contact + fromStander}
}

// clearance is the distance from a point to the nearest wall or lidar return, and its gradient.
func (a drive) clearance(p site.Point) (float64, site.Point) {
	clearance, away := a.walls(p)
	for point, squared := range a.returns.Within(p.X, p.Y, a.returnReach()) {
		if d := math.Sqrt(squared); d < clearance && d > 0 {
			clearance, away = d, p.Sub(point).Scale(1/d)
		}
	}
	return clearance, away
}
