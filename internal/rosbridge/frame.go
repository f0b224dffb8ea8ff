package rosbridge

import (
	"encoding/json"
	"math"
	"regexp"
	"strconv"
)

// Frame is what the server sends: a topic's message, or the answer to a call or goal.
type Frame struct {
	Op     string
	ID     string
	Topic  string
	Msg    json.RawMessage
	Values json.RawMessage // a string if Result is false
	Result bool
	Status int
}

// stringOrNonNumber matches strings too, so that what is inside them is passed over.
var stringOrNonNumber = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// decode reads a frame. In arrays of fixed size the server writes NaN and Infinity bare,
// which is not JSON; they become null, as they are everywhere else.
func decode(text []byte) (frame Frame, err error) {
	if json.Unmarshal(text, &frame) == nil {
		return frame, nil
	}
	err = json.Unmarshal(stringOrNonNumber.ReplaceAllFunc(text, func(token []byte) []byte {
		if token[0] == '"' {
			return token
		}
		return []byte("null")
	}), &frame)
	return frame, err
}

// Float is a number for which null means NaN. A float64 would read null as zero: an
// obstacle at no distance, or an empty battery.
type Float float64

// UnmarshalJSON implements [json.Unmarshaler].
func (f *Float) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*f = Float(math.NaN())
		return nil
	}
	x, err := strconv.ParseFloat(string(text), 64)
	*f = Float(x)
	return err
}
