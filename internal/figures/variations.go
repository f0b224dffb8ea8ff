package figures

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/plot"
)

// variation is one draw under each controller.
type variation struct {
	scenario                        string
	seed                            uint64
	baseline, tracking, contingency Outcome
}

func compareVariations(ctx context.Context, options Options, save Save) ([]Summary, error) {
	experiments, done := []experiment{robots, highway, people}, 0
	var all []variation
	var panels []*plot.Panel
	for _, e := range experiments {
		variations, err := e.variations(ctx, options, func() {
			if done++; options.Progress != nil {
				options.Progress(done, len(experiments)*options.Runs)
			}
		})
		if err != nil {
			return nil, err
		}
		if err := e.showWorst(ctx, variations, save); err != nil {
			return nil, err
		}
		all = append(all, variations...)
		panels = append(panels,
			scatter(e.name+": closest approach (m)", variations, func(o Outcome) (float64, bool) { return o.Closest, true }),
			scatter(e.name+": time to goal (s)", variations, func(o Outcome) (float64, bool) { return o.Goal, o.Goal > 0 }))
	}
	return summarise(all), errors.Join(save("runs.csv", table(all)), save.figure("variations", plot.Grid(pageWidth, 840, 2, panels...)))
}

// variations runs the variations on every core, and calls ended after each, one call at a time.
func (e experiment) variations(ctx context.Context, options Options, ended func()) ([]variation, error) {
	variations := make([]variation, options.Runs)
	var turn sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(2 * runtime.GOMAXPROCS(0)) // a run often waits on its broker
	for i := range variations {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if variations[i], err = e.variation(ctx, options.Seed+uint64(i)); err != nil {
				return err
			}
			turn.Lock()
			defer turn.Unlock()
			ended()
			return nil
		})
	}
	return variations, group.Wait()
}

func (e experiment) variation(ctx context.Context, seed uint64) (variation, error) {
	var runs [len(controllers)]*run
	for i, controller := range controllers {
		var err error
		if runs[i], err = e.simulate(ctx, trial{controller: controller, varied: true, seed: seed}); err != nil {
			return variation{}, fmt.Errorf("%s, seed %d, %s: %w", e.name, seed, controller, err)
		}
	}
	return variation{runs[0].scenario, seed, runs[0].Outcome, runs[1].Outcome, runs[2].Outcome}, nil
}

// showWorst draws the run in which the contingency controller did worst.
func (e experiment) showWorst(ctx context.Context, variations []variation, save Save) error {
	worst := slices.MaxFunc(variations, func(p, q variation) int {
		a, b := p.contingency, q.contingency
		return cmp.Or(cmp.Compare(a.Collisions, b.Collisions), cmp.Compare(a.Broken, b.Broken), cmp.Compare(b.Closest, a.Closest))
	})
	r, err := e.simulate(ctx, trial{controller: fleet.Contingency, varied: true, seed: worst.seed})
	if err != nil {
		return err
	}
	return save.figure(e.name+"-worst", r.recording.Figure())
}
