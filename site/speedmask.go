package site

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// SpeedMask limits speed cell by cell, as Nav2's speed filter does. Where a cell's value is
// not zero, the limit is Base + Multiplier × value.
type SpeedMask struct {
	Values     *Mask   `json:"values"`
	Base       float64 `json:"base"`
	Multiplier float64 `json:"multiplier"`
	Absolute   bool    `json:"absolute,omitempty"` // Limits are m/s, and not per cent of a robot's top speed.
}

// limit is never below [LeastSpeed]: a mask slows robots, and does not shut their way.
func (m *SpeedMask) limit(value uint8, top float64) float64 {
	if value == 0 {
		return top
	}
	limit := m.Base + m.Multiplier*float64(value)
	if !m.Absolute {
		limit *= top / 100
	}
	return max(limit, LeastSpeed)
}

// Validate says what, if anything, makes the mask unusable.
func (m *SpeedMask) Validate() error {
	if m.Values == nil {
		return errors.New("the mask has no cells")
	}
	if sum := m.Base + m.Multiplier; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return errors.New("the mask's base and multiplier must be numbers")
	}
	const rounding = 1e-9
	for _, value := range m.Values.values {
		if limit := m.Base + m.Multiplier*float64(value); value > 0 && limit < -rounding {
			return fmt.Errorf("a cell of value %d would limit speed to %g", value, limit)
		}
	}
	return nil
}

// Mask is a grid with a value from 0 to 100 for each cell. It never changes.
type Mask struct {
	grid   Grid // It has no Cells.
	values []uint8
}

// NewMask lays values over the cells of a grid, row by row from the lowest, and keeps the
// slice. The grid's own Cells are not used.
func NewMask(g Grid, values []uint8) (*Mask, error) {
	const most = 100
	g.Cells = nil
	if err := g.validatePlace(len(values)); err != nil {
		return nil, err
	}
	if slices.Max(values) > most {
		return nil, fmt.Errorf("a cell of the mask is above %d", most)
	}
	return &Mask{g, values}, nil
}

// MarshalJSON writes the mask as a [Grid] is written.
func (m *Mask) MarshalJSON() ([]byte, error) { return m.grid.pack(m.values) }

// UnmarshalJSON reads a valid mask.
func (m *Mask) UnmarshalJSON(data []byte) error {
	grid, values, err := unpack(data)
	if err != nil {
		return err
	}
	mask, err := NewMask(grid, values)
	if err == nil {
		*m = *mask
	}
	return err
}
