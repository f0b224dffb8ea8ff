package sense

import (
	"slices"

	"github.com/hedgefleet/hedge/agent/internal/track"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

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

// mostHysteresis is how far doubt may widen a border, in metres. Routes end deeper than this in a goal.
const mostHysteresis = 0.06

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
	if off.Len() > steady.jump || max(turn, -turn) > steady.jump {
		p.Poses = 0
	}
	p.Poses = min(p.Poses+1, max(steady.poses, steady.headings))
	gain, turnGain := 1/float64(min(p.Poses, steady.poses)), 1/float64(min(p.Poses, steady.headings))
	p.Said = site.Pose{X: pose.X + gain*off.X, Y: pose.Y + gain*off.Y, Yaw: site.Wrap(pose.Yaw + turnGain*turn)}
}

// Place sets the pose to drive by, and the regions that it is in.
func (p *Position) Place(s *site.Site, steady Steadiness, pose site.Pose, doubt float64) {
	first := !p.Placed
	p.Pose, p.Doubt, p.Placed = pose, doubt, true
	if in := p.labels(s, max(steady.hysteresis, min(doubt, mostHysteresis)), steady.hysteresis, first); !slices.Equal(in, p.In) {
		p.In = in
		p.Crossings++
	}
}

// labels changes regions only once the robot is clear of a border, and then all at once,
// so that stepping from one region into the next is one change, even at a corner.
func (p *Position) labels(s *site.Site, hysteresis, seamHysteresis float64, first bool) []string {
	at := p.Pose.Point()
	in := s.RegionsAt(at)
	if first || slices.Equal(in, p.In) {
		return in
	}
	labels := slices.Clone(p.In)
	for _, name := range slices.Concat(p.In, in) {
		region, _ := s.Region(name)
		bounds := region.Bounds()
		size := bounds.Max.Sub(bounds.Min)
		margin := min(hysteresis, size.X/8, size.Y/8)
		if d := region.Distance(at); d > margin && !onSeam(s, at, name, seamHysteresis) {
			labels = append(slices.DeleteFunc(labels, func(label string) bool { return label == name }), in...)
		} else if d < -margin {
			labels = append(labels, name)
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// onSeam reports whether a robot that has left a region is in a gap between that and others
// which is too thin to be a place of its own.
func onSeam(s *site.Site, at site.Point, left string, hysteresis float64) bool {
	const near = 0.1 // metres; wider than any such gap
	var gap site.Area
	for _, region := range s.Regions() {
		if d := region.Distance(at); d > 0 && d < near {
			gap.Out = append(gap.Out, region.Name)
		}
	}
	return slices.Contains(gap.Out, left) && s.Barrier([]site.Area{gap}).Distance(at) > hysteresis
}
