// Package turtlebot4 drives a TurtleBot4 under ROS 2 Jazzy or Humble, through rosbridge.
//
// A [Driver] is a node's hardware while [Driver.Run] runs. It keeps one socket for sensors
// and one for commands, and opens each again when it is lost. Whatever puts the robot's
// state in doubt is a fault, and during a fault the driver sends no velocity but zero.
// Readings are judged by when they arrived, and stamps are compared only with each other,
// as the robot's two computers have two clocks.
//
// It follows the sources of the robot's software and of rosbridge, and has only ever run
// against the stand-in that `hedge standin` serves.
package turtlebot4
