package agent

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/sense"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/walk"
	"github.com/hedgefleet/hedge/site"
)

// useLevel takes up the geometry of the level in memory.
func (a *mind) useLevel() {
	a.exact = a.floor.Space(a.robot.Name, a.Level)
	a.space, a.zones = new(*a.exact), zonesOf(a.floor, a.exact.Site, a.robot.Name)
}

func (a *mind) ways() *walk.Ways { return a.floor.Ways(a.Level) }

// followLevel forgets all that belonged to the last level, once the localiser is on another.
func (a *mind) followLevel() {
	if a.in.Level == a.Level || a.floor.Level(a.in.Level) == nil {
		return
	}
	a.Level, a.Position.Placed = a.in.Level, false
	if a.Locator.Proven = false; !a.Brief.Ride.Aboard() { // A cabin is at the same place on every level.
		a.Locator = sense.Locator{}
	}
	a.Surroundings, a.Nearer = sense.Surroundings{ScannedAt: a.Surroundings.ScannedAt}, nil
	a.Tracked, a.Anticipation, a.Route, a.Manoeuvre, a.Warm = nil, anticipation{}, route{}, manoeuvre{}, nil
	a.useLevel()
	a.indexReturns()
}

// knowsLevel is false on a site with several, until the localiser is on one.
func (a *mind) knowsLevel() bool { return a.Level == a.exact.Level }

// wantedLevel names the level that the localiser should change to, if there is one. Outside a
// ride the robot is believed, since it may have been carried.
func (a *mind) wantedLevel() string {
	arrived := a.Brief.Ride != nil && a.Brief.Ride.Stage == events.RideArrived
	if a.Brief.Level != a.Level && (arrived || !a.knowsLevel()) {
		return a.Brief.Level
	}
	return ""
}

// fixtures returns a test for whether a lidar's return, which may be some metres off, is of a door
// or a cabin near by. Those open when they are asked to, so no route should go round them.
func (a *mind) fixtures() func(p site.Point, blur float64) bool {
	const thickness = 0.1 // metres
	var near []func(site.Point) float64
	for _, door := range a.floor.Config.Building.Doors {
		if a.floor.Config.Level(door.Level) == a.Level && door.Distance(a.at()) < a.space.SenseRange+thickness {
			near = append(near, door.Distance)
		}
	}
	for _, lift := range a.floor.Config.Building.Lifts {
		if slices.Contains(lift.Levels, a.Level) && lift.Cabin.Distance(a.at()) < a.space.SenseRange+thickness {
			near = append(near, lift.Cabin.Distance)
		}
	}
	if near == nil {
		return nil
	}
	return func(p site.Point, blur float64) bool {
		return slices.ContainsFunc(near, func(distance func(site.Point) float64) bool { return distance(p) < thickness+blur })
	}
}
