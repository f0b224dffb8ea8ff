package ros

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

func stampOf(t time.Time) stamp { return stamp{t.Unix(), int64(t.Nanosecond())} }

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

// farthest is the most metres that a coordinate may be and make sense.
const farthest = 1e6

func (v vector) sane() bool {
	return within(v.X, farthest) && within(v.Y, farthest) && within(v.Z, farthest)
}

func (v vector) array() [3]float64 { return [3]float64{float64(v.X), float64(v.Y), float64(v.Z)} }

type quaternion struct {
	X rosbridge.Float `json:"x"`
	Y rosbridge.Float `json:"y"`
	Z rosbridge.Float `json:"z"`
	W rosbridge.Float `json:"w"`
}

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

type placement struct {
	Position    vector     `json:"position"`
	Orientation quaternion `json:"orientation"`
}

// stampedPose is a PoseWithCovarianceStamped.
type stampedPose struct {
	Header header `json:"header"`
	Pose   struct {
		Pose       placement           `json:"pose"`
		Covariance [36]rosbridge.Float `json:"covariance"`
	} `json:"pose"`
}

// These entries of a covariance are the variances of x, y and yaw.
const varianceX, varianceY, varianceYaw = 0, 7, 35

func (m stampedPose) planar() (site.Pose, bool) {
	return planar(m.Pose.Pose.Position, m.Pose.Pose.Orientation)
}

// spread is the larger standard deviation of x and y, or zero if the message gives none.
func (m stampedPose) spread() float64 {
	if variance := max(m.Pose.Covariance[varianceX], m.Pose.Covariance[varianceY]); variance > 0 && within(variance, farthest) {
		return math.Sqrt(float64(variance))
	}
	return 0
}

// initialPose is what starts a localiser, with room for a pose that was judged by eye.
func initialPose(p site.Pose, frame string, now time.Time) (m stampedPose) {
	const metres, radians = 0.15, 0.15 // These are standard deviations.
	sin, cos := math.Sincos(p.Yaw / 2)
	m.Header = header{stampOf(now), frame}
	m.Pose.Pose = placement{vector{X: rosbridge.Float(p.X), Y: rosbridge.Float(p.Y)}, quaternion{Z: rosbridge.Float(sin), W: rosbridge.Float(cos)}}
	m.Pose.Covariance[varianceX], m.Pose.Covariance[varianceY], m.Pose.Covariance[varianceYaw] = metres*metres, metres*metres, radians*radians
	return m
}

type odometry struct {
	stampedPose
	Child string `json:"child_frame_id"`
	Twist struct{ Twist twist }
}

type tfMessage struct{ Transforms []stampedTransform }

type stampedTransform struct {
	Header    header
	Child     string `json:"child_frame_id"`
	Transform struct {
		Translation vector
		Rotation    quaternion
	}
}

type laserScan struct {
	Header         header
	AngleMin       rosbridge.Float `json:"angle_min"`
	AngleIncrement rosbridge.Float `json:"angle_increment"`
	ScanTime       rosbridge.Float `json:"scan_time"`
	RangeMin       rosbridge.Float `json:"range_min"`
	RangeMax       rosbridge.Float `json:"range_max"`
	Ranges         []rosbridge.Float
}

type batteryState struct{ Percentage rosbridge.Float }

// within reports whether x is a number, and no larger than a limit.
func within(x rosbridge.Float, limit float64) bool { return math.Abs(float64(x)) <= limit }

// planar lays a pose on the floor, and reports whether it makes sense.
func planar(at vector, q quaternion) (site.Pose, bool) {
	const unitWithin = 0.02
	yaw := math.Atan2(float64(2*(q.W*q.Z+q.X*q.Y)), float64(1-2*(q.Y*q.Y+q.Z*q.Z)))
	sane := at.sane() && within(q.X*q.X+q.Y*q.Y+q.Z*q.Z+q.W*q.W-1, unitWithin)
	return site.Pose{X: float64(at.X), Y: float64(at.Y), Yaw: yaw}, sane
}
