package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/sim"
	"github.com/hedgefleet/hedge/sim/world"
)

type simCommand struct {
	Fleet      string `arg:"" help:"The fleet file."`
	Trace      string `placeholder:"T.csv" help:"Write every agent's true pose at 20 Hz."`
	Log        string `placeholder:"L.jsonl.gz" help:"Write the log, for hedge replay."`
	Plot       string `placeholder:"P.png|svg" help:"Draw the paths, who was in which region, and the beliefs."`
	Controller string `placeholder:"contingency|mpc|track" help:"The baselines: mpc plans for the current context only, and track solves no game."`
	Horizon    int    `placeholder:"N" help:"The steps of a plan."`
	Seed       uint64 `default:"1" help:"Seeds the sensing noise."`
	jsonFlag
}

func (simCommand) Help() string {
	return `Exits 1 after a collision, a broken guarantee or an order that is not served.

  hedge sim examples/paper.yaml --log run.jsonl.gz
  hedge sim examples/paper.yaml --controller mpc --plot mpc.png`
}

func (cmd *simCommand) Run(ctx context.Context, c console) error {
	f, err := cmd.load()
	if err != nil {
		return err
	}
	options, recording := sim.Options{Seed: cmd.Seed, Record: cmd.Log != ""}, plot.NewRecording(f)
	format, err := plot.FormatOf(cmp.Or(cmd.Plot, string(plot.PNG)))
	if err != nil {
		return err
	}
	var trace, log, picture *os.File
	closeAll, err := outputs{{cmd.Trace, &trace}, {cmd.Log, &log}, {cmd.Plot, &picture}}.create()
	defer closeAll()
	if err != nil {
		return err
	}
	bar := newProgress(c.Err, f.Simulation.Duration)
	watchers := []func(*world.World){func(w *world.World) { bar.show(w.Time()) }}
	var rows *sim.Trace
	if trace != nil {
		rows = sim.NewTrace(trace)
		watchers = append(watchers, rows.Add)
	}
	if picture != nil {
		options.Decided, watchers = recording.Decided, append(watchers, recording.Add)
	}

	// An interrupt ends the run between two ticks, and what it has made is still written.
	steady := context.WithoutCancel(ctx)
	s, err := sim.New(steady, f, options)
	if err != nil {
		return err
	}
	defer s.Close()
	began := time.Now()
	err = runSim(ctx, s, watchers)
	if bar.erase(); err != nil {
		return err
	}
	result, took := s.Result(), time.Since(began)
	if trace != nil {
		err = errors.Join(rows.Flush(), trace.Close())
	}
	if log != nil {
		err = errors.Join(err, s.Finish(steady), s.Export(steady, log), log.Close())
	}
	if picture != nil {
		recording.Finish(result)
		err = errors.Join(err, recording.Figure().Write(picture, format), picture.Close())
	}
	if err != nil {
		return err
	}
	if cmd.JSON {
		err = printJSON(c.Out, result)
	} else {
		printResult(c.Out, result, took)
	}
	return cmp.Or(err, ctx.Err(), verdict(result.OK()))
}

func (cmd *simCommand) load() (*fleet.Fleet, error) {
	f, err := loadFleet(cmd.Fleet)
	if err != nil {
		return nil, err
	}
	f.Tuning.Controller, f.Tuning.Horizon = cmp.Or(cmd.Controller, f.Tuning.Controller), cmp.Or(cmd.Horizon, f.Tuning.Horizon)
	if cmd.Controller != "" || cmd.Horizon != 0 {
		if fault, ok := errors.AsType[*fleet.Error](f.Validate()); ok {
			return nil, fmt.Errorf("--%s: %s; %s", fault.Key[len(fault.Key)-1], fault.Problem, fault.Mend)
		}
	}
	return f, nil
}

// runSim shows the world to each watcher at the start and after every step.
func runSim(ctx context.Context, s *sim.Sim, watchers []func(*world.World)) error {
	for {
		for _, watch := range watchers {
			watch(s.World())
		}
		if s.Over() || ctx.Err() != nil {
			return nil
		}
		if err := s.Step(context.WithoutCancel(ctx)); err != nil {
			return err
		}
	}
}

// progress is a bar on a terminal, and nothing anywhere else.
type progress struct {
	out      io.Writer
	duration float64
	shownAt  time.Time
}

func newProgress(w io.Writer, duration float64) *progress {
	if !isTerminal(w) {
		w = io.Discard
	}
	return &progress{out: w, duration: duration}
}

func (p *progress) show(t float64) {
	const width, every = 30, 100 * time.Millisecond
	if time.Since(p.shownAt) < every {
		return
	}
	p.shownAt = time.Now()
	done := min(width, int(width*t/p.duration))
	fmt.Fprintf(p.out, "\r[%s%s] %.0f s of at most %.0f", strings.Repeat("=", done), strings.Repeat(" ", width-done), t, p.duration)
}

func (p *progress) erase() { fmt.Fprint(p.out, "\r\x1b[K") }
