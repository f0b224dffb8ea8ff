package dashboard

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

const (
	factsPerPage = 2000    // a seek applies no more than these
	mostBytes    = 2 << 30 // of memory, by estimate; the rest of a log is left unread
	factBytes    = 400
	longestGap   = 500 // milliseconds that a fact may lie after the last clock event
)

var (
	errNoFleet = errors.New("the log holds no configuration of a fleet; use a file that `hedge export` or `hedge sim --log` wrote")
	errTooLong = errors.New("the log is too long to show whole; export a part of it")
)

// Recording is a log, indexed so that any moment of it can be shown at once. It is safe for
// concurrent use, and can be served while it is still being read.
type Recording struct {
	describe Describe
	ready    chan struct{}

	mu         sync.RWMutex
	origin     int64 // where the whole log began, of which this may be a part
	begin, end int64
	reading    bool
	flaw       error // the first thing that was wrong with the log
	settings   []timed[*setting]
	pages      []page
	reels      map[string]reel
	glimpses   glimpses
	notes      []note
	marks      map[events.Type][]mark

	// Only Read uses these.
	ledger     *status.Ledger
	clock, now int64 // the times of the last clock event and the last fact
	dater      status.Dater
	bytes      int
}

type timed[T any] struct {
	time  int64
	value T
}

// page is a run of facts, and the ledger before them.
type page struct {
	time   int64
	before *status.Ledger
	facts  []status.Fact
}

// mark is a moment to jump to.
type mark struct {
	Time  int64  `json:"time"`
	Robot string `json:"robot,omitempty"`
}

// NewRecording returns a recording that has nothing to show until [Recording.Read] is called.
func NewRecording(describe Describe) *Recording {
	return &Recording{
		describe: describe, ready: make(chan struct{}), reading: true,
		reels: map[string]reel{}, glimpses: glimpses{}, marks: map[events.Type][]mark{}, ledger: status.NewLedger(),
	}
}

// Wait returns once [Recording.Read] has found something to show, or says why it never will.
func (r *Recording) Wait() error {
	<-r.ready
	r.mu.RLock()
	defer r.mu.RUnlock()
	if len(r.settings) == 0 {
		return r.flaw
	}
	return nil
}

// Read takes in a log; call it once. It gives up at a flaw that comes before the fleet's
// configuration. After that it keeps all that it can use, and returns the first flaw.
func (r *Recording) Read(ctx context.Context, log iter.Seq2[events.Event, error]) error {
	for e, err := range log {
		if !r.take(e, cmp.Or(err, ctx.Err())) || ctx.Err() != nil {
			break
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.reading = false; len(r.settings) == 0 {
		r.flaw = cmp.Or(r.flaw, errNoFleet)
		close(r.ready)
	}
	return r.flaw
}

// take adds an event or notes an error, and reports whether to read on.
func (r *Recording) take(e events.Event, err error) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err == nil && e.Permitted() {
		err = r.add(e)
	}
	if r.bytes > mostBytes {
		r.flaw = errTooLong
		return false
	}
	r.flaw = cmp.Or(r.flaw, err)
	return err == nil || len(r.settings) > 0
}

func (r *Recording) add(e events.Event) error {
	if len(r.settings) == 0 {
		at := e.Time.UnixMilli()
		r.begin, r.end, r.clock, r.now = at, at, at, at
		r.origin = at
	}
	switch d := e.Data.(type) {
	case events.Ticks:
		return r.addTicks(e.Source.Name, d.Ticks)
	case events.Snapshot:
		return r.restore(d)
	case events.Clock:
		r.clock = max(r.clock, e.Time.UnixMilli())
	}
	date := r.dater.Date(e)
	// Facts keep the log's order, whatever their writers' clocks said.
	r.now = max(r.now, min(e.Time.UnixMilli(), r.clock+longestGap))
	r.end = max(r.end, r.now)
	if n, ok := r.describe.note(e, r.now); ok {
		r.notes = append(r.notes, n)
	}
	switch e.Data.(type) {
	case events.Configured:
		return r.configure(e)
	case events.Clock, events.Claim, events.Sighted:
	default:
		r.addFact(status.Fact{Time: r.now, Date: date, ID: e.ID, Source: e.Source.Name, Data: e.Data})
	}
	return nil
}

func (r *Recording) configure(e events.Event) error {
	s, err := newSetting(e)
	if err != nil {
		return err
	}
	r.bytes += len(s.Config)
	if r.settings = append(r.settings, timed[*setting]{r.now, s}); len(r.settings) == 1 {
		r.turnPage()
		close(r.ready)
	}
	return nil
}

// restore begins from the snapshot at the head of a part of a log.
func (r *Recording) restore(s events.Snapshot) error {
	if len(r.settings) > 0 || s.After == 0 {
		return nil
	}
	if !s.Began.IsZero() {
		r.origin = min(r.origin, s.Began.UnixMilli())
	}
	var f fold.Fold
	if err := json.Unmarshal(s.Fold, &f); err != nil {
		return fmt.Errorf("the log begins with a snapshot that this build cannot read: %w", err)
	}
	opening := f.Status()
	r.ledger, r.dater.Clock = status.LedgerOf(opening, r.now), opening.Time
	return r.configure(f.Configured())
}

func (r *Recording) turnPage() {
	r.pages = append(r.pages, page{time: r.now, before: r.ledger.Clone()})
	r.bytes += factBytes * r.ledger.Len()
}

func (r *Recording) addFact(f status.Fact) {
	if len(r.pages) == 0 {
		return
	}
	if len(r.pages[len(r.pages)-1].facts) == factsPerPage {
		r.turnPage()
	}
	last := &r.pages[len(r.pages)-1]
	last.facts, r.bytes = append(last.facts, f), r.bytes+factBytes
	r.ledger.Apply(f)
	if robot, ok := marked(f.Data); ok {
		r.marks[f.Data.Type()] = append(r.marks[f.Data.Type()], mark{f.Time, robot})
	}
}

// marked reports whether a fact is one to jump to, and whose it is.
func marked(data events.Payload) (robot string, ok bool) {
	switch d := data.(type) {
	case events.Transition:
		return d.Robot, true
	case events.Alarm:
		return d.Robot, !d.Cleared
	case events.Breach:
		return d.Robot, !d.Over
	}
	return "", false
}

func (r *Recording) addTicks(robot string, ticks []events.Tick) error {
	if len(ticks) == 0 || len(r.settings) == 0 {
		return nil
	}
	c, err := newClip(ticks)
	if err != nil {
		return err
	}
	r.reels[robot], r.bytes = r.reels[robot].with(c), r.bytes+c.bytes()
	for _, tick := range ticks {
		r.bytes += r.glimpses.add(tick.Saw, r.settings[len(r.settings)-1].value.visitors)
	}
	return nil
}
