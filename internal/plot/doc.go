// Package plot draws a simulated run, and with [Fit] a map and where a robot can drive on it.
//
// A [Recording] watches the run. Afterwards it gives three panels, [Recording.Paths],
// [Recording.Regions] and [Recording.Beliefs], which [Recording.Figure] lays out together.
// A [Panel] draws itself on any part of a gonum/plot canvas and is a gonum plot to add to,
// so other figures can be composed of them and of [Chart]s, with [Grid] and [Stack].
// [Figure.Write] makes a PNG or an SVG.
//
// Red means a broken rule or a collision, and nothing else.
package plot
