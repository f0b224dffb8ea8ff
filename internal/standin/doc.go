// Package standin plays ROS 2 robots in real time, each behind its own rosbridge, so that
// the agent's binary and driver run here as they would on a robot.
//
// It keeps the real robots' bad habits: an odom frame that is turned from the map's and
// drifts, a localiser that errs and corrects in steps, null and NaN in messages, stale first
// messages, and silence in answer to mistakes. What is one make's own is in makes.go.
// It shares no message types with the driver, so that each checks the other.
package standin
