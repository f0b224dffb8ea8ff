package main

import (
	"time"

	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
)

// demo is the built-in fleet. Its paths end where they begin, and are walked again and again.
func demo(lasts time.Duration) (*fleet.Fleet, error) {
	f, err := fleetfile.Parse("demo.yaml", examples.Demo)
	if err != nil {
		return nil, err
	}
	for i := range f.Simulation.Paths {
		path := &f.Simulation.Paths[i]
		round := path.Points[1:]
		period := round[len(round)-1].T - path.Points[0].T
		for shift := period; shift < lasts.Seconds(); shift += period {
			for _, point := range round {
				point.T += shift
				path.Points = append(path.Points, point)
			}
		}
	}
	return f, nil
}
