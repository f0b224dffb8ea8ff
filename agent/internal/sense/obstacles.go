package sense

import (
	"cmp"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	beyondPlans = 1.6  // Returns from the last so many metres of a scan cannot matter within a plan.
	spacing     = 0.05 // Remembered points lie about so many metres apart.

	// A return belongs to a mapped wall within these metres, and more for the robot's doubt.
	onWall, onWallPerMetre = 0.05, 0.01

	confirmed     = 4 // So many scans must agree before a point counts.
	mostEvidence  = 8
	mostObstacles = 2000 // Beyond these, the points that were seen longest ago give way.

	glimpse     = 3000      // A point that is not confirmed lasts so many milliseconds.
	forgetAfter = 1_800_000 // After half an hour out of sight, a way is worth another try.
)

// Body is a disc round another agent, whose lidar returns are no obstacle.
type Body struct {
	At     site.Point
	Radius float64
}

func (b Body) covers(p site.Point) bool {
	off := p.Sub(b.At)
	return off.Dot(off) < b.Radius*b.Radius
}

func covering(bodies []Body, p site.Point) int {
	return slices.IndexFunc(bodies, func(b Body) bool { return b.covers(p) })
}

// Surroundings is what a robot has learnt of the things round it that the map does not show.
type Surroundings struct {
	ScannedAt int64
	Returns   []site.Point // They are the last scan's nearby ones, less those of known agents.
	Obstacles Obstacles    `json:"Packed,omitempty"`
	Movers    Movers       `json:",omitzero"`
	Spots     []Spot       `json:",omitempty"`
	Vanished  bool         // Something that a claim went round has gone.
}

// Obstacle is a point on something that is not on the map.
type Obstacle struct {
	At       site.Point
	Evidence int
	SeenAt   int64
	Width    float64 // It is the most metres of the thing that one scan has shown.
	Claimed  bool    // The robot's route was planned round it.
}

// Confirmed reports whether the obstacle has been seen often enough to plan round.
func (o Obstacle) Confirmed() bool { return o.Claimed || o.Evidence >= confirmed }

// View is a scan, with what the robot knew when it came.
type View struct {
	Scan                events.Scan
	Pose                site.Pose
	Doubt, HeadingDoubt float64 // The pose may be off by these metres and radians.
	Bodies              []Body
	Complete            float64 // Within these metres, Bodies has every agent that is heard of.
	Now                 int64

	// Fixture, if it is set, reports whether a return that may be some metres off is of a door.
	Fixture func(p site.Point, blur float64) bool
}

// blur is the metres by which a return at some range may miss where the map has its surface.
func (v *View) blur(metres float64) float64 {
	return onWall + v.Doubt + (onWallPerMetre+v.HeadingDoubt)*metres
}

// Update takes in a scan. For each of the view's bodies it returns the least range of its
// returns, or zero if it has none.
func (s *Surroundings) Update(floor *site.Site, v View) (nearest []float64) {
	s.ScannedAt, s.Returns, nearest = v.Now, s.Returns[:0], make([]float64, len(v.Bodies))
	if len(v.Scan.Ranges) == 0 {
		return nearest
	}
	view := &sweep{v.Scan, v.Pose}
	var room [360]site.Point
	var strange []site.Point
	for _, p := range view.points(room[:0]) {
		metres, body := p.Dist(v.Pose.Point()), covering(v.Bodies, p)
		offMap := (body >= 0 || metres < v.Complete) && floor.Physical(p) > v.blur(metres)
		switch {
		case body < 0:
			if metres < view.reach()-beyondPlans {
				s.Returns = append(s.Returns, p.Round(0.001))
			}
			if offMap && (v.Fixture == nil || !v.Fixture(p, v.blur(metres))) {
				strange = append(strange, p.Round(0.001))
			}
		case offMap && (nearest[body] == 0 || metres < nearest[body]):
			nearest[body] = metres
		}
	}
	things := clusters(strange)
	s.Movers.update(view, things, v.blur(view.reach()/2), v.Now)
	bodies := slices.Clip(v.Bodies)
	for _, m := range s.Movers.Tracks {
		if m.Travelled && m.SeenAt == v.Now {
			bodies = append(bodies, Body{m.At, MoverRadius + oneThing/2})
		}
	}
	s.remember(view, things, bodies, v.Now)
	s.forget(view, &v, bodies)
	return nearest
}

func (s *Surroundings) remember(view *sweep, things []cluster, bodies []Body, now int64) {
	if len(things) == 0 {
		return
	}
	known, inView := map[events.Tile]int{}, Body{view.Pose.Point(), view.reach() + 2*spacing}
	for i, o := range s.Obstacles {
		if inView.covers(o.At) {
			known[events.TileAt(o.At, spacing)] = i
		}
	}
	for _, thing := range things {
		width := float64(int(100*thing.width())) / 100
		for _, p := range thing {
			if covering(bodies, p) >= 0 {
				continue
			}
			tile := events.TileAt(p, spacing)
			i, ok := known[tile]
			if !ok {
				i, known[tile] = len(s.Obstacles), len(s.Obstacles)
				s.Obstacles = append(s.Obstacles, Obstacle{At: p}.numbers().obstacle()) // It is as it would be restored.
			}
			if o := &s.Obstacles[i]; o.SeenAt != now || !ok {
				o.Evidence, o.SeenAt, o.Width = min(o.Evidence+1, mostEvidence), now, max(o.Width, width)
			}
		}
	}
	if len(s.Obstacles) > mostObstacles {
		slices.SortStableFunc(s.Obstacles, func(a, b Obstacle) int { return cmp.Compare(b.SeenAt, a.SeenAt) })
		s.Obstacles = s.Obstacles[:mostObstacles]
	}
}

// forget weakens the points that the lidar now sees through, or that turn out to be an agent.
// A thin thing can hide between beams, so it is seen gone only from where they lie close enough.
func (s *Surroundings) forget(view *sweep, v *View, bodies []Body) {
	const thinnest = 0.02 // metres; a chair's leg
	for i := range s.Obstacles {
		o := &s.Obstacles[i]
		metres := o.At.Dist(v.Pose.Point())
		if o.SeenAt == v.Now || metres > view.reach() {
			continue
		}
		resolved := !o.Confirmed() || metres*view.sector() < max(o.Width, thinnest)
		if covering(bodies, o.At) >= 0 || resolved && view.seesPast(o.At, v.blur(metres)) {
			o.Evidence -= 2
		}
	}
	s.dropObstacles(func(o Obstacle) bool {
		return o.Evidence <= 0 || v.Now-o.SeenAt > forgetAfter || !o.Confirmed() && v.Now-o.SeenAt > glimpse
	})
	s.dropSpots(func(spot *Spot) bool {
		return spot.Unreported && v.Now-spot.SeenAt > coasting && view.seesPast(spot.At, spot.Radius)
	})
}

func (s *Surroundings) dropObstacles(gone func(Obstacle) bool) {
	s.Obstacles = slices.DeleteFunc(s.Obstacles, func(o Obstacle) bool {
		drop := gone(o)
		s.Vanished = s.Vanished || drop && o.Claimed
		return drop
	})
}

// ForgetUnseen gives up whatever has not been seen since a time, so that the robot goes to look again.
func (s *Surroundings) ForgetUnseen(since int64) {
	s.dropObstacles(func(o Obstacle) bool { return o.SeenAt < since })
	s.dropSpots(func(spot *Spot) bool { return spot.SeenAt < since })
}
