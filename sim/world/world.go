package world

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// World is a floor and everything on it. Between steps it is safe to read from many
// goroutines, and to drive each robot from one.
type World struct {
	Site     *site.Site // It is the lowest level, with the obstacles that are not on the map.
	Robots   []*Robot   // in the fleet's order
	Visitors []Visitor  // those that are there now
	Ticks    int
	Doors    []*Door
	Lifts    []*Lift

	TrackerDown bool // A fault has killed the tracker.

	fleet   *fleet.Fleet
	walkers map[int]*walker // by track
	levels  []level         // lowest first
}

// Visitor is one person or machine that hedge does not control.
type Visitor struct {
	Name         string
	Track        int // the index of its path
	Radius       float64
	At, Velocity site.Point
	Since        float64 // when it appeared
	Untracked    bool    // Only lidars see it.
	Level        string
}

// New sets a fleet's robots at their starts: at rest, or a car at its cruising speed.
func New(f *fleet.Fleet) (*World, error) {
	w := &World{fleet: f}
	if err := w.layFloor(); err != nil {
		return nil, err
	}
	for _, robot := range f.Robots {
		w.Robots = append(w.Robots, newRobot(robot, f.Body(robot.Model), f.Simulation.Lag))
	}
	w.furnish()
	w.Seed(0)
	for i, robot := range f.Robots {
		w.Robots[i].Level = f.Level(robot.Level)
		w.Robots[i].battery = newBattery(f.Config, robot)
	}
	w.applyFaults()
	w.placeVisitors()
	return w, nil
}

// Level is a level's floor as it truly is, but for its doors. The empty name is the lowest.
func (w *World) Level(name string) *site.Site { return w.levels[w.fleet.LevelIndex(name)].site }

// Time is the seconds since the start.
func (w *World) Time() float64 { return float64(w.Ticks) / (1 / events.Period.Seconds()) }

// Step lets one tick pass.
func (w *World) Step() {
	w.Ticks++
	for _, r := range w.Robots {
		r.step(events.Period.Seconds())
	}
	w.stepBuilding()
	w.applyFaults()
	w.placeVisitors()
}

func (w *World) placeVisitors() {
	w.Visitors = w.Visitors[:0]
	for track, path := range w.fleet.Simulation.Paths {
		if at, velocity, present := w.locate(track, path); present {
			kind, _ := w.fleet.Visitor(path.Visitor)
			w.Visitors = append(w.Visitors, Visitor{kind.Name, track, kind.Radius, at, velocity, path.Points[0].T, path.Untracked, w.fleet.Level(path.Level)})
		}
	}
}

// Sweep returns what a lidar on a robot, at the pose mount, sees along that many beams,
// counter-clockwise from the mount's heading: metres, or +Inf if nothing is within reach.
func (w *World) Sweep(robot *Robot, mount site.Pose, beams int, reach float64) []float64 {
	from, sector := mount.Point(), 2*math.Pi/float64(beams)
	ranges, directions := make([]float64, beams), make([]site.Point, beams)
	turn, direction := site.Polar(1, sector), site.Polar(1, mount.Yaw)
	floor, doors := w.Level(robot.Level), w.shut(robot.Level, from, reach)
	for i := range ranges {
		directions[i], ranges[i] = direction, floor.Cast(from, direction, reach)
		for _, door := range doors {
			ranges[i] = min(ranges[i], castAt(door, from, direction))
		}
		direction = site.Point{X: direction.X*turn.X - direction.Y*turn.Y, Y: direction.X*turn.Y + direction.Y*turn.X}
	}
	shade := func(centre site.Point, radius float64) {
		way := centre.Sub(from)
		distance := way.Len()
		if distance > reach+radius || distance <= radius {
			return
		}
		middle, half := site.Wrap(way.Angle()-mount.Yaw), math.Asin(radius/distance)
		for beam := int(math.Ceil((middle - half) / sector)); float64(beam)*sector <= middle+half; beam++ {
			i := (beam + beams) % beams
			aside := way.Cross(directions[i])
			ranges[i] = min(ranges[i], way.Dot(directions[i])-math.Sqrt(max(0, radius*radius-aside*aside)))
		}
	}
	for _, other := range w.Robots {
		if other != robot && other.Level == robot.Level {
			shade(other.Pose.Point(), other.Body.Radius)
		}
	}
	for _, v := range w.Visitors {
		if v.Level == robot.Level {
			shade(v.At, v.Radius)
		}
	}
	for i := range ranges {
		if ranges[i] >= reach {
			ranges[i] = math.Inf(1)
		}
	}
	return ranges
}
