package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/hedgefleet/hedge/internal/figures"
	"github.com/hedgefleet/hedge/internal/input"
)

type figuresCommands struct {
	Figures figuresCommand `cmd:"" help:"Make the paper's comparisons, and vary its experiments."`
}

type figuresCommand struct {
	Dir  string `arg:"" help:"The folder for the pictures and runs.csv."`
	Runs int    `default:"100" help:"The variations of each experiment."`
	Seed uint64 `default:"1" help:"The seed of the first variation."`
	jsonFlag
}

func (figuresCommand) Help() string {
	return `Runs the robot, highway and people experiments with contingency games, plain tracking and MPC.
It takes a few minutes, and exits 0 whichever does better.

  hedge figures out
  hedge figures out --runs 5`
}

func (cmd *figuresCommand) Run(ctx context.Context, c console) error {
	if cmd.Runs < 1 || cmd.Runs > figures.MaxRuns {
		return fmt.Errorf("--runs is %d; give a number from 1 to %d", cmd.Runs, figures.MaxRuns)
	}
	if fault, ok := errors.AsType[*fs.PathError](os.MkdirAll(cmd.Dir, 0o755)); ok {
		return &input.Error{File: cmd.Dir, Problem: "cannot make the folder: " + fault.Err.Error(), Mend: "name a folder that you may write to"}
	}
	options := figures.Options{Runs: cmd.Runs, Seed: cmd.Seed, Progress: func(done, total int) {
		if done%20 == 0 {
			fmt.Fprintf(c.Err, "ran %d of %d variations\n", done, total)
		}
	}}
	report, err := figures.Make(ctx, options, func(name string, data []byte) error {
		file, err := create(filepath.Join(cmd.Dir, name))
		if err != nil {
			return err
		}
		_, err = file.Write(data)
		if err = errors.Join(err, file.Close()); err == nil {
			fmt.Fprintln(c.Err, "wrote", printable(file.Name()))
		}
		return err
	})
	if err != nil {
		return err
	}
	if cmd.JSON {
		return printJSON(c.Out, report)
	}
	return printFigures(c.Out, report)
}

func printFigures(out io.Writer, r figures.Report) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	outcome := func(o figures.Outcome) string {
		goal := "never"
		if o.Goal > 0 {
			goal = fmt.Sprintf("%.2f s", o.Goal)
		}
		return fmt.Sprintf("%d, for %.2f s\t%d\t%.2f m\t%s", o.Breaches, o.Broken, o.Collisions, o.Closest, goal)
	}
	const measures = "rules broken\tcollisions\tclosest\tgoal"
	fmt.Fprintf(w, "robots\t%s\tin q1 after ru\n", measures)
	for _, v := range r.Robots {
		fmt.Fprintf(w, "%s\t%s\t%.2f s\n", v.Controller, outcome(v.Outcome), v.Delay)
	}
	fmt.Fprintf(w, "\nhighway\t%s\tpulled out\tslowest\n", measures)
	for _, e := range r.Highway {
		fmt.Fprintf(w, "%s, N = %d\t%s\t%.2f m\t%.1f m/s\n", e.Controller, e.Horizon, outcome(e.Outcome), e.Swerve, e.Slowest)
	}
	fmt.Fprintln(w, "\ngame\tsolve\tviolation\tgain from deviating")
	for _, p := range r.Games {
		gain := fmt.Sprintf("%.4f", p.Gain)
		if !p.Certain {
			gain += " or more"
		}
		fmt.Fprintf(w, "%s %d\t%s\t%.4f\t%s\n", p.Game, p.Start, p.Status, p.Violation, gain)
	}
	fmt.Fprintln(w, "\nvariations\tcontroller\truns\tbroke a rule\tcollided\ttouched\tarrived\tsooner\tclosest: median, least\tgoal: median, most")
	for _, s := range r.Variations {
		goal := "never"
		if s.Arrived > 0 {
			goal = fmt.Sprintf("%.1f s, %.1f s", s.Goal.Median, s.Goal.Most)
		}
		fmt.Fprintf(w, "%s\t%s\t%d\t%d\t%d\t%d\t%d\t%d\t%.2f m, %.2f m\t%s\n", s.Scenario, s.Controller,
			s.Runs, s.Broke, s.Collided, s.Touched, s.Arrived, s.Sooner, s.Closest.Median, s.Closest.Least, goal)
	}
	return w.Flush()
}
