package sim

import (
	"math"
	"slices"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// watchCars judges contact between rectangles. Any touch counts, from behind too: the
// car may have cut in.
func (r *referee) watchCars(road site.Road, collide func(robot, with string)) {
	for i, robot := range r.world.Robots {
		own := outlineOf(robot.Body, robot.Pose)
		if slices.ContainsFunc(own[:], func(p site.Point) bool { return p.X < -graze || p.X > road.Width()+graze || p.Y > road.Length+graze }) {
			collide(robot.Name, "the edge of the road")
		}
		for _, other := range r.world.Robots[i+1:] {
			if r.approach(robot, other.Name, own.gap(outlineOf(other.Body, other.Pose))) < -graze {
				collide(robot.Name, other.Name)
			}
		}
		for _, v := range r.world.Visitors {
			pose := site.Pose{X: v.At.X, Y: v.At.Y, Yaw: math.Pi / 2}
			if v.Velocity.Len() > 0 {
				pose.Yaw = v.Velocity.Angle()
			}
			if r.approach(robot, v.Name, own.gap(outlineOf(robot.Body, pose))) < -graze {
				collide(robot.Name, v.Name)
			}
		}
	}
}

// outline is a car's corners, anticlockwise.
type outline [4]site.Point

func outlineOf(body fleet.Body, pose site.Pose) outline {
	ahead, left := site.Polar(body.Length/2, pose.Yaw), site.Polar(body.Radius, pose.Yaw+math.Pi/2)
	front, back := pose.Point().Add(ahead), pose.Point().Sub(ahead)
	return outline{front.Sub(left), front.Add(left), back.Add(left), back.Sub(left)}
}

// gap is the distance between two outlines or, if they overlap, minus the least shift that parts them.
func (a outline) gap(b outline) float64 {
	parting, nearest := math.Inf(-1), math.Inf(1)
	for _, pair := range [2][2]outline{{a, b}, {b, a}} {
		for i, from := range pair[0] {
			side, beyond := pair[0][(i+1)%4].Sub(from), math.Inf(1)
			for _, corner := range pair[1] {
				way := corner.Sub(from)
				beyond = min(beyond, way.Cross(side)/side.Len())
				nearest = min(nearest, way.Dist(side.Scale(min(max(way.Dot(side)/side.Dot(side), 0), 1))))
			}
			parting = max(parting, beyond)
		}
	}
	if parting <= 0 {
		return parting
	}
	return nearest
}
