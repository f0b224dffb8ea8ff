package world

import (
	"math"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/roadmap"
	"github.com/hedgefleet/hedge/site"
)

// walker is a visitor who reacts: one who takes the points of a path as goals, finds a way to each
// round the walls, and steers round robots. It shares no code with the robots' predictions.
type walker struct {
	path    fleet.Path
	kind    fleet.Visitor
	floor   *site.Site // The lattice was laid on this.
	lattice *roadmap.Roadmap

	at, velocity site.Point
	goal         int          // It indexes the path's points.
	way          []site.Point // These corners are still to come.
}

// locate says where the visitor of a path is now. Call it once a tick for each.
func (w *World) locate(track int, path fleet.Path) (at, velocity site.Point, present bool) {
	if !path.Reacts || w.Site.Layout().Road != nil || w.Time() < path.Points[0].T {
		return path.At(w.Time())
	}
	if w.walkers[track] == nil {
		w.addWalker(track, path)
	}
	v := w.walkers[track]
	if v.floor != w.Level(path.Level) {
		v.survey(w)
	}
	present = v.step(w)
	return v.at, v.velocity, present
}

func (w *World) addWalker(track int, path fleet.Path) {
	kind, _ := w.fleet.Visitor(path.Visitor)
	if w.walkers == nil {
		w.walkers = map[int]*walker{}
	}
	w.walkers[track] = &walker{path: path, kind: kind, at: path.Points[0].Point}
}

// survey takes in the floor as it now is, since blocks come and go, and finds the way again.
func (v *walker) survey(w *World) {
	const elbowRoom = 0.05 // metres
	v.floor, v.lattice = w.Level(v.path.Level), nil
	for _, other := range w.walkers {
		if other != v && other.kind.Radius == v.kind.Radius && other.floor == v.floor {
			v.lattice = other.lattice
		}
	}
	if v.lattice == nil {
		layout := v.floor.Layout()
		open, err := site.New(site.Layout{Size: layout.Size, Grid: layout.Grid, Walls: layout.Walls})
		if err != nil {
			open = v.floor
		}
		v.lattice = roadmap.New(open, roadmap.Fit{Radius: v.kind.Radius, WallMargin: elbowRoom})
	}
	if len(v.way) > 0 {
		v.way = v.route(v.path.Points[v.goal].Point)
	}
}

// step lets a tick pass, and reports whether the walker is still there.
func (v *walker) step(w *World) bool {
	const (
		reached  = 0.3 // A corner or a goal counts as reached within so many metres.
		settling = 0.4 // A change of velocity takes about so many seconds.
	)
	points := v.path.Points
	for len(v.way) > 0 && v.at.Dist(v.way[0]) < reached {
		v.way = v.way[1:]
	}
	if len(v.way) == 0 && w.Time() >= points[v.goal].T {
		if v.goal == len(points)-1 {
			return false
		}
		v.goal++
		v.way = v.route(points[v.goal].Point)
	}
	var wanted site.Point
	if len(v.way) > 0 {
		from, to := points[v.goal-1], points[v.goal]
		wanted = v.steer(w, v.way[0].Sub(v.at).Angle(), min(from.Dist(to.Point)/(to.T-from.T), v.kind.Speed))
	}
	v.velocity = v.velocity.Lerp(wanted, events.Period.Seconds()/settling)
	v.at = v.at.Add(v.velocity.Scale(events.Period.Seconds()))
	return true
}

// route returns the corners of the way to a goal; straight there, if the floor has no other.
func (v *walker) route(goal site.Point) []site.Point {
	if goal == v.path.Points[v.goal-1].Point {
		return nil
	}
	end := v.lattice.Nearest(goal)
	if way, ok := v.lattice.Route(v.at, func(n roadmap.Node) bool { return n == end }, nil); ok {
		return way[1:]
	}
	return []site.Point{goal}
}

// steer picks the velocity that is nearest to the wanted one and runs into nothing soon. A walker
// notices only the robots in front, and takes them to keep their velocity.
func (v *walker) steer(w *World, heading, speed float64) site.Point {
	const (
		notice  = 1.5  // It looks so many seconds ahead for robots,
		wall    = 0.5  // and so many for walls.
		berth   = 0.05 // It leaves so many metres to a robot.
		turning = 0.2  // The headings that it tries are so many radians apart.
	)
	level, floor := w.fleet.Level(v.path.Level), w.Level(v.path.Level)
	wanted, best, least := site.Polar(speed, heading), site.Point{}, math.Inf(1)
	for _, pace := range []float64{1, 0.5} {
		for turn := -8.0; turn <= 8; turn++ {
			velocity := site.Polar(pace*speed, heading+turn*turning)
			cost := velocity.Dist(wanted) + velocity.Dist(v.velocity)/2
			free := floor.Physical(v.at.Add(velocity.Scale(wall))) >= min(v.kind.Radius, floor.Physical(v.at))
			for _, r := range w.Robots {
				way, closing := r.Pose.Point().Sub(v.at), velocity.Sub(site.Polar(r.Moving.Speed, r.Pose.Yaw))
				nearest := min(way.Dot(closing)/max(closing.Dot(closing), 1e-9), notice)
				if free && r.Level == level && nearest > 0 && way.Dot(velocity) > 0 {
					free = way.Dist(closing.Scale(nearest)) >= v.kind.Radius+r.Body.Radius+berth
				}
			}
			if free && cost < least {
				best, least = velocity, cost
			}
		}
	}
	return best
}

// Walking reports whether a visitor who reacts has yet to reach their last point.
func (w *World) Walking() bool {
	for _, v := range w.Visitors {
		if w.walkers[v.Track] != nil {
			return true
		}
	}
	return false
}
