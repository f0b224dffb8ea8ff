// Package sense turns a robot's raw pose and lidar into what it knows: where it is,
// which regions it is in, and what stands on the floor that the map does not show.
package sense
