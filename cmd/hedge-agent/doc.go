// Command hedge-agent drives one ROS 2 robot as part of a fleet.
//
// It runs on the robot's own computer, between rosbridge and the fleet's broker, and links
// no NATS server, plots or dashboard. docs/robots.md says how to set it up.
package main
