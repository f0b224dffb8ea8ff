// Package rmfadapter works a fleet's doors and lifts through Open-RMF's door and lift
// supervisors, over rosbridge, and passes on the fire alarm.
//
// It is one facility: it hears that facility's requests from the broker, and says there what the
// building says. It makes up no state, so whatever falls silent goes offline. It keeps nothing
// that it cannot learn again, and when it stops it lets go of nothing: a robot may be in the doorway.
package rmfadapter
