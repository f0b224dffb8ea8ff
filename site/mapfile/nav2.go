package mapfile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/site"
)

func loadNav2(path string) (*site.Grid, error) {
	doc, err := readDocument(path)
	if err != nil {
		return nil, err
	}
	name := doc.text("image")
	grid := &site.Grid{Resolution: readResolution(doc), Origin: readOrigin(doc)}
	shades := readShading(doc)
	if doc.err != nil {
		return nil, doc.err
	}
	imagePath := findImage(path, name)
	if _, err := os.Stat(imagePath); err != nil {
		doc.fail("image", imagePath+": "+input.Unreadable(imagePath, err).Problem, "give the image's path from this file's folder")
		return nil, doc.err
	}
	picture, err := readPicture(imagePath)
	if err != nil {
		return nil, err
	}
	shades.fill(grid, picture)
	return grid, nil
}

// findImage takes backslashes for separators, unless a file is really so named.
func findImage(mapPath, name string) string {
	resolve := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(mapPath), name)
	}
	if _, err := os.Stat(resolve(name)); err == nil {
		return resolve(name)
	}
	return resolve(strings.ReplaceAll(name, `\`, "/"))
}

func readResolution(doc *document) float64 {
	resolution := doc.number("resolution")
	if resolution <= 0 {
		doc.fail("resolution", "resolution must be above 0", "give the metres to a pixel, such as 0.05")
	}
	return resolution
}

func readOrigin(doc *document) site.Pose {
	v := doc.numbers("origin")
	if len(v) != 3 {
		doc.fail("origin", fmt.Sprintf("origin needs 3 numbers and has %d", len(v)), "write [x, y, yaw], with decimal points and not decimal commas")
		return site.Pose{}
	}
	const turn = 6.3 // 2π, however it was rounded
	if math.Abs(v[2]) > turn {
		doc.fail("origin", fmt.Sprintf("a yaw of %g is more than a full turn, and looks like degrees", v[2]), fmt.Sprintf("give it in radians: %.4f", v[2]*math.Pi/180))
	}
	return site.Pose{X: v[0], Y: v[1], Yaw: v[2]}
}

// shading is how Nav2's map server turns a grey into a cell. It works in float32,
// as Nav2 does: the usual grey for unknown is within 0.0001 of the usual threshold.
type shading struct {
	mode           string
	negate         bool
	free, occupied float32
}

func readShading(doc *document) shading {
	threshold := func(key string) float32 {
		value := doc.number(key)
		if value < 0 || value > 1 {
			doc.fail(key, key+" must be from 0 to 1", "give a fraction, such as 0.65 for 65%")
		}
		return float32(value)
	}
	s := shading{"trinary", doc.flag("negate"), threshold("free_thresh"), threshold("occupied_thresh")}
	if doc.has("mode") {
		s.mode = strings.ToLower(doc.text("mode"))
	}
	if modes := []string{"trinary", "scale", "raw"}; !slices.Contains(modes, s.mode) {
		doc.fail("mode", fmt.Sprintf("%q is not a mode", s.mode), input.Suggest(s.mode, modes))
	}
	return s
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
	var cells [256]site.Cell
	for grey := range cells {
		switch s.occupancy(grey) {
		case 0:
			cells[grey] = site.Free
		case 100:
			cells[grey] = site.Occupied
		default:
			cells[grey] = site.Unknown
		}
	}
	grid.Width, grid.Height = p.width, p.height
	grid.Cells = make([]site.Cell, 0, p.width*p.height)
	for y := p.height - 1; y >= 0; y-- {
		for x := range p.width {
			cell := site.Unknown
			if grey, opaque := p.at(x, y); opaque || s.mode == "raw" {
				cell = cells[grey]
			}
			grid.Cells = append(grid.Cells, cell)
		}
	}
}
