package figures

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/sim/plot"
	"github.com/hedgefleet/hedge/site"
)

// pair is one variation under both controllers.
type pair struct {
	scenario              string
	seed                  uint64
	baseline, contingency Outcome
}

func compareVariations(ctx context.Context, options Options, save Save) ([]Summary, error) {
	experiments, done := []experiment{robots, highway}, 0
	var all []pair
	var panels []*plot.Panel
	for _, e := range experiments {
		pairs, err := e.pairs(ctx, options, func() {
			if done++; options.Progress != nil {
				options.Progress(done, len(experiments)*options.Runs)
			}
		})
		if err != nil {
			return nil, err
		}
		if err := e.showWorst(ctx, pairs, save); err != nil {
			return nil, err
		}
		all = append(all, pairs...)
		panels = append(panels,
			scatter(e.name+": closest approach (m)", pairs, func(o Outcome) (float64, bool) { return o.Closest, true }),
			scatter(e.name+": time to goal (s)", pairs, func(o Outcome) (float64, bool) { return o.Goal, o.Goal > 0 }))
	}
	return summarise(all), errors.Join(save("runs.csv", table(all)), save.figure("variations", plot.Grid(pageWidth, 560, 2, panels...)))
}

// pairs runs the variations on every core, and calls ended after each, one call at a time.
func (e experiment) pairs(ctx context.Context, options Options, ended func()) ([]pair, error) {
	pairs := make([]pair, options.Runs)
	var turn sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(2 * runtime.GOMAXPROCS(0)) // a run often waits on its broker
	for i := range pairs {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if pairs[i], err = e.pair(ctx, options.Seed+uint64(i)); err != nil {
				return err
			}
			turn.Lock()
			defer turn.Unlock()
			ended()
			return nil
		})
	}
	return pairs, group.Wait()
}

func (e experiment) pair(ctx context.Context, seed uint64) (pair, error) {
	var runs [len(controllers)]*run
	for i, controller := range controllers {
		var err error
		if runs[i], err = e.simulate(ctx, trial{controller: controller, varied: true, seed: seed}); err != nil {
			return pair{}, fmt.Errorf("%s, seed %d, %s: %w", e.name, seed, controller, err)
		}
	}
	return pair{runs[0].scenario, seed, runs[0].Outcome, runs[1].Outcome}, nil
}

// showWorst draws the run in which the contingency controller did worst.
func (e experiment) showWorst(ctx context.Context, pairs []pair, save Save) error {
	worst := slices.MaxFunc(pairs, func(p, q pair) int {
		a, b := p.contingency, q.contingency
		return cmp.Or(cmp.Compare(a.Collisions, b.Collisions), cmp.Compare(a.Broken, b.Broken), cmp.Compare(b.Closest, a.Closest))
	})
	r, err := e.simulate(ctx, trial{controller: fleet.Contingency, varied: true, seed: worst.seed})
	if err != nil {
		return err
	}
	return save.figure(e.name+"-worst", r.recording.Figure())
}

// scatter sets a measure under contingency against the same under the baseline, for each
// pair in which both have it.
func scatter(heading string, pairs []pair, measure func(Outcome) (float64, bool)) *plot.Panel {
	kinds := []struct {
		name   string
		colour int
		points []site.Point
	}{{name: "neither fails", colour: plot.Grey}, {name: "only MPC fails"}, {name: "contingency fails", colour: plot.Red}}
	var values []float64
	for _, p := range pairs {
		x, hasX := measure(p.baseline)
		y, hasY := measure(p.contingency)
		if !hasX || !hasY {
			continue
		}
		kind := &kinds[0]
		if p.contingency.failed() {
			kind = &kinds[2]
		} else if p.baseline.failed() {
			kind = &kinds[1]
		}
		kind.points, values = append(kind.points, site.Point{X: x, Y: y}), append(values, x, y)
	}
	extent := spreadOf(values)
	low, high := site.Point{X: extent.Least, Y: extent.Least}, site.Point{X: extent.Most, Y: extent.Most}
	shown := site.Rect{Min: low, Max: high}.Grow(0.05 * max(high.X-low.X, 1))
	c := plot.NewChart(heading, "MPC", "contingency", shown)
	c.Line("", marking, shown.Min, shown.Max)
	for _, kind := range kinds {
		if len(kind.points) > 0 {
			c.Dots(kind.name, plot.Pen{Colour: kind.colour}, kind.points...)
		}
	}
	return c.Panel
}

// failed reports a broken guarantee or a collision.
func (o Outcome) failed() bool { return o.Breaches+o.Collisions > 0 }

// table lists every run as CSV.
func table(pairs []pair) []byte {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', 3, 64) }
	rows := [][]string{{"scenario", "seed", "controller", "breaches", "broken", "collisions", "closest", "goal"}}
	for _, p := range pairs {
		for _, o := range []Outcome{p.baseline, p.contingency} {
			goal := ""
			if o.Goal > 0 {
				goal = number(o.Goal)
			}
			rows = append(rows, []string{
				p.scenario, strconv.FormatUint(p.seed, 10), o.Controller,
				strconv.Itoa(o.Breaches), number(o.Broken), strconv.Itoa(o.Collisions), number(o.Closest), goal,
			})
		}
	}
	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // a buffer takes everything
	return file.Bytes()
}
