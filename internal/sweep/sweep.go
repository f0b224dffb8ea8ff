// Package sweep simulates a fleet file under every combination of some keys'
// values, over several seeds, and sums each run up in a row.
//
// A variant is made by changing the file's YAML and reading it again, so any key
// can be swept, and each value is checked as if it had been written there.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/sim"
)

// MostRuns bounds a sweep.
const MostRuns = 100_000

// Sweep says what to run.
type Sweep struct {
	File   string
	Axes   []Axis
	Demand Demand // in place of the file's orders, unless it is zero
	Seed   uint64 // of the first run of each variant
	Runs   int    // of each variant
	Jobs   int    // runs at once; 0 is one for each core
}

// Run is one simulation.
type Run struct {
	Values []string // one for each axis
	Seed   uint64
	Result sim.Result
	Report tally.Report
	Err    error // why it did not finish
}

// Plan is a sweep whose every variant is known to be a valid fleet.
type Plan struct {
	Sweep
	base     *base
	variants [][]string
}

// Prepare reads the file and checks each variant, so that a slip shows before the first run.
func (s Sweep) Prepare() (*Plan, error) {
	p := &Plan{Sweep: s, variants: [][]string{nil}}
	if s.Runs < 1 || s.Runs > MostRuns {
		return nil, fmt.Errorf("--runs is %d: give 1 to %d", s.Runs, MostRuns)
	}
	for i, axis := range s.Axes {
		if slices.ContainsFunc(s.Axes[:i], func(a Axis) bool { return a.Key == axis.Key }) {
			return nil, fmt.Errorf("--set %s is given twice: list all its values in one", axis.Key)
		}
		if p.Len()*len(axis.Values) > MostRuns {
			return nil, fmt.Errorf("the sweep has more than the limit of %d runs: give fewer values or runs", MostRuns)
		}
		var longer [][]string
		for _, values := range p.variants {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clip(values), value))
			}
		}
		p.variants = longer
	}
	var err error
	if p.base, err = readBase(s.File); err != nil {
		return nil, err
	}
	for _, values := range p.variants {
		if _, err := p.fleet(values, s.Seed); err != nil {
			return nil, p.blame(values, err)
		}
	}
	return p, nil
}

// blame names the variant in place of a line of the text that was made for it.
func (p *Plan) blame(values []string, err error) error {
	if fault, ok := errors.AsType[*input.Error](err); ok && fault.File == p.File {
		err = &input.Error{Problem: fault.Problem, Mend: fault.Mend}
	}
	if len(values) == 0 {
		return fmt.Errorf("%s: %w", p.File, err)
	}
	return fmt.Errorf("%s with %s: %w", p.File, p.name(values, -1), err)
}

// name spells a variant, but for one axis.
func (p *Plan) name(values []string, without int) string {
	var settings []string
	for i, value := range values {
		if i != without {
			settings = append(settings, p.Axes[i].Key+"="+value)
		}
	}
	return strings.Join(settings, ", ")
}

// Len counts the runs.
func (p *Plan) Len() int { return len(p.variants) * p.Runs }

// Run calls progress as each run ends, and done with each in the plan's order. After
// an interrupt it returns the context's error, having passed on every run that ended.
func (p *Plan) Run(ctx context.Context, progress func(ended int), done func(Run) error) error {
	group, running := errgroup.WithContext(ctx)
	if group.SetLimit(runtime.GOMAXPROCS(0)); p.Jobs > 0 {
		group.SetLimit(p.Jobs)
	}
	var mutex sync.Mutex
	waiting, next, ended := map[int]Run{}, 0, 0
	for i := 0; i < p.Len() && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			run := Run{Values: p.variants[i/p.Runs], Seed: p.Seed + uint64(i%p.Runs)}
			if run.Err = p.simulate(running, &run); running.Err() != nil {
				return nil
			}
			mutex.Lock()
			defer mutex.Unlock()
			waiting[i], ended = run, ended+1
			progress(ended)
			for run, ready := waiting[next]; ready && err == nil; run, ready = waiting[next] {
				delete(waiting, next)
				next, err = next+1, done(run)
			}
			return err
		})
	}
	err := group.Wait()
	for ; len(waiting) > 0 && err == nil; next++ {
		if run, ready := waiting[next]; ready {
			delete(waiting, next)
			err = done(run)
		}
	}
	return errors.Join(err, ctx.Err())
}

func (p *Plan) simulate(ctx context.Context, run *Run) error {
	f, err := p.fleet(run.Values, run.Seed)
	if err != nil {
		return p.blame(run.Values, err)
	}
	counts := tally.New(tally.Options{})
	// Facts that come from the service are whole, so counting them cannot fail.
	s, err := sim.New(ctx, f, sim.Options{Seed: run.Seed, Observe: func(e events.Event) { _ = counts.Add(e) }})
	if err != nil {
		return err
	}
	defer s.Close()
	for err == nil && !s.Over() {
		if err = ctx.Err(); err == nil {
			err = s.Step(ctx)
		}
	}
	run.Result, run.Report = s.Result(), counts.Report()
	return err
}

// fleet makes one run's fleet.
func (p *Plan) fleet(values []string, seed uint64) (*fleet.Fleet, error) {
	v := variant{base: p.base, root: p.base.root, load: 1}
	for i, axis := range p.Axes {
		if err := v.set(axis.Key, values[i]); err != nil {
			return nil, err
		}
	}
	return v.finish(p.Demand, seed)
}
