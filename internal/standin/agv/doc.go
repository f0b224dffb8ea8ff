// Package agv plays VDA 5050 vehicles. Each drives its whole base along straight edges, connected
// or not, avoids nothing, and refuses what the standard lets it refuse. A [Vehicle] reads no clock
// or socket; a [Floor] puts several on an MQTT broker and in a simulated world.
package agv
