// Package rmf reads the building files of Open-RMF's traffic editor.
//
// [Load] gives a [Building] in metres, with its levels aligned as Open-RMF's own tools align
// them. [Building.Grid] draws one level as a map, so that robots need no lanes. What a file
// says and hedge does not use is listed in [Building.Unused].
package rmf
