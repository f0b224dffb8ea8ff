package tally

import (
	"errors"
	"fmt"
	"time"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/replay"
)

// A longer time between clock events means that no context service was active.
const longestBeat = 1500 * time.Millisecond

const mostDamageNoted = 20

// Options says what to count. The zero value counts everything.
type Options struct {
	// Range limits the counts to a stretch. An order belongs where it ends, with all its time.
	replay.Range
	// Follow is the number of an order whose every change of cause is kept, for [Tally.Story].
	Follow int
	// Ended, if set, is called with each order that ends within the range.
	Ended func(Order)
}

// Tally holds the counts. Use it from one goroutine at a time.
type Tally struct {
	options Options
	ledger  *status.Ledger
	config  fleet.Config
	levels  []Level            // lowest first
	radii   map[string]float64 // of robots and visitors

	began, clock time.Time     // of the log, and of its last clock event
	now          time.Duration // since it began; unlike the clock, it never goes back
	counted      time.Duration // of that, within the range
	from         time.Duration // when the range began
	seq          uint64
	damage       []string

	over                  bool // The range has ended, and left so many orders open and overdue.
	leftOpen, leftOverdue int

	robots  map[string]*robot
	open    map[int]*order
	story   *order
	orders  orderCounts
	waits   map[cell]time.Duration
	rules   map[ruleKey]*rule
	alarms  map[events.AlarmKind]int
	closest approaches
}

// New returns a tally of nothing.
func New(options Options) *Tally {
	return &Tally{
		options: options, ledger: status.NewLedger(), radii: map[string]float64{},
		robots: map[string]*robot{}, open: map[int]*order{}, orders: newOrderCounts(),
		waits: map[cell]time.Duration{}, rules: map[ruleKey]*rule{}, alarms: map[events.AlarmKind]int{},
	}
}

// Read counts a whole log. It reads on past damage, which the report lists.
func Read(log replay.Log, options Options) (*Tally, error) {
	t := New(options)
	for e, err := range log {
		if err == nil {
			err = t.Add(e)
		}
		if errors.Is(err, events.ErrDamaged) {
			t.noteDamage(err.Error())
		} else if err != nil {
			return nil, err
		}
		if t.options.To != nil && t.clock.After(t.moment(t.options.To).Add(lateTicks)) {
			break
		}
	}
	if t.levels == nil {
		return nil, errors.New("the log holds no fleet; use a file that `hedge export` or `hedge sim --log` wrote")
	}
	return t, nil
}

func (t *Tally) noteDamage(text string) {
	if len(t.damage) < mostDamageNoted {
		t.damage = append(t.damage, text)
	}
}

// Add counts the next event, which need not have been decoded.
func (t *Tally) Add(e events.Event) error {
	first := t.began.IsZero()
	if first {
		t.began = e.Time
	}
	switch e.Data.Type() {
	case events.Ticks{}.Type():
		return t.addTicks(e)
	case events.Snapshot{}.Type():
		if first {
			return t.addSnapshot(e)
		}
	}
	if e.Seq != t.seq+1 {
		t.noteDamage(fmt.Sprintf("the log has a hole at %.2f s, where fact %d follows number %d", t.now.Seconds(), e.Seq, t.seq))
	}
	if t.seq = e.Seq; !e.Permitted() || e.Data.Type() == (events.Claim{}).Type() {
		return nil
	}
	e, err := e.Decoded()
	if err != nil {
		return err
	}
	return t.addFact(e)
}

func (t *Tally) addFact(e events.Event) error {
	t.ledger.Apply(status.Fact{Time: t.clock.UnixMilli(), ID: e.ID, Source: e.Source.Name, Data: e.Data})
	switch data := e.Data.(type) {
	case events.Configured:
		// The service passes over a configuration that it cannot use.
		if config, err := fleet.Decode(data.Fleet); err == nil {
			t.configure(config)
		}
	case events.Clock:
		t.advance(e.Time)
	case events.Progress:
		t.addProgress(data)
	case events.Report:
		if r := t.robots[e.Source.Name]; r != nil {
			r.addReport(data, t.now, t.counting())
		}
	case events.Breach:
		t.addBreach(data)
	case events.Alarm:
		if !data.Cleared && !data.Acknowledged && t.counting() {
			t.alarms[data.Kind]++
		}
	}
	return nil
}

func (t *Tally) addSnapshot(e events.Event) (err error) {
	if e, err = e.Decoded(); err != nil {
		return err
	}
	snapshot, _ := e.Data.(events.Snapshot)
	if !snapshot.Began.IsZero() {
		t.began = snapshot.Began
	}
	if snapshot.After == 0 {
		return nil
	}
	config, opening, err := Opening(snapshot)
	if err == nil {
		t.Resume(config, opening)
		t.seq = snapshot.After
	}
	return err
}

// Opening returns the fleet as the snapshot at the head of a log has it.
func Opening(snapshot events.Snapshot) (config fleet.Config, s events.Status, err error) {
	const unreadable = "the snapshot that opens the log cannot be read"
	defer func() { // The fold trusts its snapshots, but a file may hold anything.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %v", unreadable, cause)
		}
	}()
	var f fold.Fold
	if err := f.UnmarshalJSON(snapshot.Fold); err != nil {
		return config, s, fmt.Errorf("%s: %w", unreadable, err)
	}
	return f.Floor().Config, f.Status(), nil
}

// Resume goes on from a fleet's status, in place of the facts that led to it.
// The orders that are open in it are counted when they end, but not their times.
func (t *Tally) Resume(config fleet.Config, s events.Status) {
	t.ledger, t.seq, t.clock = status.LedgerOf(s, s.Time.UnixMilli()), s.Seq, time.Time{}
	t.configure(config)
	clear(t.open)
	for _, r := range t.robots {
		r.order, r.heard = nil, false
	}
	for _, o := range s.Orders {
		if !o.Stage.Final() {
			t.addProgress(o.Progress)
			t.open[o.Order].Partial = true
		}
	}
	t.resumeBreaches(s.Broken)
}

func (t *Tally) configure(config fleet.Config) {
	levels, err := LevelsOf(config)
	if err != nil {
		return
	}
	t.config, t.levels = config, levels
	for _, v := range config.Visitors {
		t.radii[v.Name] = v.Radius
	}
	for _, given := range config.Robots {
		if t.robots[given.Name] == nil {
			t.robots[given.Name] = newRobot(given.Name)
		}
		r := t.robots[given.Name]
		r.body = config.Body(given.Model)
		t.radii[r.name] = r.body.Radius
	}
}

// advance gives the time since the last clock event to what each robot is doing.
func (t *Tally) advance(clock time.Time) {
	passed := max(clock.Sub(t.clock), 0)
	if t.clock.IsZero() {
		passed = 0
		t.skipTo(clock.Sub(t.began))
	}
	if to := t.options.To; to != nil && !t.over && clock.After(t.moment(to)) {
		t.over = true
		t.leftOpen, t.leftOverdue = t.backlog()
	}
	t.clock, t.now = clock, t.now+passed
	counting, outage := t.counting(), passed > longestBeat
	if from := t.options.From; counting && from != nil {
		passed = min(passed, clock.Sub(t.moment(from)))
	}
	if counting {
		if t.counted == 0 {
			t.from = t.now - passed
		}
		t.counted += passed
	}
	for _, given := range t.config.Robots {
		r := t.robots[given.Name]
		s := t.ledger.Robot(r.name, r.serving())
		why := reason{Cause: Outage}
		if !outage {
			why = t.explain(r, s)
		}
		if r.order != nil {
			r.order.spend(why, t.now)
		}
		if counting {
			r.spend(why, passed)
			t.addWait(why, s, passed)
		}
	}
}

// skipTo moves on to the first clock event of a log that begins in the middle.
func (t *Tally) skipTo(now time.Duration) {
	t.now = max(t.now, now)
	for _, o := range t.open {
		o.sent, o.since = t.now, t.now
	}
}

func (t *Tally) moment(m *replay.Moment) time.Time {
	if m.At.IsZero() {
		return t.began.Add(m.Since)
	}
	return m.At
}

func (t *Tally) within(at time.Time) bool {
	from, to := t.options.From, t.options.To
	return (from == nil || !at.Before(t.moment(from))) && (to == nil || !at.After(t.moment(to)))
}

func (t *Tally) counting() bool {
	if t.clock.IsZero() {
		return t.within(t.began)
	}
	return t.within(t.clock)
}
