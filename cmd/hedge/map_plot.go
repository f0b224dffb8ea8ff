package main

import (
	"errors"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/survey"
	"github.com/hedgefleet/hedge/site"
)

// plot draws a map, under the regions and walls of the fleet's lowest level.
func (cmd *mapCommand) plot(grid *site.Grid) error {
	config, err := cmd.fleetOr(fleet.Config{})
	if err != nil {
		return err
	}
	config.Site.Size, config.Site.Road, config.Site.Grid = nil, nil, grid
	return cmd.plotLevels(config, config.LevelNames()[:1])
}

// plotBuilding draws every level of a building, or of the fleet in it.
func (cmd *mapCommand) plotBuilding() error {
	config, _, err := fleetfile.LoadBuilding(cmd.File)
	if err == nil {
		config, err = cmd.fleetOr(config)
	}
	if err != nil {
		return err
	}
	return cmd.plotLevels(config, config.LevelNames())
}

func (cmd *mapCommand) fleetOr(bare fleet.Config) (fleet.Config, error) {
	if cmd.Fleet == "" {
		return bare, nil
	}
	f, err := fleetfile.Load(cmd.Fleet)
	if err != nil {
		return bare, err
	}
	return f.Config, nil
}

// plotLevels draws a panel for each level and model.
func (cmd *mapCommand) plotLevels(config fleet.Config, levels []string) error {
	format, err := plot.FormatOf(cmd.Plot)
	if err != nil {
		return err
	}
	var figures []plot.Figure
	for _, level := range levels {
		ground, err := site.New(config.Layout(level))
		if err != nil {
			return err
		}
		starts := survey.Starts(config, level)
		if len(starts) == 0 {
			starts[fleet.TurtleBot4] = nil
		}
		for _, model := range config.ModelNames() {
			if from, wanted := starts[model]; wanted {
				figures = append(figures, plot.Fit(config, level, model, space.New(space.ProfileOf(config.Body(model)), level, ground), from))
			}
		}
	}
	file, err := create(cmd.Plot)
	if err != nil {
		return err
	}
	return errors.Join(plot.Stack(figures...).Write(file, format), file.Close())
}
