package ros

import (
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

const (
	plainMotion = 0.04 // m/s of the faster wheel
	deafAfter   = 2 * time.Second
	deafHold    = 5 * time.Second
)

// deafness finds commands that go nowhere, which rosbridge does not report.
type deafness struct {
	since   time.Time // of commands that should move the robot and do not
	foundAt time.Time
}

func (w *deafness) watch(body fleet.Body, sent, moving events.Command, now time.Time) (found bool) {
	switch {
	case fasterWheel(body, sent) < plainMotion || fasterWheel(body, moving) > plainMotion/4:
		w.since = time.Time{}
	case w.since.IsZero():
		w.since = now
	case now.Sub(w.since) > deafAfter:
		*w = deafness{foundAt: now}
		return true
	}
	return false
}

func (w *deafness) deaf(now time.Time) bool { return now.Sub(w.foundAt) < deafHold }
