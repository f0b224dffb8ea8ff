// Package sense turns a robot's raw pose, odometry and lidar into what it knows: where it is and
// how surely ([Locator]), which regions it is in ([Position]), how late its wheels are ([Lag]), and
// what stands or moves on the floor that the map does not show ([Surroundings]).
//
// Every type is plain data that survives JSON, as it is part of the agent's checkpoint.
package sense
