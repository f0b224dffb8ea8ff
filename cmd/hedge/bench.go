package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/solverbench"
	"github.com/hedgefleet/hedge/solver"
)

type benchCommands struct {
	Bench struct {
		Solver benchSolverCommand `cmd:"" help:"Time the game solver on a highway merge and a crosswalk."`
	} `cmd:"" help:"Measure hedge on this machine."`
}

const maxBenchSamples = 1000

type benchSolverCommand struct {
	Cases     string `placeholder:"FILE" help:"Solve the cases in this CSV file, in place of random ones."`
	Out       string `placeholder:"FILE" help:"Write each solve's time and inputs to this CSV file."`
	Seed      uint64 `default:"1" help:"The seed of the random cases."`
	Samples   int    `default:"20" help:"Random starts for each game and horizon."`
	Resolve   bool   `help:"From the last plan, call Resolve in place of Solve, which an agent calls."`
	NoExplore bool   `help:"With no plan yet, call Solve in place of Explore."`
	jsonFlag
}

// benchRow sums up the solves of one game at one horizon.
type benchRow struct {
	Problem        string  `json:"problem"`
	Horizon        int     `json:"horizon"`
	Solves         int     `json:"solves"`
	Converged      int     `json:"converged"`
	MeanSeconds    float64 `json:"mean_seconds"`
	MaxSeconds     float64 `json:"max_seconds"`
	MeanIterations float64 `json:"mean_iterations"`
	Violation      float64 `json:"worst_violation"`
}

func (benchSolverCommand) Help() string {
	return `  hedge bench solver
  hedge bench solver --samples 100 --out solves.csv`
}

func (cmd *benchSolverCommand) Run(ctx context.Context, c console) error {
	cases, err := cmd.cases()
	if err != nil {
		return err
	}
	runner := solverbench.Runner{Resolve: cmd.Resolve, NoExplore: cmd.NoExplore}
	var rows []benchRow
	results := newBenchResults()
	for _, one := range cases {
		if err := ctx.Err(); err != nil {
			return err
		}
		outcome, err := runner.Solve(one.Case)
		if err != nil {
			return &input.Error{File: cmd.Cases, Line: one.line, Problem: err.Error()}
		}
		if outcome.Status == solver.NotFinite {
			return &input.Error{File: cmd.Cases, Line: one.line, Problem: "the solve overflowed", Mend: "give a state in metres and seconds"}
		}
		rows = tallySolve(rows, one.Case, outcome)
		if cmd.Out != "" {
			results.add(one.Case, outcome)
		}
	}
	if cmd.Out != "" {
		if err := results.save(cmd.Out, cmd.Cases); err != nil {
			return err
		}
	}
	if cmd.JSON {
		return printJSON(c.Out, rows)
	}
	return printBenchRows(c.Out, rows)
}

func (cmd *benchSolverCommand) cases() ([]benchCase, error) {
	if cmd.Cases != "" {
		return readBenchCases(cmd.Cases)
	}
	if cmd.Samples < 1 || cmd.Samples > maxBenchSamples {
		return nil, fmt.Errorf("--samples is %d: give 1 to %d", cmd.Samples, maxBenchSamples)
	}
	drawn, err := solverbench.Draw(cmd.Seed, cmd.Samples)
	cases := make([]benchCase, len(drawn))
	for i, c := range drawn {
		cases[i].Case = c
	}
	return cases, err
}

func tallySolve(rows []benchRow, c solverbench.Case, o solverbench.Outcome) []benchRow {
	i := slices.IndexFunc(rows, func(r benchRow) bool { return r.Problem == c.Problem && r.Horizon == c.Horizon })
	if i < 0 {
		i, rows = len(rows), append(rows, benchRow{Problem: c.Problem, Horizon: c.Horizon})
	}
	r := &rows[i]
	r.Solves++
	if o.Status == solver.Converged {
		r.Converged++
	}
	r.MeanSeconds += (o.Elapsed.Seconds() - r.MeanSeconds) / float64(r.Solves)
	r.MeanIterations += (float64(o.Iterations) - r.MeanIterations) / float64(r.Solves)
	r.MaxSeconds, r.Violation = max(r.MaxSeconds, o.Elapsed.Seconds()), max(r.Violation, o.Violation)
	return rows
}

func printBenchRows(out io.Writer, rows []benchRow) error {
	const perSecond = float64(time.Second / time.Millisecond)
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "problem\thorizon\tmean ms\tmax ms\titerations\tconverged\tworst violation")
	for _, r := range rows {
		fmt.Fprintf(w, "%s\t%d\t%.3f\t%.3f\t%.1f\t%d of %d\t%.1e\n", r.Problem, r.Horizon,
			r.MeanSeconds*perSecond, r.MaxSeconds*perSecond, r.MeanIterations, r.Converged, r.Solves, r.Violation)
	}
	return w.Flush()
}
