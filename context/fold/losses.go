package fold

import (
	"fmt"

	"github.com/hedgefleet/hedge/events"
)

// lossesKept is how many losses from the log have an alarm at once.
const lossesKept = 10

// lose stops the fleet, with an alarm that stands until an operator resumes it.
func (f *Fold) lose(loss events.Loss) {
	f.stop("", true)
	alarm := events.Alarm{Kind: events.AlarmLoss, Text: fmt.Sprintf("%.500s; check the orders and what was stopped, then resume the fleet", loss)}
	if len(f.state.Losses) < lossesKept {
		f.state.Losses = append(f.state.Losses, alarm)
		f.emit(alarm)
	}
}

// acceptLosses clears those alarms once the fleet goes on.
func (f *Fold) acceptLosses() {
	if !f.state.Stopped {
		for _, alarm := range f.state.Losses {
			alarm.Cleared = true
			f.emit(alarm)
		}
		f.state.Losses = nil
	}
}
