package events

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/google/uuid"
)

// MostTicksSize bounds the JSON of one [Ticks], whose short elements unpack to large structs.
const MostTicksSize = 2 << 20

// Types lists the types of event that this build knows, sorted.
func Types() []Type { return slices.Sorted(maps.Keys(kinds)) }

// Peek reads an event's JSON, all but its data: that stays an [Unknown], which may share
// memory with text and is not checked until [Event.Decoded]. Most of a log's bytes are
// ticks, which most readers can pass over.
func Peek(text []byte) (Event, error) {
	var raw envelope[json.RawMessage]
	if head, data, found := bytes.Cut(text, []byte(`,"data":`)); found && bytes.HasSuffix(data, []byte("}")) {
		// hedge writes the data last. If the fields before it are not all there, someone else wrote this.
		err := json.Unmarshal(append(slices.Clip(head), '}'), &raw)
		if err == nil && raw.ID != uuid.Nil && raw.Type != "" && raw.Source.Role != "" && !raw.Time.IsZero() {
			raw.Data = data[:len(data)-1]
			return undecoded(raw), nil
		}
		raw = envelope[json.RawMessage]{}
	}
	if err := json.Unmarshal(text, &raw); err != nil {
		return Event{}, err
	}
	if raw.ID == uuid.Nil || raw.Type == "" {
		return Event{}, errors.New("it has no id or no type")
	}
	return undecoded(raw), nil
}

func undecoded(raw envelope[json.RawMessage]) Event {
	return Event{ID: raw.ID, Version: raw.Version, Time: raw.Time, Source: raw.Source, Cause: raw.Cause, Seq: raw.Seq, Data: Unknown{raw.Type, raw.Data}}
}

// Decoded finishes what [Peek] began; the result shares no memory with the text. It returns
// other events as they are. The error matches [ErrDamaged].
func (e Event) Decoded() (Event, error) {
	raw, ok := e.Data.(Unknown)
	if !ok {
		return e, nil
	}
	payload, err := raw.decode()
	if err != nil {
		return e, fmt.Errorf("%w: %s event %s: %w", ErrDamaged, raw.Name, e.ID, err)
	}
	e.Data = payload
	return e, nil
}

func (u Unknown) decode() (Payload, error) {
	if u.Name == (Ticks{}).Type() && len(u.JSON) > MostTicksSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", MostTicksSize>>20)
	}
	if k, known := kinds[u.Name]; known {
		if payload, err := k.decode(u.JSON); err == nil {
			return payload, nil
		}
	} else if len(u.JSON) == 0 {
		return u, nil
	}
	// Fields that this build does not know may follow the data.
	var rest struct{ Data json.RawMessage }
	if err := json.Unmarshal(slices.Concat([]byte(`{"data":`), u.JSON, []byte("}")), &rest); err != nil {
		return nil, err
	}
	return decodePayload(u.Name, rest.Data)
}
