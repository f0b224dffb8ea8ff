package main

import "github.com/hedgefleet/hedge/agent/turtlebot4"

// bridgeFlags says how to reach the robot.
type bridgeFlags struct {
	Rosbridge string `default:"${rosbridge}" env:"HEDGE_ROSBRIDGE" placeholder:"URL" help:"The robot's rosbridge; by default ${rosbridge}."`
	Namespace string `env:"HEDGE_NAMESPACE" placeholder:"/NAME" help:"The robot's ROS namespace, if it has one."`
}

func (f bridgeFlags) config() turtlebot4.Config {
	return turtlebot4.Config{URL: f.Rosbridge, Namespace: f.Namespace}
}

// robotFlags also says how to read its sensors.
type robotFlags struct {
	bridgeFlags
	Lidar string `default:"standard" env:"HEDGE_LIDAR" help:"Where the lidar sits: standard, lite, or X,Y,YAW."`
}

func (f robotFlags) config() turtlebot4.Config {
	config := f.bridgeFlags.config()
	config.Lidar = f.Lidar
	return config
}

// fleetFlags says how to reach the fleet, and as whom.
type fleetFlags struct {
	Name       string `env:"HEDGE_NAME" help:"The robot's name in the fleet file; by default the credential's."`
	Broker     string `default:"${broker}" env:"HEDGE_BROKER" placeholder:"URL" help:"The fleet's broker; for a cluster, several with commas between."`
	Credential string `env:"HEDGE_CREDENTIAL" placeholder:"FILE" help:"The robot's .cred file from hedge keys."`
	Observe    bool   `env:"HEDGE_OBSERVE" help:"Do not drive: report the robot to the fleet as the visitor of that name."`
}
