package mapfile

import (
	"math"

	"github.com/hedgefleet/hedge/site"
)

// shading is how Nav2's map server turns a grey into a cell. It works in float32,
// as Nav2 does: the usual grey for unknown is within 0.0001 of the usual threshold.
type shading struct {
	mode           string
	negate         bool
	free, occupied float32
}

// occupancy returns Nav2's value for a grey: 0 is free, 100 occupied.
func (s shading) occupancy(grey int) int {
	p := float32(grey) / 255
	if !s.negate {
		p = 1 - p
	}
	switch {
	case s.mode == "raw":
		return grey
	case p <= s.free:
		return 0
	case p >= s.occupied:
		return 100
	case s.mode == "scale":
		return int(math.Round(float64((p - s.free) / (s.occupied - s.free) * 100)))
	default:
		return -1
	}
}

func (s shading) fill(grid *site.Grid, p picture) {
	grid.Width, grid.Height, grid.Unmapped = p.width, p.height, s.countUnmapped(p)
	grid.Cells = shade(s, p, site.Unknown, func(occupancy int) site.Cell {
		switch occupancy {
		case 0:
			return site.Free
		case 100:
			return site.Occupied
		}
		return site.Unknown
	})
}

// shade turns a picture into cells, row by row from the lowest. cell is asked only about
// occupancies from 0 to 100; any other is unknown.
func shade[C any](s shading, p picture, unknown C, cell func(occupancy int) C) []C {
	var byGrey [256]C
	for grey := range byGrey {
		byGrey[grey] = unknown
		if occupancy := s.occupancy(grey); 0 <= occupancy && occupancy <= 100 {
			byGrey[grey] = cell(occupancy)
		}
	}
	cells := make([]C, 0, p.width*p.height)
	for y := p.height - 1; y >= 0; y-- {
		for x := range p.width {
			c := unknown
			if grey, opaque := p.at(x, y); opaque || s.mode == "raw" {
				c = byGrey[grey]
			}
			cells = append(cells, c)
		}
	}
	return cells
}
