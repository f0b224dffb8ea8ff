// Package world is the physics of a simulation: robots that move as their bodies allow,
// visitors on scripted paths, what a lidar would see of it all, and how each robot's senses err.
package world
