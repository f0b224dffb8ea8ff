package editor

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/internal/yamledit"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

// Blank returns the text of a fleet file at a path that names a map and nothing else. The cell
// is the metres to a square of a MovingAI map, and otherwise zero.
func Blank(path, mapPath string, cell float64) ([]byte, error) {
	switch movingAI := strings.EqualFold(filepath.Ext(mapPath), ".map"); {
	case movingAI && !(cell > 0):
		return nil, &input.Error{File: mapPath, Problem: "a MovingAI map has no scale of its own", Mend: "give the side of a cell, in metres, with --cell"}
	case !movingAI && cell != 0:
		return nil, &input.Error{File: mapPath, Problem: "only a MovingAI map (.map) takes a cell size", Mend: "leave --cell out"}
	}
	text := fmt.Appendf(nil, "# Metres, seconds and radians; x runs right and y up.\nversion: 1\n\nsite:\n  map: %s\n", yamledit.Spell(yamledit.Text(pathFrom(filepath.Dir(path), mapPath))))
	if cell != 0 {
		text = fmt.Appendf(text, "  cell: %g\n", cell)
	}
	return text, nil
}

// pathFrom names a file as a fleet file in a folder should: relatively, so that the two can
// move together, unless it was given in full and lies outside the folder.
func pathFrom(folder, path string) string {
	from, _ := filepath.Abs(folder) // Without a working directory, Rel fails below.
	to, _ := filepath.Abs(path)
	relative, err := filepath.Rel(from, to)
	if err != nil || filepath.IsAbs(path) && !filepath.IsLocal(relative) {
		return filepath.ToSlash(path)
	}
	return filepath.ToSlash(relative)
}

// Furnished is [Blank] with robots, stations, a charger and orders that the simulator serves.
func Furnished(path, mapPath string, cell float64) ([]byte, error) {
	const stationRadius = 0.3 // metres
	blank, err := Blank(path, mapPath, cell)
	if err != nil {
		return nil, err
	}
	grid, err := mapfile.Load(mapPath, cell)
	if err != nil {
		return nil, err
	}
	ground, err := site.New(site.Layout{Grid: grid})
	if err != nil {
		return nil, &input.Error{File: mapPath, Problem: err.Error(), Mend: "crop the map"}
	}
	body := fleet.Config{}.Body(fleet.TurtleBot4)
	places, err := survey.Suggest(space.New(space.ProfileOf(body), "", ground))
	if err != nil {
		return nil, &input.Error{File: mapPath, Problem: err.Error(), Mend: "see how the map was read with `hedge map --plot`, and check its resolution and thresholds"}
	}
	text, stations := bytes.NewBuffer(blank), places.Stations
	text.WriteString("\nregions:  # the places that orders and rules name\n")
	if last := len(stations) - 1; last >= 2 {
		fmt.Fprintf(text, "  charger: {circle: [%g, %g, %g], charger: true, exclusive: true}\n", stations[last].X, stations[last].Y, stationRadius)
		stations = stations[:last]
	}
	for i, at := range stations {
		fmt.Fprintf(text, "  station%d: {circle: [%g, %g, %g]}\n", i+1, at.X, at.Y, stationRadius)
	}
	text.WriteString("\nrobots:  # TurtleBot4s; each start is x, y and heading\n")
	for i, at := range places.Robots {
		fmt.Fprintf(text, "  robot%d: {start: [%g, %g, 0]}\n", i+1, at.X, at.Y)
	}
	text.WriteString("\nsimulation:  # only for `hedge sim` and `hedge up`\n  duration: 1800\n  orders:\n")
	for i := range stations {
		fmt.Fprintf(text, "    - {visit: station%d, dwell: 2}\n", i+1)
	}
	return text.Bytes(), nil
}
