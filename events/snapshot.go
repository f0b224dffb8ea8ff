package events

import "encoding/json"

// Snapshot is the context fold's state after a fact. It stands in for the facts up to
// that one, at the head of a log that does not begin at the beginning.
type Snapshot struct {
	After uint64          `json:"after"` // the sequence number of that fact
	Build Build           `json:"build"`
	Fold  json.RawMessage `json:"fold"`
}

// Type implements [Payload].
func (Snapshot) Type() Type { return "snapshot" }
