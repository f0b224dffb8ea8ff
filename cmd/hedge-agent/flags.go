package main

import "github.com/hedgefleet/hedge/agent/ros"

// bridgeFlags says how to reach the robot.
type bridgeFlags struct {
	Rosbridge string `default:"${rosbridge}" env:"HEDGE_ROSBRIDGE" placeholder:"URL" help:"The robot's rosbridge; by default ${rosbridge}."`
	Namespace string `env:"HEDGE_NAMESPACE" placeholder:"/NAME" help:"The robot's ROS namespace, if it has one."`
	Preset    string `env:"HEDGE_PRESET" placeholder:"MAKE" help:"turtlebot4, turtlebot3, jackal or generic; by default the robot is recognised by its topics."`
	CmdTopic  string `env:"HEDGE_CMD_TOPIC" placeholder:"TOPIC" help:"Where the base takes commands; by default cmd_vel."`
	MapFrame  string `env:"HEDGE_MAP_FRAME" placeholder:"FRAME" help:"The localiser's frame; by default map."`
}

func (f bridgeFlags) config() ros.Config {
	return ros.Config{URL: f.Rosbridge, Namespace: f.Namespace, Preset: f.Preset, MapFrame: f.MapFrame, Topics: ros.Topics{Command: f.CmdTopic}}
}

// robotFlags also says how to read its sensors.
type robotFlags struct {
	bridgeFlags
	OdomTopic    string `env:"HEDGE_ODOM_TOPIC" placeholder:"TOPIC" help:"The odometry, if it is not the preset's or cannot be found."`
	ScanTopic    string `env:"HEDGE_SCAN_TOPIC" placeholder:"TOPIC" help:"The lidar's scan, likewise."`
	BatteryTopic string `env:"HEDGE_BATTERY_TOPIC" placeholder:"TOPIC" help:"The battery's state, likewise."`
	Lidar        string `env:"HEDGE_LIDAR" placeholder:"X,Y,YAW" help:"Where the lidar sits, or a TurtleBot4's standard or lite; by default what tf_static says."`
	Maps         string `env:"HEDGE_MAPS" placeholder:"/DIR/{level}.yaml" help:"On a site with several levels, where the robot's map server finds each level's map."`
	People       string `env:"HEDGE_PEOPLE" placeholder:"TOPIC" help:"A topic of people whom the robot detects, to pass on as sightings."`
}

func (f robotFlags) config() ros.Config {
	config := f.bridgeFlags.config()
	config.Lidar, config.Maps = f.Lidar, f.Maps
	config.Topics = ros.Topics{Command: f.CmdTopic, Odometry: f.OdomTopic, Scan: f.ScanTopic, Battery: f.BatteryTopic, People: f.People}
	return config
}

// fleetFlags says how to reach the fleet, and as whom.
type fleetFlags struct {
	Name       string `env:"HEDGE_NAME" help:"The robot's name in the fleet file; by default the credential's."`
	Broker     string `default:"${broker}" env:"HEDGE_BROKER" placeholder:"URL" help:"The fleet's broker; for a cluster, several with commas between."`
	Credential string `env:"HEDGE_CREDENTIAL" placeholder:"FILE" help:"The robot's .cred file from hedge keys."`
	Observe    bool   `env:"HEDGE_OBSERVE" help:"Do not drive: report the robot to the fleet as the visitor of that name."`
}
