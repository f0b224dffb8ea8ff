// Package world is the physics of a simulation: robots that move as their bodies allow,
// visitors on scripted paths, and what a lidar would see of it all.
package world
