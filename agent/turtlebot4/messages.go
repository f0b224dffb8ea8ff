package turtlebot4

import (
	"math"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/rosbridge"
	"github.com/hedgefleet/hedge/site"
)

// The parts of ROS messages that the driver reads and writes.

type stamp struct {
	Sec     int64 `json:"sec"`
	Nanosec int64 `json:"nanosec"`
}

func (s stamp) time() time.Time { return time.Unix(s.Sec, s.Nanosec) }

type header struct {
	Stamp stamp  `json:"stamp"`
	Frame string `json:"frame_id"`
}

type vector struct {
	X rosbridge.Float `json:"x"`
	Y rosbridge.Float `json:"y"`
	Z rosbridge.Float `json:"z"`
}

type quaternion struct{ X, Y, Z, W rosbridge.Float }

type twist struct {
	Linear  vector `json:"linear"`
	Angular vector `json:"angular"`
}

func twistOf(c events.Command) twist {
	return twist{Linear: vector{X: rosbridge.Float(c.Speed)}, Angular: vector{Z: rosbridge.Float(c.Turn)}}
}

type twistStamped struct {
	Header header `json:"header"`
	Twist  twist  `json:"twist"`
}

// stampedPose is a PoseWithCovarianceStamped.
type stampedPose struct {
	Header header
	Pose   struct {
		Pose struct {
			Position    vector
			Orientation quaternion
		}
	}
}

func (m stampedPose) planar() (site.Pose, bool) {
	return planar(m.Pose.Pose.Position, m.Pose.Pose.Orientation)
}

type odometry struct {
	stampedPose
	Twist struct{ Twist twist }
}

type tfMessage struct {
	Transforms []struct {
		Header    header
		Child     string `json:"child_frame_id"`
		Transform struct {
			Translation vector
			Rotation    quaternion
		}
	}
}

type laserScan struct {
	AngleMin       rosbridge.Float `json:"angle_min"`
	AngleIncrement rosbridge.Float `json:"angle_increment"`
	ScanTime       rosbridge.Float `json:"scan_time"`
	RangeMin       rosbridge.Float `json:"range_min"`
	RangeMax       rosbridge.Float `json:"range_max"`
	Ranges         []rosbridge.Float
}

type batteryState struct{ Percentage rosbridge.Float }

type dockStatus struct {
	Docked *bool `json:"is_docked"`
}

type wheelStatus struct {
	Enabled *bool `json:"wheels_enabled"`
}

type hazardVector struct{ Detections []struct{ Type int } }

// within reports whether x is a number, and no larger than a limit.
func within(x rosbridge.Float, limit float64) bool { return math.Abs(float64(x)) <= limit }

// planar lays a pose on the floor, and reports whether it makes sense.
func planar(at vector, q quaternion) (site.Pose, bool) {
	const farthest, unitWithin = 1e6, 0.02
	yaw := math.Atan2(float64(2*(q.W*q.Z+q.X*q.Y)), float64(1-2*(q.Y*q.Y+q.Z*q.Z)))
	sane := within(at.X, farthest) && within(at.Y, farthest) && within(q.X*q.X+q.Y*q.Y+q.Z*q.Z+q.W*q.W-1, unitWithin)
	return site.Pose{X: float64(at.X), Y: float64(at.Y), Yaw: yaw}, sane
}

// compose takes a pose that is given in a frame out into that frame's parent.
func compose(frame, p site.Pose) site.Pose {
	sin, cos := math.Sincos(frame.Yaw)
	return site.Pose{X: frame.X + p.X*cos - p.Y*sin, Y: frame.Y + p.X*sin + p.Y*cos, Yaw: site.Wrap(frame.Yaw + p.Yaw)}
}
