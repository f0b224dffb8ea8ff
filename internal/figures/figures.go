package figures

import (
	"bytes"
	"context"
	"fmt"

	"github.com/hedgefleet/hedge/internal/plot"
)

// MaxRuns is the most variations of an experiment.
const MaxRuns = 10000

// pageWidth is that of every figure, in points.
const pageWidth = 600

// Options says how much to vary the experiments.
type Options struct {
	Runs int    // variations of each, from 1 to [MaxRuns]
	Seed uint64 // of the first; the others count on from it

	// Progress, if set, hears of each variation that ends, one call at a time.
	Progress func(done, total int)
}

// Report is what was measured.
type Report struct {
	Robots     []Visit   `json:"robots"`     // the robot experiment as the paper has it
	Highway    []Evasion `json:"highway"`    // and the highway, at both horizons
	Games      []Plan    `json:"games"`      // the benchmark games
	Variations []Summary `json:"variations"` // by scenario and controller
}

// Save stores a file under a plain name.
type Save func(name string, data []byte) error

func (save Save) figure(name string, f plot.Figure) error {
	var file bytes.Buffer
	if err := f.Write(&file, plot.PNG); err != nil {
		return err
	}
	return save(name+string(plot.PNG), file.Bytes())
}

// Make runs the comparisons, and saves each picture and table as soon as it has it.
func Make(ctx context.Context, options Options, save Save) (r Report, err error) {
	if options.Runs < 1 || options.Runs > MaxRuns {
		return r, fmt.Errorf("cannot make %d runs: ask for 1 to %d", options.Runs, MaxRuns)
	}
	if r.Games, err = solveGames(save); err != nil {
		return r, err
	}
	if r.Robots, err = compareRobots(ctx, save); err != nil {
		return r, err
	}
	if err = showOvertaking(ctx, save); err != nil {
		return r, err
	}
	if r.Highway, err = compareHorizons(ctx, save); err != nil {
		return r, err
	}
	r.Variations, err = compareVariations(ctx, options, save)
	return r, err
}
