package turtlebot4

import (
	"encoding/json"
	"time"
)

// topic is one of the robot's streams of readings.
type topic struct {
	name, kind string
	gap        time.Duration // the least between messages; zero takes them all
	patience   time.Duration // of silence, before subscribing again
	hear       func(r *readings, msg json.RawMessage, now time.Time)
}

const (
	odomTopic    = "odom"
	tfTopic      = "tf"
	scanTopic    = "scan"
	amclTopic    = "amcl_pose"
	batteryTopic = "battery_state"
	dockTopic    = "dock_status"
	wheelTopic   = "wheel_status"
	hazardTopic  = "hazard_detection"
	commandTopic = "cmd_vel"
)

const wheelType = "irobot_create_msgs/msg/WheelStatus"

var topics = []topic{
	{odomTopic, "nav_msgs/msg/Odometry", 0, 3 * time.Second, decoded((*readings).hearOdometry)},
	// A gap would let other transforms crowd out the localiser's.
	{tfTopic, "tf2_msgs/msg/TFMessage", 0, 5 * time.Second, decoded((*readings).hearTransforms)},
	{scanTopic, "sensor_msgs/msg/LaserScan", 100 * time.Millisecond, 5 * time.Second, decoded((*readings).hearScan)},
	{amclTopic, "geometry_msgs/msg/PoseWithCovarianceStamped", time.Second, time.Minute, decoded((*readings).hearEstimate)},
	{batteryTopic, "sensor_msgs/msg/BatteryState", time.Second, 30 * time.Second, decoded((*readings).hearBattery)},
	{dockTopic, "irobot_create_msgs/msg/DockStatus", 100 * time.Millisecond, 5 * time.Second, decoded((*readings).hearDock)},
	{wheelTopic, wheelType, 200 * time.Millisecond, 5 * time.Second, decoded((*readings).hearWheels)},
	{hazardTopic, "irobot_create_msgs/msg/HazardDetectionVector", 50 * time.Millisecond, 30 * time.Second, decoded((*readings).hearHazards)},
}

// decoded skips messages that cannot be read, so that they count as silence.
func decoded[Message any](hear func(*readings, Message, time.Time)) func(*readings, json.RawMessage, time.Time) {
	return func(r *readings, text json.RawMessage, now time.Time) {
		var msg Message
		if json.Unmarshal(text, &msg) == nil {
			hear(r, msg, now)
		}
	}
}
