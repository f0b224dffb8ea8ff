package events

// Errand says that something has changed in how a robot stands with charging and parking. With only
// its robot's name, it says that neither occupies the robot any more.
type Errand struct {
	Robot    string `json:"robot"`
	Region   string `json:"region,omitempty"`   // The context service has sent it there, or it charges there.
	Do       Task   `json:"do,omitempty"`       // It is [TaskCharge], or empty for parking.
	Charging bool   `json:"charging,omitempty"` // It has come to its charger, on an errand or for an order.
	Flat     bool   `json:"flat,omitempty"`     // It must charge before it takes another order.
}

// Type implements [Payload].
func (Errand) Type() Type { return "errand" }

// Over reports whether neither charging nor parking occupies the robot.
func (e Errand) Over() bool { return e == Errand{Robot: e.Robot} }
