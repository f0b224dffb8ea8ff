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

// plot draws a panel for each model.
func (cmd *mapCommand) plot(grid *site.Grid) error {
	format, err := plot.FormatOf(cmd.Plot)
	if err != nil {
		return err
	}
	config, starts := fleet.Config{}, map[string][]site.Point{fleet.TurtleBot4: nil}
	if cmd.Fleet != "" {
		f, err := fleetfile.Load(cmd.Fleet)
		if err != nil {
			return err
		}
		config, starts = f.Config, survey.Starts(f.Config)
	}
	config.Site.Size, config.Site.Road, config.Site.Grid = nil, nil, grid
	ground, err := site.New(config.Site)
	if err != nil {
		return err
	}
	var figures []plot.Figure
	for _, model := range config.ModelNames() {
		if from, wanted := starts[model]; wanted {
			figures = append(figures, plot.Fit(model, space.New(space.ProfileOf(config.Body(model)), "", ground), from))
		}
	}
	file, err := create(cmd.Plot)
	if err != nil {
		return err
	}
	return errors.Join(plot.Stack(figures...).Write(file, format), file.Close())
}
