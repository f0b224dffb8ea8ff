package main

import (
	"fmt"

	"github.com/hedgefleet/hedge/site"
	"github.com/hedgefleet/hedge/site/mapfile"
)

type mapCommand struct {
	File string `arg:"" help:"A Nav2 map's YAML file, or a MovingAI .map."`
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
  hedge map warehouse.map --json`
}

func (cmd *mapCommand) Run(c console) error {
	grid, err := mapfile.Load(cmd.File, 0)
	if err != nil {
		return err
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
