package planner

// Weights says what a robot minds, and how much.
type Weights struct {
	// These are the square roots of the weights on a differential drive's errors from its
	// reference, in metres, radians and seconds.
	Position, Heading, Speed, Turn float64
	// Crowding is the square root of the weight on each metre by which a car is too near another.
	Crowding float64
	// Robot and Visitor weigh those players against the robot's own 1. The lighter yields.
	Robot, Visitor float64

	// The rest price a manoeuvre, in seconds of delay.
	Touch      float64 // It is the price of being touched by a visitor.
	BrokenStay float64 // It is the price of leaving a stay, beside doing it again.
	Infeasible float64 // It is the price of a game that has no plan for some branch.
	Switching  float64 // It is the price of changing manoeuvre.
}

// DefaultWeights returns the weights that hedge's figures were measured with.
func DefaultWeights() Weights {
	return Weights{
		Position: 2, Heading: 0.25, Speed: 1, Turn: 0.2, Crowding: 2, Robot: 2, Visitor: 100,
		Touch: 100, BrokenStay: 10, Infeasible: 1, Switching: 0.4,
	}
}
