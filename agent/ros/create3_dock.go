package ros

import (
	"context"
	"errors"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/rosbridge"
)

const (
	// settle is how long a wish must differ from the facts before the robot acts on it. It
	// lets the fleet hear that somebody has put the robot on its dock, or taken it off.
	settle        = 2 * time.Second
	longestAction = 90 * time.Second
	retryAction   = 10 * time.Second
)

type dockStatus struct {
	Docked *bool `json:"is_docked"`
}

func (r *readings) hearDock(msg dockStatus, now time.Time) {
	if msg.Docked != nil {
		r.docked, r.wasDocked = *msg.Docked, r.wasDocked || *msg.Docked
		r.note(dockTopic, now)
	}
}

// manoeuvre is one of a Create 3's own actions, during which it ignores commands.
type manoeuvre struct{ action, kind, doing string }

var (
	docking   = manoeuvre{"dock", "irobot_create_msgs/action/Dock", "docking"}
	undocking = manoeuvre{"undock", "irobot_create_msgs/action/Undock", "undocking"}
)

// berth decides when to dock and undock. It reads no clock.
type berth struct {
	wanted   bool
	wishedAt time.Time
	differs  time.Time // since when the robot has not been where it is wanted
	doing    string
	failed   string
	failedAt time.Time
}

func (b *berth) wish(wanted bool, now time.Time) { b.wanted, b.wishedAt = wanted, now }

// stands reports whether the node still speaks. One late tick does not undo a manoeuvre.
func (b *berth) stands(now time.Time) bool { return now.Sub(b.wishedAt) <= time.Second }

// begin returns the manoeuvre to start now, if there is one.
func (b *berth) begin(docked, able bool, now time.Time) (m manoeuvre, due bool) {
	if !able || !b.stands(now) || b.wanted == docked {
		b.differs = time.Time{}
		return m, false
	}
	if b.differs.IsZero() {
		b.differs = now
	}
	if now.Sub(b.differs) < settle || now.Sub(b.failedAt) < retryAction {
		return m, false
	}
	if m = undocking; b.wanted {
		m = docking
	}
	b.doing, b.differs = m.doing, time.Time{}
	return m, true
}

// continues reports whether a manoeuvre is still wanted.
func (b *berth) continues(m manoeuvre, now time.Time) bool {
	return b.stands(now) && b.wanted == (m == docking)
}

func (b *berth) end(m manoeuvre, failed bool, now time.Time) {
	if b.doing = ""; failed {
		b.failed, b.failedAt = m.doing+" failed; it will try again", now
	}
}

// fault tells of a failed manoeuvre while it waits to be tried again.
func (b *berth) fault(docked bool, now time.Time) string {
	if b.wanted != docked && now.Sub(b.failedAt) < retryAction {
		return b.failed
	}
	return ""
}

// moor docks and undocks as the node wishes, until the context ends.
func (d *Driver) moor(ctx context.Context) {
	ticker := time.NewTicker(events.Period)
	defer ticker.Stop()
	for ; ctx.Err() == nil; <-ticker.C {
		var m manoeuvre
		var due bool
		d.locked(func() {
			now := time.Now()
			m, due = d.berth.begin(d.readings.docked, d.listening && d.readings.layout.create3 && d.mismatch() == "" && d.readings.baseFault(now) == "", now)
		})
		if due {
			d.perform(ctx, m, ticker.C)
		}
	}
}

// perform runs a manoeuvre, and cancels it if it is no longer wanted or cannot be watched.
// Hazards do not cancel it: the base is steering, and touches its dock on purpose.
func (d *Driver) perform(ctx context.Context, m manoeuvre, ticks <-chan time.Time) {
	d.config.Log.Info(m.doing)
	ctx, cancel := context.WithTimeout(ctx, longestAction)
	defer cancel()
	result := make(chan error, 1)
	go func() { result <- rosbridge.Act(ctx, d.config.URL, d.config.name(m.action), m.kind) }()
	for {
		select {
		case <-ticks:
			d.locked(func() {
				if !d.listening || d.readings.braked || !d.berth.continues(m, time.Now()) {
					cancel()
				}
			})
		case err := <-result:
			failed := err != nil && !errors.Is(err, context.Canceled)
			if failed {
				d.config.Log.Warn(m.doing+" failed", "error", err)
			}
			d.locked(func() { d.berth.end(m, failed, time.Now()) })
			return
		}
	}
}
