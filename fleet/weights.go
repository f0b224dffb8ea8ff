package fleet

import "cmp"

// Weights says what every robot's planner minds, and how much. Zero leaves a weight at its default.
type Weights struct {
	// These weigh a differential drive's squared errors from its reference.
	Position float64 `json:"position,omitempty"`
	Heading  float64 `json:"heading,omitempty"`
	Speed    float64 `json:"speed,omitempty"`
	Turn     float64 `json:"turn,omitempty"`
	// These weigh other players against the robot's own 1. The lighter yields.
	Robot   float64 `json:"robot,omitempty"`
	Visitor float64 `json:"visitor,omitempty"`
	// These are the seconds of delay that a touch by a visitor, and a change of manoeuvre, are worth.
	Touch     float64 `json:"touch,omitempty"`
	Switching float64 `json:"switching,omitempty"`
}

func (w Weights) validate(k key) error {
	check := func(name string, weight float64) error {
		return span{0.001, 10_000, ""}.check(k, name, cmp.Or(weight, 1))
	}
	return cmp.Or(
		check("position", w.Position), check("heading", w.Heading), check("speed", w.Speed), check("turn", w.Turn),
		check("robot", w.Robot), check("visitor", w.Visitor), check("touch", w.Touch), check("switching", w.Switching),
	)
}
