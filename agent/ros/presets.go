package ros

import (
	"slices"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/fleet"
)

// preset is all that sets one make of robot apart. Its topics are relative to the namespace.
type preset struct {
	name   string
	models []string // These built-in models are of this make; the first is assumed until the fleet says.
	sign   string   // Only this make has this topic.

	odometry, scan, battery string        // Empty ones are found by their type.
	odometryGap             time.Duration // It thins out odometry that comes faster than it is needed.
	lidar                   string        // This mounting holds if the robot publishes none.
	sharedTF                bool          // In a namespace it may still publish on /tf, with a prefix on its frames.
	hundredIsFull           bool          // Its battery's percentage runs to 100, against the message's definition.
	coasts                  bool          // It keeps its last command for ever.
	create3                 bool          // It has a Create 3 base, which docks and reports hazards.
	brake                   *brake

	localiser, restart string // These commands start its localiser, and restart its own software.
}

var (
	turtleBot4 = &preset{
		name: "turtlebot4", models: []string{fleet.TurtleBot4}, sign: "dock_status",
		odometry: "odom", scan: "scan", battery: "battery_state", lidar: "standard", create3: true,
		brake: &brake{
			topic: "wheel_status", kind: "irobot_create_msgs/msg/WheelStatus", field: "wheels_enabled",
			service: "e_stop", argument: "e_stop_on", argumentBrakes: true,
		},
		localiser: "turtlebot4_navigation localization.launch.py", restart: "sudo systemctl restart turtlebot4",
	}
	turtleBot3 = &preset{
		name: "turtlebot3", models: []string{fleet.TurtleBot3, fleet.TurtleBot3Waffle}, sign: "sensor_state",
		odometry: "odom", scan: "scan", battery: "battery_state", sharedTF: true, hundredIsFull: true, coasts: true,
		brake:     &brake{topic: "sensor_state", kind: "turtlebot3_msgs/msg/SensorState", field: "torque", service: "motor_power", argument: "data"},
		localiser: "nav2_bringup localization_launch.py", restart: "ros2 launch turtlebot3_bringup robot.launch.py",
	}
	jackal = &preset{
		name: "jackal", models: []string{fleet.Jackal}, sign: "platform/odom/filtered",
		odometry: "platform/odom/filtered", scan: "sensors/lidar2d_0/scan", battery: "platform/bms/state", odometryGap: 40 * time.Millisecond,
		brake:     &brake{topic: "platform/emergency_stop", kind: "std_msgs/msg/Bool", field: "data", fieldBrakes: true},
		localiser: "clearpath_nav2_demos localization.launch.py", restart: "sudo systemctl restart clearpath-robot",
	}
	generic = &preset{name: "generic", sharedTF: true, localiser: "nav2_bringup localization_launch.py", restart: "start its base's driver again"}

	presets = []*preset{turtleBot4, turtleBot3, jackal, generic}
)

func presetNamed(name string) *preset {
	if i := slices.IndexFunc(presets, func(p *preset) bool { return p.name == name }); i >= 0 {
		return presets[i]
	}
	return nil
}

func presetNames() string {
	var names []string
	for _, p := range presets {
		names = append(names, p.name)
	}
	return strings.Join(names, ", ")
}

// mayBe reports whether a robot of this make can be of a model. One that a fleet declares may be of any make.
func (p *preset) mayBe(model string) bool {
	return slices.Contains(p.models, model) || !slices.Contains(fleet.Config{}.ModelNames(), model)
}
