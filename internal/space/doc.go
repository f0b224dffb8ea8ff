// Package space says what a robot's body means for planning.
//
// A [Profile] is a body and every distance that depends on it. A [Space] is one level as a
// robot of that profile drives it. Whatever plans for a robot holds that robot's Space, so
// nothing assumes that two robots are alike.
package space
