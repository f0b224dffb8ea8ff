package standin

import (
	"math"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// quirks is how one make of robot appears in ROS.
type quirks struct {
	renamed   map[string]string // It has these names for the usual topics.
	own       map[string]stream // It has these topics beside them.
	baseFrame string
	prefixed  bool // A namespace goes before its frames, and its transforms stay on /tf.
	odomHertz int
	coasts    bool    // It keeps its last command for ever.
	full      float64 // Its battery's percentage is this when full.
	create3   bool    // It docks, reports hazards, hardly reverses, and switches itself off.
	lidar     lidar
}

// lidar is a device, and where it sits.
type lidar struct {
	frame             string
	mount             site.Pose
	upsideDown        bool
	first, span       float64 // Its beams cover these radians.
	beams, extra      int     // A sweep has up to the extra beams more.
	period            float64 // seconds
	nearest, farthest float64 // metres
	noEcho            string
}

// stream is a topic's type, and whether each new subscriber gets its last message.
type stream struct {
	kind string
	kept bool
}

const estimateType = "geometry_msgs/msg/PoseWithCovarianceStamped"

var usualTopics = map[string]stream{
	"odom":          {kind: "nav_msgs/msg/Odometry"},
	"scan":          {kind: "sensor_msgs/msg/LaserScan"},
	"battery_state": {kind: "sensor_msgs/msg/BatteryState"},
	"tf":            {kind: "tf2_msgs/msg/TFMessage"},
	"tf_static":     {kind: "tf2_msgs/msg/TFMessage"},
	"amcl_pose":     {estimateType, true},
	"initialpose":   {kind: estimateType},
}

func quirksOf(model string) quirks {
	switch model {
	case fleet.TurtleBot4:
		return quirks{
			own: map[string]stream{ // The republisher keeps the last of all that it passes on.
				"odom":             {"nav_msgs/msg/Odometry", true},
				"battery_state":    {"sensor_msgs/msg/BatteryState", true},
				"dock_status":      {"irobot_create_msgs/msg/DockStatus", true},
				"wheel_status":     {"irobot_create_msgs/msg/WheelStatus", true},
				"hazard_detection": {"irobot_create_msgs/msg/HazardDetectionVector", true},
			},
			baseFrame: "base_link", odomHertz: 20, full: 1, create3: true,
			lidar: lidar{
				frame: "rplidar_link", mount: site.Pose{X: -0.04, Yaw: math.Pi / 2}, first: -3.1241, span: 2 * math.Pi,
				beams: 700, extra: 40, period: 0.13, nearest: 0.15, farthest: 12, noEcho: "null",
			},
		}
	case fleet.TurtleBot3, fleet.TurtleBot3Waffle:
		behind := map[string]float64{fleet.TurtleBot3: 0.032, fleet.TurtleBot3Waffle: 0.064}[model]
		return quirks{
			own:       map[string]stream{"sensor_state": {kind: "turtlebot3_msgs/msg/SensorState"}},
			baseFrame: "base_footprint", prefixed: true, odomHertz: 20, coasts: true, full: 100,
			lidar: lidar{frame: "base_scan", mount: site.Pose{X: -behind}, span: 2 * math.Pi, beams: 360, period: 0.2, nearest: 0.12, farthest: 3.5, noEcho: "0.0"},
		}
	case fleet.Jackal:
		return quirks{
			renamed: map[string]string{"odom": "platform/odom/filtered", "scan": "sensors/lidar2d_0/scan", "battery_state": "platform/bms/state"},
			own: map[string]stream{
				"platform/emergency_stop": {kind: "std_msgs/msg/Bool"},
				"platform/odom":           {kind: "nav_msgs/msg/Odometry"},
			},
			baseFrame: "base_link", odomHertz: 50, full: 1,
			lidar: lidar{
				frame: "lidar2d_0_laser", mount: site.Pose{X: 0.12}, first: -0.75 * math.Pi, span: 1.5 * math.Pi,
				beams: 1080, period: 0.1, nearest: 0.06, farthest: 10, noEcho: "null",
			},
		}
	}
	// A model that the fleet declares is played as a robot that no preset knows.
	return quirks{
		renamed:   map[string]string{"odom": "odometry/filtered", "scan": "front/ranges", "battery_state": "power/battery"},
		own:       map[string]stream{"wheels/odometry": {kind: "nav_msgs/msg/Odometry"}},
		baseFrame: "chassis", odomHertz: 20, full: 1,
		lidar: lidar{
			frame: "laser", mount: site.Pose{X: 0.05, Y: 0.03, Yaw: 0.6}, upsideDown: true, first: -math.Pi, span: 2 * math.Pi,
			beams: 500, period: 0.1, nearest: 0.1, farthest: 12, noEcho: "null",
		},
	}
}
