// Package standin plays TurtleBot4s in real time, each behind its own rosbridge, so that
// the agent's binary and driver run here as they would on a robot.
//
// It keeps the real robot's bad habits: an odom frame that is turned from the map's and
// drifts, a localiser that corrects in steps, a lidar mounted sideways that sleeps on the
// dock, null and NaN in messages, stale first messages, and silence in answer to mistakes.
// It shares no message types with the driver, so that each checks the other.
package standin
