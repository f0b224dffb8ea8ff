package editor

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/rmf"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/internal/yamledit"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

// Blank returns the text of a fleet file at a path that names a map or a building, and nothing else. The cell
// is the metres to a square of a MovingAI map, and otherwise zero.
func Blank(path, mapPath string, cell float64) ([]byte, error) {
	switch movingAI := strings.EqualFold(filepath.Ext(mapPath), ".map"); {
	case movingAI && !(cell > 0):
		return nil, &input.Error{File: mapPath, Problem: "a MovingAI map has no scale of its own", Mend: "give the side of a cell, in metres, with --cell"}
	case !movingAI && cell != 0:
		return nil, &input.Error{File: mapPath, Problem: "only a MovingAI map (.map) takes a cell size", Mend: "leave --cell out"}
	}
	key := "map"
	if rmf.IsBuilding(mapPath) {
		key = "building"
	}
	text := fmt.Appendf(nil, "# Metres, seconds and radians; x runs right and y up.\nversion: 1\n\nsite:\n  %s: %s\n", key, yamledit.Spell(yamledit.Text(pathFrom(filepath.Dir(path), mapPath))))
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
	config, err := loadSite(mapPath, cell)
	if err != nil {
		return nil, err
	}
	levels, err := suggestPlaces(config)
	if err != nil {
		return nil, &input.Error{File: mapPath, Problem: err.Error(), Mend: "see how the map was read with `hedge map --plot`, and check its resolution and thresholds"}
	}
	text, home, stations := bytes.NewBuffer(blank), &levels[0], 0
	text.WriteString("\nregions:  # the places that orders and rules name\n")
	if last := len(home.Stations) - 1; last >= 2 {
		fmt.Fprintf(text, "  charger: {%scircle: [%g, %g, %g], charger: true, exclusive: true}\n", home.key(), home.Stations[last].X, home.Stations[last].Y, stationRadius)
		home.Stations = home.Stations[:last]
	}
	for _, level := range levels {
		for _, at := range level.Stations {
			stations++
			fmt.Fprintf(text, "  station%d: {%scircle: [%g, %g, %g]}\n", stations, level.key(), at.X, at.Y, stationRadius)
		}
	}
	text.WriteString("\nrobots:  # TurtleBot4s; each start is x, y and heading\n")
	for i, at := range home.Robots {
		fmt.Fprintf(text, "  robot%d: {%sstart: [%g, %g, 0]}\n", i+1, home.key(), at.X, at.Y)
	}
	text.WriteString("\nsimulation:  # only for `hedge sim` and `hedge up`\n  duration: 1800\n  orders:\n")
	for i := range stations {
		fmt.Fprintf(text, "    - {visit: station%d, dwell: 2}\n", i+1)
	}
	return text.Bytes(), nil
}

func loadSite(mapPath string, cell float64) (config fleet.Config, err error) {
	if rmf.IsBuilding(mapPath) {
		config, _, err = fleetfile.LoadBuilding(mapPath)
	} else {
		config.Site.Grid, err = mapfile.Load(mapPath, cell)
	}
	return config, err
}

// levelPlaces is where a first fleet could be on one level.
type levelPlaces struct {
	survey.Places
	level string
}

// key is what puts a region or a robot on the level.
func (p levelPlaces) key() string {
	if p.level == "" {
		return ""
	}
	return "level: " + yamledit.Spell(yamledit.Text(p.level)) + ", "
}

// suggestPlaces puts the robots on the lowest level that has room, and a station on each level
// above it that one of their lifts leads to.
func suggestPlaces(config fleet.Config) (all []levelPlaces, err error) {
	var lifts []string // The robots can drive into these.
	for _, level := range config.LevelNames() {
		ground, err := site.New(config.Layout(level))
		if err != nil {
			return nil, err
		}
		s := space.New(space.ProfileOf(config.Body(fleet.TurtleBot4)), level, ground)
		places, err := survey.Suggest(config, s)
		if err != nil {
			continue
		}
		reached := survey.LiftsFrom(config, level, s, places.Robots[0])
		if len(all) == 0 {
			all, lifts = append(all, levelPlaces{places, level}), reached
		} else if slices.ContainsFunc(reached, func(lift string) bool { return slices.Contains(lifts, lift) }) {
			all = append(all, levelPlaces{survey.Places{Stations: places.Stations[:1]}, level})
		}
	}
	if len(all) == 0 {
		return nil, survey.ErrNoRoom
	}
	return all, nil
}
