package ros

import (
	"math"
	"strings"

	"github.com/hedgefleet/hedge/site"
)

// frameName drops the leading slash that ROS 1's habits leave on some frames.
func frameName(id string) string { return strings.TrimPrefix(id, "/") }

// transform takes points in one frame to another, in three dimensions: a lidar that hangs
// upside down, or a camera's optical frame, has no pose on the floor.
type transform struct {
	turn  [3][3]float64
	shift [3]float64
}

var identity = transformOf(site.Pose{})

func transformOf(p site.Pose) transform {
	sin, cos := math.Sincos(p.Yaw)
	return transform{[3][3]float64{{cos, -sin, 0}, {sin, cos, 0}, {0, 0, 1}}, [3]float64{p.X, p.Y, 0}}
}

// spatial reads a translation and a unit quaternion.
func spatial(at vector, q quaternion) transform {
	x, y, z, w := float64(q.X), float64(q.Y), float64(q.Z), float64(q.W)
	return transform{[3][3]float64{
		{1 - 2*(y*y+z*z), 2 * (x*y - z*w), 2 * (x*z + y*w)},
		{2 * (x*y + z*w), 1 - 2*(x*x+z*z), 2 * (y*z - x*w)},
		{2 * (x*z - y*w), 2 * (y*z + x*w), 1 - 2*(x*x+y*y)},
	}, at.array()}
}

func (t transform) apply(p [3]float64) (q [3]float64) {
	for i, row := range t.turn {
		q[i] = row[0]*p[0] + row[1]*p[1] + row[2]*p[2] + t.shift[i]
	}
	return q
}

// onFloor transforms a point, and drops its height.
func (t transform) onFloor(p [3]float64) site.Point {
	q := t.apply(p)
	return site.Point{X: q[0], Y: q[1]}
}

// after returns the transform that applies first u and then t.
func (t transform) after(u transform) (both transform) {
	for i, row := range t.turn {
		for j := range row {
			both.turn[i][j] = row[0]*u.turn[0][j] + row[1]*u.turn[1][j] + row[2]*u.turn[2][j]
		}
	}
	both.shift = t.apply(u.shift)
	return both
}

func (t transform) inverse() (back transform) {
	for i, row := range t.turn {
		for j, x := range row {
			back.turn[j][i] = x
			back.shift[j] -= x * t.shift[i]
		}
	}
	return back
}

// Limits on a robot's tree of frames.
const (
	mostFrames   = 1024
	deepestFrame = 32 // It also ends a walk round a loop.
)

// frames is the newest transform from each frame to its parent.
type frames map[string]link

type link struct {
	parent string
	transform
}

func (f frames) set(child string, l link) {
	if _, known := f[child]; known || len(f) < mostFrames {
		f[child] = l
	}
}

// between returns the transform from one frame to another, if the tree joins them.
func (f frames) between(from, to string) (transform, bool) {
	fromRoot, up := f.root(from)
	toRoot, down := f.root(to)
	return down.inverse().after(up), fromRoot == toRoot && fromRoot != ""
}

// root returns the top of a frame's tree and the transform to it, or "" if there is no top.
func (f frames) root(frame string) (string, transform) {
	up := identity
	for range deepestFrame {
		l, has := f[frame]
		if !has {
			return frame, up
		}
		frame, up = l.parent, l.after(up)
	}
	return "", up
}

// compose takes a pose that is given in a frame out into that frame's parent.
func compose(frame, p site.Pose) site.Pose {
	sin, cos := math.Sincos(frame.Yaw)
	return site.Pose{X: frame.X + p.X*cos - p.Y*sin, Y: frame.Y + p.X*sin + p.Y*cos, Yaw: site.Wrap(frame.Yaw + p.Yaw)}
}

// invert returns the pose of a frame's parent, in that frame.
func invert(frame site.Pose) site.Pose {
	return compose(site.Pose{Yaw: -frame.Yaw}, site.Pose{X: -frame.X, Y: -frame.Y})
}
