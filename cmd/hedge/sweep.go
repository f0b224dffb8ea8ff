package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/internal/sweep"
)

type sweepCommand struct {
	Fleet string       `arg:"" help:"The fleet file."`
	Set   []sweep.Axis `sep:"none" placeholder:"KEY=A,B" help:"Try each of these values for a key of the file, such as tuning.threshold; for robots, their number; or for load, a multiple of the demand. May be repeated."`
	Runs  int          `default:"3" help:"Runs of each combination, each with the next seed."`
	Seed  uint64       `default:"1" help:"The first seed."`
	Out   string       `placeholder:"RUNS.csv" help:"Write a row for each run."`
	Plot  string       `placeholder:"P.png|svg" help:"Draw the columns of --show against the first key."`
	Show  []string     `default:"serve_p90,unserved,use,broken" placeholder:"COLUMN" help:"The columns to print and plot."`
	Jobs  uint16       `placeholder:"N" help:"Runs at once; one for each core by default."`

	Demand   []sweep.Flow  `sep:"none" placeholder:"STOPS=RATE" help:"In place of the file's orders, send so many an hour through these regions, at random. May be repeated."`
	For      time.Duration `placeholder:"30m" help:"How long that demand lasts; the file's duration by default."`
	Dwell    float64       `placeholder:"SECONDS" help:"The stay at each of its stops."`
	Deadline float64       `placeholder:"SECONDS" help:"The deadline of each of its orders."`
	Orders   string        `placeholder:"L.jsonl.gz" help:"In place of the file's orders, send those of this log, at their times."`
}

func (sweepCommand) Help() string {
	return `Exits 0 whatever the runs show.

  hedge sweep fleet.yaml --set robots=1..6 --demand store,bench=90 --for 30m --plot size.png
  hedge sweep fleet.yaml --set robots=4,5 --set load=1,1.5 --orders monday.jsonl.gz
  hedge sweep fleet.yaml --set tuning.controller=contingency,mpc --runs 10 --out runs.csv`
}

func (cmd *sweepCommand) Run(ctx context.Context, c console) error {
	format, err := plot.FormatOf(cmp.Or(cmd.Plot, string(plot.PNG)))
	if err != nil {
		return err
	}
	plan, err := cmd.plan(ctx, c)
	if err != nil {
		return err
	}
	results, err := sweep.NewResults(plan, cmd.Show)
	if err != nil {
		return err
	}
	var rows, picture *os.File
	closeAll, err := outputs{{cmd.Out, &rows}, {cmd.Plot, &picture}}.create(cmd.Orders)
	defer closeAll()
	if err != nil {
		return err
	}
	if rows != nil {
		results.Tabulate(rows)
	}
	meter := runMeter{c.Err, plan.Len(), time.Now()}
	meter.show(0)
	err = plan.Run(ctx, meter.show, func(run sweep.Run) error {
		if run.Err != nil {
			warnOfDamage(c, fmt.Sprintf("a run with seed %d failed: %v", run.Seed, run.Err))
		}
		return results.Add(run)
	})
	meter.erase()
	fmt.Fprint(c.Out, printable(results.String()))
	if picture != nil {
		err = errors.Join(err, results.Figure().Write(picture, format), picture.Close())
	}
	return err
}

func (cmd *sweepCommand) plan(ctx context.Context, c console) (_ *sweep.Plan, err error) {
	demand := sweep.Demand{Flows: cmd.Demand, Dwell: cmd.Dwell, Deadline: cmd.Deadline, Seconds: cmd.For.Seconds()}
	switch {
	case len(cmd.Demand) == 0 && (cmd.For != 0 || cmd.Dwell != 0 || cmd.Deadline != 0):
		return nil, errors.New("--for, --dwell and --deadline describe a --demand; give one, such as store,ward=30")
	case cmd.For < 0:
		return nil, errors.New("--for is negative; give a time such as 30m")
	case len(cmd.Show) == 0:
		return nil, errors.New("--show is empty; name a column, such as serve_p90")
	case cmd.Orders != "":
		if demand.Logged, err = sweep.Logged(pastDamage(c, interruptible(ctx, events.SkimFile(cmd.Orders)))); err != nil {
			return nil, err
		}
	}
	return sweep.Sweep{File: cmd.Fleet, Axes: cmd.Set, Demand: demand, Seed: cmd.Seed, Runs: cmd.Runs, Jobs: int(cmd.Jobs)}.Prepare()
}

// runMeter counts runs in one line of a terminal, and anywhere else in a line for each tenth.
type runMeter struct {
	out   io.Writer
	runs  int
	began time.Time
}

func (m runMeter) show(ended int) {
	line := fmt.Sprintf("%d of %s", ended, count(m.runs, "run"))
	if ended > 0 && ended < m.runs {
		left := time.Since(m.began) / time.Duration(ended) * time.Duration(m.runs-ended)
		line += fmt.Sprintf(", about %v to go", left.Round(time.Second))
	}
	if isTerminal(m.out) {
		fmt.Fprint(m.out, "\r\x1b[K", line)
	} else if ended > 0 && 10*ended/m.runs > 10*(ended-1)/m.runs {
		fmt.Fprintln(m.out, line)
	}
}

func (m runMeter) erase() {
	if isTerminal(m.out) {
		fmt.Fprint(m.out, "\r\x1b[K")
	}
}
