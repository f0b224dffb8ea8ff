package site

import (
	"fmt"
	"math"
)

// Limits on a [Layout]. They bound the time and memory that [New] and a roadmap
// take, whatever a file or a log holds.
const (
	MaxCells = 1 << 26 // in a [Grid]: 8192 x 8192

	minResolution = 0.001   // metres to a cell
	maxResolution = 100     // metres to a cell
	maxSide       = 2000    // metres, of the floor's bounds
	maxArea       = 250_000 // square metres, of the floor's bounds
	maxCoordinate = 1e7     // metres from the origin: enough for UTM
	maxWalls      = 10_000
	maxRegions    = 10_000
	maxCorners    = 1000      // of a polygon
	maxEdges      = 2_000_000 // straight pieces in the outline of a grid

	maxLanes                   = 8
	minLaneWidth, maxLaneWidth = 2.8, 5.0    // metres
	minRoad, maxRoad           = 100, 20_000 // metres
)

var errOutOfRange = fmt.Errorf("a coordinate is not a number within %.0f m of the origin", maxCoordinate)

// inRange reports whether p is a usable coordinate; NaN is not.
func (p Point) inRange() bool {
	return math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate
}
