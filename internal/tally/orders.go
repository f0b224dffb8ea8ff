package tally

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
)

const (
	mostSlowest = 10
	mostSpans   = 10_000 // of a story; the last then takes all that follows
)

// Order is one order's account. Times are seconds since the log began.
type Order struct {
	events.OrderStatus
	Sent    float64 `json:"sent"`
	Seconds float64 `json:"seconds"` // from then until it ended, or so far
	Parts   []Part  `json:"parts"`   // of Seconds, the longest first
	// Partial says that the order is older than the log, so that its times count only from the log's start.
	Partial bool `json:"partial,omitempty"`
}

// Late reports whether the order had a deadline, and has taken longer.
func (o Order) Late() bool { return o.Asked.Deadline > 0 && o.Seconds > o.Asked.Deadline }

// Spent adds up the parts of one cause.
func (o Order) Spent(cause Cause) (seconds float64) {
	for _, part := range o.Parts {
		if part.Cause == cause {
			seconds += part.Seconds
		}
	}
	return tidy(seconds)
}

// Part is all the time that went on one cause.
type Part struct {
	reason
	Seconds float64 `json:"seconds"`
}

// Span is an unbroken stretch of an order's time.
type Span struct {
	Part
	From   float64 `json:"from"`
	Robot  string  `json:"robot,omitempty"`
	Region string  `json:"region,omitempty"` // of the stop that it was about
}

// Story is an order with its time in sequence.
type Story struct {
	Order
	Spans []Span `json:"spans"`
}

type order struct {
	Order
	sent, since time.Duration // since is when time was last given to it
	spent       map[reason]time.Duration
	followed    bool
	spans       []Span
}

// spend gives the time up to now to one reason.
func (o *order) spend(why reason, now time.Duration) {
	passed := now - o.since
	if passed == 0 {
		return
	}
	o.spent[why] += passed
	if o.followed {
		o.extendStory(Span{Part{why, passed.Seconds()}, o.since.Seconds(), o.Robot, o.Region})
	}
	o.since = now
}

func (o *order) extendStory(next Span) {
	if n := len(o.spans); n > 0 {
		if last := &o.spans[n-1]; n == mostSpans || last.reason == next.reason && last.Robot == next.Robot && last.Region == next.Region {
			last.Seconds = tidy(last.Seconds + next.Seconds)
			return
		}
	}
	o.spans = append(o.spans, next)
}

// account brings a queued order's time up to date, which clock events do not: there may be thousands.
func (o *order) account(now time.Duration) Order {
	if !o.Stage.Final() {
		o.spend(reason{Cause: Queue}, now)
	}
	o.Sent, o.Seconds, o.Parts = o.sent.Seconds(), (o.since - o.sent).Seconds(), partsOf(o.spent)
	return o.Order
}

func partsOf(spent map[reason]time.Duration) []Part {
	parts := []Part{}
	for why, d := range spent {
		parts = append(parts, Part{why, d.Seconds()})
	}
	slices.SortFunc(parts, func(a, b Part) int {
		return cmp.Or(cmp.Compare(b.Seconds, a.Seconds), cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.For, b.For))
	})
	return parts
}

func (t *Tally) addProgress(p events.Progress) {
	o := t.open[p.Order]
	if o == nil {
		o = &order{sent: t.now, since: t.now, spent: map[reason]time.Duration{}, followed: p.Order == t.options.Follow}
		o.Partial = p.Stage != events.Queued && p.Stage != events.Refused
		if t.open[p.Order] = o; o.followed {
			t.story = o
		}
	}
	o.spend(reason{Cause: Queue}, t.now)
	if r := t.robots[o.Robot]; r != nil && r.order == o {
		r.order = nil
	}
	o.OrderStatus = t.ledger.Order(p.Order)
	if r := t.robots[p.Robot]; r != nil && p.Stage != events.Queued && !p.Stage.Final() {
		r.order = o
	}
	if p.Stage.Final() {
		delete(t.open, p.Order)
		t.end(o)
	}
}

func (t *Tally) end(o *order) {
	if !t.counting() {
		return
	}
	account := o.account(t.now)
	t.orders.add(account, o.spent, t.counted)
	if r := t.robots[o.Robot]; r != nil && o.Stage == events.Done {
		r.done++
	}
	if t.options.Ended != nil {
		t.options.Ended(account)
	}
}

// Open lists the orders that have not ended, by number.
func (t *Tally) Open() []Order {
	var open []Order
	for _, number := range slices.Sorted(maps.Keys(t.open)) {
		open = append(open, t.open[number].account(t.now))
	}
	return open
}

// Story returns the order that [Options.Follow] names, if the log has it.
func (t *Tally) Story() (Story, bool) {
	if t.story == nil {
		return Story{}, false
	}
	account := t.story.account(t.now)
	return Story{account, append([]Span{}, t.story.spans...)}, true
}

// orderCounts sums up the orders that have ended.
type orderCounts struct {
	stages      map[events.Stage]int
	met, missed int
	serve       durations
	spent       map[reason]time.Duration
	done        series
	slowest     []Order
}

func newOrderCounts() orderCounts {
	return orderCounts{stages: map[events.Stage]int{}, serve: durations{counts: map[float64]int{}}, spent: map[reason]time.Duration{}}
}

func (c *orderCounts) add(o Order, spent map[reason]time.Duration, at time.Duration) {
	c.stages[o.Stage]++
	done := o.Stage == events.Done
	if done {
		c.done.add(at)
	}
	if o.Late() {
		c.missed++
	} else if o.Asked.Deadline > 0 && done && !o.Partial {
		c.met++
	}
	if !done || o.Partial {
		return
	}
	c.serve.add(o.Seconds)
	for why, d := range spent {
		c.spent[why] += d
	}
	c.slowest = append(c.slowest, o)
	slices.SortStableFunc(c.slowest, func(a, b Order) int { return cmp.Compare(b.Seconds, a.Seconds) })
	c.slowest = c.slowest[:min(len(c.slowest), mostSlowest)]
}
