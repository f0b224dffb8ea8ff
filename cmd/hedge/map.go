package main

import (
	"fmt"

	"github.com/hedgefleet/hedge/internal/rmf"
	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

type mapCommand struct {
	File  string  `arg:"" help:"A Nav2 map's YAML file, a MovingAI .map, or an Open-RMF .building.yaml."`
	Cell  float64 `placeholder:"METRES" help:"The side of a MovingAI map's cells; 1 by default."`
	Plot  string  `placeholder:"P.png|svg" help:"Draw the map with axes, and where a TurtleBot4 fits."`
	Fleet string  `placeholder:"FILE" help:"With --plot, draw where each of this fleet's models fits, with its regions and walls."`
	jsonFlag
}

type mapSummary struct {
	Width      int       `json:"width"`
	Height     int       `json:"height"`
	Resolution float64   `json:"resolution"`
	Origin     site.Pose `json:"origin"`
	Free       int       `json:"free"`
	Occupied   int       `json:"occupied"`
	Unknown    int       `json:"unknown"`
}

func (mapCommand) Help() string {
	return `  hedge map floor.yaml
  hedge map floor.yaml --plot fit.png --fleet fleet.yaml
  hedge map warehouse.map --json`
}

func (cmd *mapCommand) Run(c console) error {
	if rmf.IsBuilding(cmd.File) {
		if cmd.Plot != "" {
			if err := cmd.plotBuilding(); err != nil {
				return err
			}
		}
		return cmd.describeBuilding(c)
	}
	grid, err := mapfile.Load(cmd.File, cmd.Cell)
	if err != nil {
		return err
	}
	if cmd.Plot != "" {
		if err := cmd.plot(grid); err != nil {
			return err
		}
	}
	for _, warning := range mapfile.Warnings(grid) {
		fmt.Fprintln(c.Err, "warning:", warning)
	}
	m := mapSummary{Width: grid.Width, Height: grid.Height, Resolution: grid.Resolution, Origin: grid.Origin}
	m.Free, m.Occupied, m.Unknown = grid.Counts()
	if cmd.JSON {
		return printJSON(c.Out, m)
	}
	bounds := grid.Bounds()
	fmt.Fprintf(c.Out, "size    %d x %d cells of %g m\n", m.Width, m.Height, m.Resolution)
	fmt.Fprintf(c.Out, "origin  (%g, %g), turned %g rad\n", m.Origin.X, m.Origin.Y, m.Origin.Yaw)
	fmt.Fprintf(c.Out, "covers  x from %.2f to %.2f, y from %.2f to %.2f\n", bounds.Min.X, bounds.Max.X, bounds.Min.Y, bounds.Max.Y)
	fmt.Fprintf(c.Out, "cells   %d free, %d occupied, %d unknown\n", m.Free, m.Occupied, m.Unknown)
	return nil
}
