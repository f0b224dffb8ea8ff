package tally

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/site"
)

// Report is the counts, in seconds and metres.
type Report struct {
	Began   time.Time                `json:"began"` // the log; other times count from here
	From    float64                  `json:"from"`
	Seconds float64                  `json:"seconds"`
	Orders  Orders                   `json:"orders"`
	Robots  []RobotAccount           `json:"robots"`
	Broken  []Broken                 `json:"broken"`
	Alarms  map[events.AlarmKind]int `json:"alarms"`
	Closest []Approach               `json:"closest"`
	Waits   []Wait                   `json:"waits"` // the longest first
	Damage  []string                 `json:"damage,omitempty"`

	// These are as last configured.
	Levels []Level      `json:"-"`
	Config fleet.Config `json:"-"`
}

// Orders sums up the orders that ended. Times are those of the ones that were done.
type Orders struct {
	Done       int        `json:"done"`
	Refused    int        `json:"refused"`
	Cancelled  int        `json:"cancelled"`
	Open       int        `json:"open"`
	PerHour    float64    `json:"per_hour"`
	Serve      Spread     `json:"serve"` // from being sent until done
	Deadlines  Deadlines  `json:"deadlines"`
	Parts      []Part     `json:"parts"`
	Slowest    []Order    `json:"slowest"`
	Throughput Throughput `json:"throughput"`
}

// Spread describes some durations. Its percentiles have three digits.
type Spread struct {
	Count int     `json:"count"`
	Mean  float64 `json:"mean"`
	P50   float64 `json:"p50"`
	P90   float64 `json:"p90"`
	P95   float64 `json:"p95"`
	P99   float64 `json:"p99"`
	Max   float64 `json:"max"`
}

// Deadlines counts orders that had one. Those that ended past it missed it, however they ended.
type Deadlines struct {
	Met     int `json:"met"`
	Missed  int `json:"missed"`
	Overdue int `json:"overdue"` // and still open
}

// Throughput is the orders done in each stretch of so many seconds.
type Throughput struct {
	Seconds float64 `json:"seconds"`
	Done    []int   `json:"done"`
}

// RobotAccount is what one robot did.
type RobotAccount struct {
	Name        string            `json:"name"`
	Done        int               `json:"done"`
	Use         float64           `json:"use"` // the share of its time in which it had an order
	Metres      float64           `json:"metres"`
	Seconds     map[Cause]float64 `json:"seconds"`
	Charges     int               `json:"charges"`
	LeastCharge int               `json:"least_charge,omitempty"` // percent
}

// Waiting is the seconds for which it was held up on its way.
func (r RobotAccount) Waiting() (seconds float64) {
	for _, cause := range Causes {
		if cause.Waiting() {
			seconds += r.Seconds[cause]
		}
	}
	return tidy(seconds)
}

// Broken is one rule's breaches.
type Broken struct {
	Robot      string  `json:"robot"`
	Rule       string  `json:"rule"`
	Assumption bool    `json:"assumption,omitempty"`
	Times      int     `json:"times"`
	Seconds    float64 `json:"seconds"`
}

// Wait is the time that robots were held up in one square of side [WaitCell].
type Wait struct {
	At      site.Point `json:"at"`
	Level   string     `json:"level,omitempty"`
	In      []string   `json:"in,omitempty"`
	Seconds float64    `json:"seconds"`
}

// Report gives the counts so far.
func (t *Tally) Report() Report {
	r := Report{
		Began: t.began, From: t.from.Seconds(), Seconds: t.counted.Seconds(), Orders: t.reportOrders(), Robots: t.Robots(),
		Broken: t.Broken(), Alarms: maps.Clone(t.alarms), Closest: append([]Approach{}, t.closest...),
		Waits: []Wait{}, Damage: slices.Clone(t.damage), Levels: t.levels, Config: t.config,
	}
	for c, d := range t.waits {
		r.Waits = append(r.Waits, Wait{c.centre(), c.level, t.level(c.level).Site.RegionsAt(c.centre()), d.Seconds()})
	}
	slices.SortFunc(r.Waits, func(a, b Wait) int {
		return cmp.Or(cmp.Compare(b.Seconds, a.Seconds), cmp.Compare(a.Level, b.Level), cmp.Compare(a.At.X, b.At.X), cmp.Compare(a.At.Y, b.At.Y))
	})
	return r
}

func (t *Tally) reportOrders() Orders {
	c, serve := &t.orders, &t.orders.serve
	c.done.reach(t.counted)
	o := Orders{
		Done: c.stages[events.Done], Refused: c.stages[events.Refused], Cancelled: c.stages[events.Cancelled],
		Serve: Spread{
			serve.n, share(serve.sum, float64(serve.n)),
			serve.percentile(50), serve.percentile(90), serve.percentile(95), serve.percentile(99), serve.most,
		},
		Deadlines: Deadlines{Met: c.met, Missed: c.missed}, Parts: partsOf(c.spent), Slowest: append([]Order{}, c.slowest...),
		Throughput: Throughput{c.done.stretch().Seconds(), slices.Clone(c.done.counts)},
	}
	o.PerHour = share(float64(o.Done), t.counted.Hours())
	if o.Open, o.Deadlines.Overdue = t.leftOpen, t.leftOverdue; !t.over {
		o.Open, o.Deadlines.Overdue = t.backlog()
	}
	return o
}

// backlog counts the orders that are open, and those of them that are late.
func (t *Tally) backlog() (open, overdue int) {
	for _, o := range t.open {
		if deadline := o.Asked.Deadline; deadline > 0 && (t.now-o.sent).Seconds() > deadline {
			overdue++
		}
	}
	return len(t.open), overdue
}

// Robots gives the account of each robot that the fleet has had, by name.
func (t *Tally) Robots() []RobotAccount {
	accounts := []RobotAccount{}
	for _, name := range slices.Sorted(maps.Keys(t.robots)) {
		r := t.robots[name]
		a := RobotAccount{Name: name, Done: r.done, Metres: tidy(r.metres), Seconds: map[Cause]float64{}, Charges: r.charges, LeastCharge: r.leastCharge}
		var total time.Duration
		for cause, d := range r.spent {
			if total += d; d > 0 {
				a.Seconds[cause] = d.Seconds()
			}
		}
		a.Use = share(r.busy.Seconds(), total.Seconds())
		accounts = append(accounts, a)
	}
	return accounts
}

// Broken lists the rules that were broken, the longest first.
func (t *Tally) Broken() []Broken {
	broken := []Broken{}
	for key, r := range t.rules {
		if lasted := r.total(t.counted); r.times > 0 || lasted > 0 {
			broken = append(broken, Broken{key.robot, key.rule, key.assumption, r.times, lasted.Seconds()})
		}
	}
	slices.SortFunc(broken, func(a, b Broken) int {
		return cmp.Or(cmp.Compare(b.Seconds, a.Seconds), cmp.Compare(a.Robot, b.Robot), cmp.Compare(a.Rule, b.Rule))
	})
	return broken
}

func share(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return tidy(part / whole)
}
