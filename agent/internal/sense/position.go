package sense

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// longestTick is the most seconds over which one reading of odometry tells how a robot has moved.
// Ticks come later than that on a starved computer, and the robot may have stood for most of the time.
const longestTick = 0.15

// Steadiness is how firmly an estimate holds against noise.
type Steadiness struct {
	poses      int     // measured ones that it averages over, along the odometry
	headings   int     // likewise for the heading, which at speed matters more
	jump       float64 // metres or radians; a larger difference is a correction, not noise
	hysteresis float64 // metres on each side of a region's border
}

// The steadiness for a robot on a floor, and for a car.
var (
	Indoors = Steadiness{poses: 10, headings: 10, jump: 0.25, hysteresis: 0.03}
	OnRoad  = Steadiness{poses: 15, headings: 200, jump: 3, hysteresis: 0.1}
)

// Position is a robot's estimate of where it is.
type Position struct {
	Poses     int       // measured so far, up to the number that Said averages over
	Said      site.Pose // It is the localiser's pose, less its noise.
	Pose      site.Pose // It is the pose to drive by.
	Doubt     float64   `json:",omitempty"` // Pose may be off by these metres.
	Placed    bool
	In        []string // sorted
	Crossings int
}

// Smooth takes in a measured pose and the motion over the seconds since the last.
func (p *Position) Smooth(steady Steadiness, measured site.Pose, moved events.Command, seconds float64) {
	pose := track.Move(p.Said, moved, seconds)
	off, turn := measured.Point().Sub(pose.Point()), site.Wrap(measured.Yaw-pose.Yaw)
	if seconds > longestTick || off.Len() > steady.jump || max(turn, -turn) > steady.jump {
		p.Poses = 0
	}
	p.Poses = min(p.Poses+1, max(steady.poses, steady.headings))
	gain, turnGain := 1/float64(min(p.Poses, steady.poses)), 1/float64(min(p.Poses, steady.headings))
	p.Said = site.Pose{X: pose.X + gain*off.X, Y: pose.Y + gain*off.Y, Yaw: site.Wrap(pose.Yaw + turnGain*turn)}
}

// Place sets the pose to drive by, and the regions that it is in.
func (p *Position) Place(s *site.Site, steady Steadiness, pose site.Pose, doubt float64) {
	if !p.Placed {
		if p.In = s.RegionsAt(pose.Point()); len(p.In) > 0 {
			p.Crossings++
		}
	} else if in := space.RobotIn(s, p.In, pose.Point(), steady.hysteresis, doubt); !slices.Equal(in, p.In) {
		p.In = in
		p.Crossings++
	}
	p.Pose, p.Doubt, p.Placed = pose, doubt, true
}
