package replay

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

// Verdict is the outcome of a verification.
type Verdict struct {
	Facts     int `json:"facts"`
	Derived   int `json:"derived"`   // facts derived again and compared
	Ticks     int `json:"ticks"`     // decided again and compared
	Lost      int `json:"lost"`      // ticks that robots say they dropped while their links were down
	Unchecked int `json:"unchecked"` // facts and ticks that follow from what the log lacks, or from a difference

	// OtherBuilds made some of the log. That part was compared within [Tolerance], the rest exactly.
	OtherBuilds []events.Build `json:"otherBuilds,omitempty"`
	Differences []Difference   `json:"differences"`       // the first few
	Omitted     int            `json:"omitted,omitempty"` // how many more there are
}

// OK reports whether the log is whole and the replay agrees with it.
func (v Verdict) OK() bool { return len(v.Differences) == 0 }

// Difference is a place where the log is damaged, or is not what its own inputs lead to.
type Difference struct {
	Event    uuid.UUID       `json:"event,omitzero"` // like the three below, absent for damage
	Type     events.Type     `json:"type,omitempty"`
	Time     time.Time       `json:"time,omitzero"`
	Seconds  float64         `json:"seconds,omitempty"` // since the log began
	Problem  string          `json:"problem"`
	Logged   json.RawMessage `json:"logged,omitempty"`
	Replayed json.RawMessage `json:"replayed,omitempty"`
}

// String words a difference for people, with the first few values that differ.
func (d Difference) String() string {
	const mostShown = 4
	if d.Event == uuid.Nil {
		return d.Problem
	}
	text := fmt.Sprintf("at %.2f s, %s (%s event %s)", d.Seconds, d.Problem, d.Type, d.Event)
	if d.Logged == nil || d.Replayed == nil {
		return text + prefix("\n  logged ", brief(d.Logged)) + prefix("\n  replayed ", brief(d.Replayed))
	}
	changes := diff(d.Logged, d.Replayed, 0)
	for _, c := range changes[:min(len(changes), mostShown)] {
		text += fmt.Sprintf("\n  %s: logged %s, replayed %s", c.path, brief(c.logged), brief(c.replayed))
	}
	return text
}

func brief(text json.RawMessage) string {
	const longest = 200
	return fmt.Sprintf("%.*s", longest, []byte(text))
}
