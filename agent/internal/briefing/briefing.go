// Package briefing keeps the last word that a robot has had from the context service.
package briefing

import (
	"bytes"
	"encoding/json"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Latest is the newest brief. The zero value has none.
type Latest struct {
	events.Brief
	text    []byte
	seq     uint64
	heardAt time.Time
}

// Hear takes in a message, and reports whether it is believed and whether it differs from the last.
//
// A service that hung and was replaced can wake to send one round of stale briefs. But after a
// silence an earlier place in the log is believed: the log was restored from a copy.
func (l *Latest) Hear(msg *nats.Msg, now time.Time) (believed, changed bool) {
	seq, _ := strconv.ParseUint(msg.Header.Get(broker.SeqHeader), 10, 64)
	if seq < l.seq && !l.Silent(now) {
		return false, false
	}
	if changed = !bytes.Equal(msg.Data, l.text); changed {
		var brief events.Brief
		if json.Unmarshal(msg.Data, &brief) != nil {
			return false, false
		}
		l.Brief, l.text = brief, msg.Data
	}
	l.seq, l.heardAt = seq, now
	return true, changed
}

// Silent reports whether no brief has been believed for some seconds.
func (l *Latest) Silent(now time.Time) bool { return now.Sub(l.heardAt) >= 3*time.Second }
