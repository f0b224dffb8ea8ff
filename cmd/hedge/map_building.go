package main

import (
	"fmt"
	"strings"

	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/rmf"
)

// buildingSummary is what an Open-RMF building file holds, under the file's own names.
type buildingSummary struct {
	Levels []levelSummary `json:"levels"`
	Lifts  []liftSummary  `json:"lifts"`
	Unused []string       `json:"unused"`
}

type levelSummary struct {
	Name      string         `json:"name"`
	Elevation float64        `json:"elevation"`
	Walls     int            `json:"walls"`
	Doors     int            `json:"doors"`
	Places    []placeSummary `json:"places"`
}

type placeSummary struct {
	Name string  `json:"name"`
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

type liftSummary struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
}

func summariseBuilding(path string) (buildingSummary, error) {
	s := buildingSummary{Lifts: []liftSummary{}}
	b, err := rmf.Load(path)
	if err != nil {
		return s, err
	}
	for _, level := range b.Levels {
		l := levelSummary{level.Name, level.Elevation, len(level.Walls), len(level.Doors), []placeSummary{}}
		for _, place := range level.Places {
			at := place.At.Round(0.001)
			l.Places = append(l.Places, placeSummary{place.Name, at.X, at.Y})
		}
		s.Levels = append(s.Levels, l)
	}
	for _, lift := range b.Lifts {
		s.Lifts = append(s.Lifts, liftSummary{lift.Name, append([]string{}, lift.Levels...)})
	}
	_, unused, err := fleetfile.LoadBuilding(path)
	s.Unused = append([]string{}, unused...)
	return s, err
}

func (cmd *mapCommand) describeBuilding(c console) error {
	s, err := summariseBuilding(cmd.File)
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c.Out, s)
	}
	for _, l := range s.Levels {
		fmt.Fprintf(c.Out, "level   %s at %g m: %s, %s, %s\n", printable(l.Name), l.Elevation, count(l.Walls, "wall"), count(l.Doors, "door"), count(len(l.Places), "named place"))
	}
	for _, l := range s.Lifts {
		fmt.Fprintf(c.Out, "lift    %s: %s\n", printable(l.Name), printable(strings.Join(l.Levels, ", ")))
	}
	for _, unused := range s.Unused {
		fmt.Fprintln(c.Out, "unused ", unused)
	}
	return nil
}
