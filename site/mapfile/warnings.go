package mapfile

import (
	"fmt"

	"github.com/hedgefleet/hedge/site"
)

// unmappedGrey is what map savers write for space that was never seen.
const unmappedGrey = 205

// countUnmapped counts the pixels of that grey, if they read as free.
func (s shading) countUnmapped(p picture) (count int) {
	if s.negate || s.occupancy(unmappedGrey) != 0 {
		return 0
	}
	for y := range p.height {
		for x := range p.width {
			if grey, opaque := p.at(x, y); opaque && grey == unmappedGrey {
				count++
			}
		}
	}
	return count
}

// Warnings tells of what is valid in a loaded map, and yet likely to send a real robot astray.
// Each is a sentence with its mend. A nil grid has none.
func Warnings(g *site.Grid) (warnings []string) {
	if g == nil {
		return nil
	}
	if g.Unmapped > 0 {
		warnings = append(warnings, fmt.Sprintf("%d cells that were never mapped (grey %d) count as free, so robots may be sent through them; set free_thresh: 0.196 in the map's YAML file", g.Unmapped, unmappedGrey))
	}
	if g.Origin.Yaw != 0 {
		warnings = append(warnings, fmt.Sprintf("the origin has a yaw of %g, which hedge applies and Nav2's localiser ignores, so poses will not fit the walls; set it to 0, and turn the image if need be", g.Origin.Yaw))
	}
	return warnings
}
