package shiftgen

import (
	"encoding/json"
	"fmt"
	"strings"
)

const (
	actMark    = "# operator "
	changeMark = "#+"
)

// Act is something that the operator does.
type Act struct {
	At  float64 `json:"at"`
	For float64 `json:"for,omitempty"` // A stop, a retirement or a change is undone after so many seconds, if any.
	Do  string  `json:"do"`            // stop, retire, charge, cancel or apply
	To  string  `json:"to,omitempty"`  // a robot, or an order's reference
}

// Acts reads the operator's part of a shift.
func Acts(shift string) (acts []Act, err error) {
	for line := range strings.Lines(shift) {
		if text, ok := strings.CutPrefix(line, actMark); ok {
			var act Act
			if err := json.Unmarshal([]byte(text), &act); err != nil {
				return nil, fmt.Errorf("%q: %w", line, err)
			}
			acts = append(acts, act)
		}
	}
	return acts, nil
}

// Changed returns the fleet file that the operator applies.
func Changed(shift string) string { return strings.ReplaceAll(shift, "\n"+changeMark, "\n") }
