// Package ros drives a differential-drive robot under ROS 2 Jazzy or Humble, through rosbridge.
//
// A [Driver] is a node's hardware while [Driver.Run] runs. Of any robot it needs odometry, a
// lidar, a localiser's transform and cmd_vel. A preset adds what is one make's own, such as the
// TurtleBot4's dock and hazards; the driver recognises the make by its topics, and reads frames
// and the lidar's mounting from the messages.
//
// It keeps one socket for sensors and one for commands, and opens each again when it is lost.
// Whatever puts the robot's state in doubt is a fault, and during a fault the driver sends no
// velocity but zero. Readings are judged by when they arrived, and stamps are compared only
// with each other, as a robot may have two computers with two clocks.
//
// It follows the sources of the robots' software and of rosbridge, and has only ever run
// against the stand-in that `hedge standin` serves.
package ros
