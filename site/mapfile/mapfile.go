package mapfile

import (
	"path/filepath"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

// Load reads a MovingAI map if path ends in ".map", and otherwise the YAML file
// of a Nav2 map or keep-out mask. A MovingAI map has no scale of its own: cell
// gives the metres to a cell, with 0 for 1. Every error is an [*input.Error].
func Load(path string, cell float64) (*site.Grid, error) {
	var grid *site.Grid
	var err error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".map":
		grid, err = loadMovingAI(path, cell)
	case ".pgm", ".ppm", ".pbm", ".pnm", ".png", ".bmp", ".jpg", ".jpeg", ".gif", ".tif", ".tiff":
		err = &input.Error{File: path, Problem: "an image alone has no scale or origin", Mend: "name the map's YAML file instead"}
	default:
		grid, err = loadNav2(path)
	}
	if err != nil {
		return nil, input.InFile(path, err)
	}
	if err := grid.Validate(); err != nil {
		return nil, &input.Error{File: path, Problem: err.Error(), Mend: "give the map's scale and origin in metres"}
	}
	return grid, nil
}

// LoadMask reads the YAML file of a Nav2 mask whose cells hold values from 0 to 100, such as a
// speed mask. Unknown cells read as 0. Every error is an [*input.Error].
func LoadMask(path string) (*site.Mask, error) {
	d, picture, err := readNav2(path)
	if err != nil {
		return nil, input.InFile(path, err)
	}
	grid := site.Grid{Width: picture.width, Height: picture.height, Resolution: d.resolution, Origin: d.origin}
	mask, err := site.NewMask(grid, shade(d.shading, picture, 0, func(occupancy int) uint8 { return uint8(occupancy) }))
	if err != nil {
		return nil, &input.Error{File: path, Problem: err.Error(), Mend: "give the mask's scale and origin in metres"}
	}
	return mask, nil
}

// fits reports whether a grid may have this size, both numbers being positive.
func fits(width, height int) bool { return width <= site.MaxCells/height }

const shrinkIt = "crop the map, or save it with larger cells"
