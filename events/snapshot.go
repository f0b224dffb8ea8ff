package events

import (
	"encoding/json"
	"time"
)

// Snapshot is the context fold's state after a fact. It stands in for the facts up to
// that one, at the head of a log that does not begin at the beginning.
type Snapshot struct {
	After uint64          `json:"after"` // the sequence number of that fact; zero if only ticks are left out
	Build Build           `json:"build"`
	Fold  json.RawMessage `json:"fold,omitempty"` // absent if After is zero

	// Only in a log file.
	TicksAfter uint64    `json:"ticksAfter,omitempty"` // the sequence number of the last Ticks that is left out
	Began      time.Time `json:"began,omitzero"`       // the time of the whole log's first event, if known
}

// Type implements [Payload].
func (Snapshot) Type() Type { return "snapshot" }
