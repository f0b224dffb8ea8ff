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
	"github.com/hedgefleet/hedge/sim"
)

type simCommand struct {
	Fleet      string `arg:"" help:"The fleet file."`
	Trace      string `placeholder:"T.csv" help:"Write every agent's true pose at 20 Hz."`
	Log        string `placeholder:"L.jsonl.gz" help:"Write the log, for hedge replay."`
	Controller string `placeholder:"contingency|mpc" help:"With mpc, plan for the current context only: the baseline."`
	Horizon    int    `placeholder:"N" help:"The steps of a plan."`
	Seed       uint64 `default:"1" help:"Seeds the sensing noise."`
	jsonFlag
}

func (simCommand) Help() string {
	return `Exits 1 after a collision, a broken guarantee or an order that is not served.

  hedge sim examples/paper.yaml --log run.jsonl.gz
  hedge sim examples/paper.yaml --controller mpc`
}

func (cmd *simCommand) Run(ctx context.Context, c console) error {
	f, err := cmd.load()
	if err != nil {
		return err
	}
	var trace, log *os.File
	for path, file := range map[*string]**os.File{&cmd.Trace: &trace, &cmd.Log: &log} {
		if *path != "" {
			if *file, err = create(*path); err != nil {
				return err
			}
			defer (*file).Close()
		}
	}
	// An interrupt ends the run between two ticks, and what it has made is still written.
	steady := context.WithoutCancel(ctx)
	s, err := sim.New(steady, f, sim.Options{Seed: cmd.Seed, Record: log != nil})
	if err != nil {
		return err
	}
	defer s.Close()
	began := time.Now()
	if err := runSim(ctx, s, trace, newProgress(c.Err, f.Simulation.Duration)); err != nil {
		return err
	}
	result, took := s.Result(), time.Since(began)
	if log != nil {
		if err := errors.Join(s.Finish(steady), s.Export(steady, log), log.Close()); err != nil {
			return err
		}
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

func runSim(ctx context.Context, s *sim.Sim, traceFile *os.File, bar *progress) error {
	defer bar.erase()
	var trace *sim.Trace
	if traceFile != nil {
		trace = sim.NewTrace(traceFile)
	}
	for {
		if trace != nil {
			trace.Add(s.World())
		}
		if s.Over() || ctx.Err() != nil {
			break
		}
		if err := s.Step(context.WithoutCancel(ctx)); err != nil {
			return err
		}
		bar.show(s.World().Time())
	}
	if trace == nil {
		return nil
	}
	return errors.Join(trace.Flush(), traceFile.Close())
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
