package sweep

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/table"
	"github.com/hedgefleet/hedge/internal/tally"
)

// A measure is a number about a run; NaN if the run does not have it.
type measure struct {
	name, label string
	of          func(*Run) float64
}

var measures = []measure{
	{"seconds", "length of the run, s", func(r *Run) float64 { return r.Result.Seconds }},
	{"orders", "orders", func(r *Run) float64 { return float64(len(r.Result.Orders)) }},
	{"done", "orders done", func(r *Run) float64 { return float64(r.done()) }},
	{"unserved", "orders not served", func(r *Run) float64 { return float64(len(r.Result.Orders) - r.done()) }},
	{"per_hour", "orders done an hour", func(r *Run) float64 { return r.Report.Orders.PerHour }},
	{"serve_mean", "mean time to serve, s", func(r *Run) float64 { return r.ifServed(r.Report.Orders.Serve.Mean) }},
	{"serve_p50", "median time to serve, s", func(r *Run) float64 { return r.ifServed(r.Report.Orders.Serve.P50) }},
	{"serve_p90", "time to serve 90%, s", func(r *Run) float64 { return r.ifServed(r.Report.Orders.Serve.P90) }},
	{"serve_max", "longest time to serve, s", func(r *Run) float64 { return r.ifServed(r.Report.Orders.Serve.Max) }},
	{"late", "deadlines missed", func(r *Run) float64 { d := r.Report.Orders.Deadlines; return float64(d.Missed + d.Overdue) }},
	{"queue", "mean time in the queue, s", func(r *Run) float64 { return r.perOrder(func(c tally.Cause) bool { return c == tally.Queue }) }},
	{"waiting", "mean time held up on the way, s", func(r *Run) float64 { return r.perOrder(tally.Cause.Waiting) }},
	{"use", "share of robots' time in use", func(r *Run) float64 {
		return r.ofRobots(func(a tally.RobotAccount) float64 { return a.Use }) / float64(len(r.Report.Robots))
	}},
	{"metres", "distance driven, m", func(r *Run) float64 { return r.ofRobots(func(a tally.RobotAccount) float64 { return a.Metres }) }},
	{"broken", "rules broken", (*Run).broken},
	{"collisions", "collisions", func(r *Run) float64 { return float64(len(r.Result.Collisions)) }},
	{"closest", "closest approach, m", func(r *Run) float64 {
		if r.Result.Closest == nil {
			return math.NaN()
		}
		return r.Result.Closest.Gap
	}},
	{"alarms", "alarms", func(r *Run) float64 { return float64(len(r.Result.Alarms)) }},
}

func (r *Run) done() (n int) {
	for _, o := range r.Result.Orders {
		if o.Stage == events.Done {
			n++
		}
	}
	return n
}

func (r *Run) ifServed(seconds float64) float64 {
	if r.Report.Orders.Serve.Count == 0 {
		return math.NaN()
	}
	return seconds
}

func (r *Run) perOrder(counts func(tally.Cause) bool) (seconds float64) {
	for _, part := range r.Report.Orders.Parts {
		if counts(part.Cause) {
			seconds += part.Seconds
		}
	}
	return seconds / float64(r.Report.Orders.Serve.Count)
}

func (r *Run) ofRobots(of func(tally.RobotAccount) float64) (sum float64) {
	for _, a := range r.Report.Robots {
		sum += of(a)
	}
	return sum
}

// broken counts guarantees as the simulator judges them, by where everyone truly was.
func (r *Run) broken() float64 {
	rules := map[[2]string]bool{}
	for _, b := range r.Result.Broken {
		if !b.Assumption {
			rules[[2]string{b.Robot, b.Rule}] = true
		}
	}
	return float64(len(rules))
}

// Results gathers a plan's runs.
type Results struct {
	plan   *Plan
	shown  []int // of measures
	table  *table.Writer
	groups []group
}

// A group is the runs of one variant that finished.
type group struct {
	values  []string
	samples [][]float64 // by shown measure, sorted, without NaN
}

// NewResults makes results that sum up and plot the measures of those names.
func NewResults(p *Plan, shown []string) (*Results, error) {
	r := &Results{plan: p}
	for _, name := range shown {
		i := slices.Index(measureNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("--show: there is no column %q; %s", name, input.Suggest(name, measureNames()))
		}
		r.shown = append(r.shown, i)
	}
	return r, nil
}

func measureNames() (names []string) {
	for _, m := range measures {
		names = append(names, m.name)
	}
	return names
}

func (r *Results) keys() (keys []string) {
	for _, axis := range r.plan.Axes {
		keys = append(keys, axis.Key)
	}
	return keys
}

// Tabulate has each run that is added written to out as a row of CSV.
func (r *Results) Tabulate(out io.Writer) {
	r.table = table.NewWriter(out, slices.Concat(r.keys(), []string{"seed"}, measureNames(), []string{"error"})...)
}

// Add takes the next run. Its row is written at once, so that a sweep that is cut short loses none.
func (r *Results) Add(run Run) error {
	numbers, failure := slices.Repeat([]float64{math.NaN()}, len(measures)), ""
	if run.Err != nil {
		failure = run.Err.Error()
	}
	for i := 0; i < len(measures) && run.Err == nil; i++ {
		numbers[i] = math.Round(measures[i].of(&run)*1000) / 1000
	}
	if n := len(r.groups); n == 0 || !slices.Equal(r.groups[n-1].values, run.Values) {
		r.groups = append(r.groups, group{run.Values, make([][]float64, len(r.shown))})
	}
	samples := r.groups[len(r.groups)-1].samples
	for i, m := range r.shown {
		if at, _ := slices.BinarySearch(samples[i], numbers[m]); !math.IsNaN(numbers[m]) {
			samples[i] = slices.Insert(samples[i], at, numbers[m])
		}
	}
	if r.table == nil {
		return nil
	}
	var row []table.Cell
	for _, value := range run.Values {
		row = append(row, table.Text(value))
	}
	row = append(row, table.Text(fmt.Sprint(run.Seed)))
	for _, n := range numbers {
		row = append(row, table.Number(n))
	}
	r.table.Row(append(row, table.Text(failure))...)
	return r.table.Flush()
}

func mean(samples []float64) (sum float64) {
	for _, v := range samples {
		sum += v
	}
	return sum / float64(len(samples))
}

// String gives each variant a line, with the mean of each measure and, where runs differ, its range.
func (r *Results) String() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	header := r.keys()
	for _, m := range r.shown {
		header = append(header, measures[m].name)
	}
	fmt.Fprintln(w, strings.Join(header, "\t"))
	for _, g := range r.groups {
		row := slices.Clone(g.values)
		for _, s := range g.samples {
			row = append(row, spread(s))
		}
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush() // A builder cannot fail.
	return text.String()
}

func spread(sorted []float64) string {
	short := func(v float64) string {
		if math.Abs(v) >= 100 {
			return fmt.Sprintf("%.0f", v)
		}
		return fmt.Sprintf("%.3g", math.Round(v*100)/100)
	}
	switch last := len(sorted) - 1; {
	case last < 0:
		return "-"
	case sorted[0] == sorted[last]:
		return short(sorted[0])
	default:
		return fmt.Sprintf("%s (%s to %s)", short(mean(sorted)), short(sorted[0]), short(sorted[last]))
	}
}
