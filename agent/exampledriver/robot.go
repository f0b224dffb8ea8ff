package main

import (
	"math"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

// robot is a [node.Driver] and a [node.Configurable] with perfect wheels and senses. The node
// calls it from one goroutine. A real one reads its hardware in others, and guards this with a mutex.
type robot struct {
	setup  node.Setup
	placed bool
	pose   site.Pose
	moving events.Command
}

// Configure is told what the fleet file says of the robot.
func (r *robot) Configure(setup node.Setup) {
	if r.setup = setup; !r.placed {
		r.pose, r.placed = setup.Robot.Start, true
	}
}

// Sense hands over the newest readings. A real one sets Fault when they are stale.
func (r *robot) Sense() node.Senses {
	if !r.placed {
		return node.Senses{}
	}
	return node.Senses{Pose: r.pose, Located: true, Moving: r.moving, Scan: r.scan()}
}

// scan sees the map's walls and nothing else.
func (r *robot) scan() *events.Scan {
	const sectors = 180
	scan := &events.Scan{Ranges: make([]int, sectors), Reach: r.setup.ScanRange}
	for i := range scan.Ranges {
		direction := site.Polar(1, r.pose.Yaw+2*math.Pi*float64(i)/sectors)
		if metres := r.setup.Site.Cast(r.pose.Point(), direction, scan.Reach); metres < scan.Reach {
			scan.Ranges[i] = int(math.Round(100 * metres))
		}
	}
	return scan
}

// Drive follows a command for one tick. A real one sends it to the wheels, which must stop by
// themselves if no other follows.
func (r *robot) Drive(c events.Command) {
	seconds := events.Period.Seconds()
	at := r.pose.Point().Add(site.Polar(c.Speed*seconds, r.pose.Yaw+c.Turn*seconds/2))
	r.pose, r.moving = site.Pose{X: at.X, Y: at.Y, Yaw: site.Wrap(r.pose.Yaw + c.Turn*seconds)}, c
}
