package events

import "encoding/json"

// Exchange is a VDA 5050 message to or from a vehicle. Repeats, requests for a state, and states
// that tell only of progress are not logged. The fold takes no notice of it.
type Exchange struct {
	Topic   string          `json:"topic"` // The last part of it, such as order or state.
	Sent    bool            `json:"sent,omitempty"`
	Summary string          `json:"summary"`
	Message json.RawMessage `json:"message,omitempty"` // It is left out if longer than 32 KiB.
}

// Type implements [Payload].
func (Exchange) Type() Type { return "exchange" }

// Handling is the load or unload at one stop of an order, for a vehicle that does that itself.
type Handling struct {
	Order int  `json:"order"`
	Stop  int  `json:"stop"` // from 1
	Do    Task `json:"do"`
}
