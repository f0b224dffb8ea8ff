package events

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/google/uuid"
)

// Version is the schema version of the events that this build writes.
const Version = 1

// Event is one entry of the log.
type Event struct {
	ID      uuid.UUID
	Version int
	Time    time.Time // by the source's clock; only Seq orders events
	Source  Source
	Cause   uuid.UUID // the event that this one was derived from, if any
	Seq     uint64    // its place in its stream, from 1; zero until stored
	Data    Payload
}

// Type names a kind of event. It is one token of a subject.
type Type string

// Payload is what an event says: one of this package's fact types, [Ticks], or
// [Unknown]. Payloads are values, not pointers.
type Payload interface {
	Type() Type
}

// Unknown keeps a payload that this build cannot read, so that it can be
// copied unchanged.
type Unknown struct {
	Name Type
	JSON json.RawMessage
}

// Type implements [Payload].
func (u Unknown) Type() Type { return u.Name }

// MarshalJSON returns the payload as it was read.
func (u Unknown) MarshalJSON() ([]byte, error) { return u.JSON.MarshalJSON() }

// New makes an event that comes from outside the fold, with a fresh id.
func New(source Source, at time.Time, data Payload) Event {
	return Event{ID: uuid.Must(uuid.NewV7()), Version: Version, Time: at.UTC(), Source: source, Data: data}
}

// Derive makes the index'th consequence of e. Deriving it again gives the same
// id, which lets a restarted service repeat itself without harm.
func (e Event) Derive(index int, at time.Time, data Payload) Event {
	id := uuid.NewSHA1(e.ID, strconv.AppendInt(nil, int64(index), 10))
	return Event{ID: id, Version: Version, Time: at.UTC(), Source: Service, Cause: e.ID, Data: data}
}

// Derived reports whether the context service's fold made e.
func (e Event) Derived() bool { return e.Source.Role == RoleContext && e.Cause != uuid.Nil }

// envelope is an event's JSON form.
type envelope[D any] struct {
	Seq     uint64    `json:"seq,omitempty"`
	ID      uuid.UUID `json:"id"`
	Type    Type      `json:"type"`
	Version int       `json:"version"`
	Time    time.Time `json:"time"`
	Source  Source    `json:"source,omitzero"`
	Cause   uuid.UUID `json:"cause,omitzero"`
	Data    D         `json:"data"`
}

// MarshalJSON implements [json.Marshaler].
func (e Event) MarshalJSON() ([]byte, error) {
	if e.Data == nil {
		return nil, errors.New("an event has no data")
	}
	return json.Marshal(envelope[Payload]{e.Seq, e.ID, e.Data.Type(), e.Version, e.Time, e.Source, e.Cause, e.Data})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (e *Event) UnmarshalJSON(data []byte) error {
	var raw envelope[json.RawMessage]
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	if raw.ID == uuid.Nil || raw.Type == "" {
		return errors.New("an event needs an id and a type")
	}
	payload, err := decodePayload(raw.Type, raw.Data)
	if err != nil {
		return fmt.Errorf("%s event: %w", raw.Type, err)
	}
	*e = Event{raw.ID, raw.Version, raw.Time, raw.Source, raw.Cause, raw.Seq, payload}
	return nil
}
