package sense

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const (
	beyondPlans = 1.6  // Returns from the last so many metres of a scan cannot matter within a plan.
	offMap      = 0.15 // metres from any mapped wall; nearer lidar returns are the wall
	spacing     = 0.1  // metres between remembered points

	confirmed     = 4 // scans that must agree before a point counts
	mostEvidence  = 8
	forgetAfter   = 120_000 // milliseconds out of sight
	mostObstacles = 2000
)

// Body is another agent, whose lidar returns are no obstacle.
type Body struct {
	At     site.Point
	Radius float64
}

// Surroundings is what a robot has learnt from its lidar.
type Surroundings struct {
	ScannedAt int64
	Returns   []site.Point // nearby, from the last scan, less those of known agents
	Obstacles []Obstacle
	Vanished  bool // an obstacle that was in a claim has gone
}

// Obstacle is a point on something that is not on the map.
type Obstacle struct {
	At       site.Point
	Evidence int
	SeenAt   int64
	Claimed  bool `json:",omitempty"` // the robot's route was planned round it
}

// Confirmed reports whether the obstacle has been seen often enough to plan round.
func (o Obstacle) Confirmed() bool { return o.Claimed || o.Evidence >= confirmed }

// Update takes in a scan. Up to sure metres away, bodies has every agent there is.
func (s *Surroundings) Update(floor *site.Site, scan events.Scan, pose site.Pose, bodies []Body, sure float64, now int64) {
	s.ScannedAt, s.Returns = now, s.Returns[:0]
	if len(scan.Ranges) == 0 {
		return
	}
	sector := 2 * math.Pi / float64(len(scan.Ranges))
	var strange []site.Point
	for i, centimetres := range scan.Ranges {
		distance := float64(centimetres) / 100
		if centimetres <= 0 {
			continue
		}
		p := pose.Point().Add(site.Polar(distance, pose.Yaw+float64(i)*sector)).Round(0.001)
		if covers(bodies, p) {
			continue
		}
		if distance < reachOf(scan)-beyondPlans {
			s.Returns = append(s.Returns, p)
		}
		if distance < sure && floor.Physical(p) > offMap {
			strange = append(strange, p)
		}
	}
	s.remember(strange, now)
	s.forget(scan, pose, bodies, now)
}

func reachOf(scan events.Scan) float64 { return max(scan.Reach, events.ScanRange) }

func covers(bodies []Body, p site.Point) bool {
	for _, b := range bodies {
		if off := p.Sub(b.At); off.Dot(off) < b.Radius*b.Radius {
			return true
		}
	}
	return false
}

func (s *Surroundings) remember(points []site.Point, now int64) {
	if len(points) == 0 {
		return
	}
	known := make(map[events.Tile]int, len(s.Obstacles))
	for i, o := range s.Obstacles {
		known[events.TileAt(o.At, spacing)] = i
	}
	for _, p := range points {
		tile := events.TileAt(p, spacing)
		if i, ok := known[tile]; !ok && len(s.Obstacles) < mostObstacles {
			known[tile] = len(s.Obstacles)
			s.Obstacles = append(s.Obstacles, Obstacle{At: p, Evidence: 1, SeenAt: now})
		} else if ok && s.Obstacles[i].SeenAt != now {
			s.Obstacles[i].Evidence, s.Obstacles[i].SeenAt = min(s.Obstacles[i].Evidence+1, mostEvidence), now
		}
	}
}

// forget weakens the points that the lidar now sees through, or that turn out to be an agent.
func (s *Surroundings) forget(scan events.Scan, pose site.Pose, bodies []Body, now int64) {
	for i := range s.Obstacles {
		if o := &s.Obstacles[i]; o.SeenAt != now && (covers(bodies, o.At) || seesPast(scan, pose, o.At)) {
			o.Evidence -= 2
		}
	}
	s.Obstacles = slices.DeleteFunc(s.Obstacles, func(o Obstacle) bool {
		gone := o.Evidence <= 0 || now-o.SeenAt > forgetAfter
		s.Vanished = s.Vanished || gone && o.Claimed
		return gone
	})
}

func seesPast(scan events.Scan, pose site.Pose, p site.Point) bool {
	way := p.Sub(pose.Point())
	beyond := way.Len() + offMap
	if beyond > reachOf(scan) {
		return false
	}
	count := len(scan.Ranges)
	middle := int(math.Round(site.Wrap(way.Angle()-pose.Yaw) / (2 * math.Pi) * float64(count)))
	for i := middle - 1; i <= middle+1; i++ {
		if centimetres := scan.Ranges[(i+2*count)%count]; centimetres > 0 && float64(centimetres)/100 < beyond {
			return false
		}
	}
	return true
}
