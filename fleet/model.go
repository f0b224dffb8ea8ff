package fleet

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// The built-in models of robot.
const (
	TurtleBot4       = "turtlebot4"        // unless a robot names another
	TurtleBot3       = "turtlebot3"        // the Burger
	TurtleBot3Waffle = "turtlebot3-waffle" // the Waffle Pi
	Jackal           = "jackal"            // Clearpath's
	Car              = "car"               // a kinematic bicycle, for a road
)

// Model is a kind of robot that a fleet declares: a disc on a differential drive.
type Model struct {
	Name         string  `json:"name"`
	Radius       float64 `json:"radius"`          // m
	Speed        float64 `json:"speed"`           // m/s
	Turn         float64 `json:"turn"`            // rad/s
	Acceleration float64 `json:"acceleration"`    // m/s², and braking likewise
	Track        float64 `json:"track,omitempty"` // m between the wheels; zero if not known

	Battery *Battery `json:"battery,omitempty"`
	// Deviation is the metres by which a vehicle that steers itself may be off its route.
	Deviation float64 `json:"deviation,omitempty"`
}

func (m Model) name() string { return m.Name }

// Body returns what the model's numbers amount to. Wheels of unknown track are taken to
// lie as on most round robots, or nearer if they could not otherwise give the turn rate.
func (m Model) Body() Body {
	const usualShare = 0.68 // of the radius
	halfTrack := cmp.Or(m.Track/2, min(usualShare*m.Radius, m.Speed/m.Turn))
	return Body{Radius: m.Radius, Speed: m.Speed, Turn: min(m.Turn, m.Speed/halfTrack), Acceleration: m.Acceleration, HalfTrack: halfTrack, Deviation: m.Deviation}
}

// Body is the size of a model of robot and the most that it can do.
type Body struct {
	Radius       float64 // m; half the width of a car
	Speed        float64 // m/s
	Turn         float64 // rad/s
	Acceleration float64 // m/s²
	HalfTrack    float64 // m, from the centre to a wheel
	Deviation    float64 // m, by which it may be off its route; zero for a robot that an agent steers

	// Of a car alone.
	Length, Wheelbase  float64 // m
	Steering           float64 // rad
	Braking, Cornering float64 // m/s²
}

var bodies = map[string]Body{
	TurtleBot4: {Radius: 0.171, Speed: 0.306, Turn: 1.9, Acceleration: 0.9, HalfTrack: 0.1165},
	// The TurtleBot3s set no limit on acceleration, so theirs is a cautious one.
	TurtleBot3:       Model{Radius: 0.105, Speed: 0.22, Turn: 2.84, Acceleration: 1, Track: 0.16}.Body(),
	TurtleBot3Waffle: Model{Radius: 0.22, Speed: 0.26, Turn: 1.82, Acceleration: 1, Track: 0.287}.Body(),
	Jackal:           Model{Radius: 0.334, Speed: 2, Turn: 4, Acceleration: 2, Track: 0.376}.Body(),
	Car:              {Radius: 0.9, Speed: 40, Acceleration: 3, Length: 4.5, Wheelbase: 2.7, Steering: 0.55, Braking: 8, Cornering: 4},
}

// TurnAt is the fastest that a car can turn at a speed, in radians a second.
func (b Body) TurnAt(speed float64) float64 {
	if speed <= 0 {
		return 0
	}
	return min(speed*math.Tan(b.Steering)/b.Wheelbase, b.Cornering/speed)
}

// Model looks a declared model up by name.
func (c Config) Model(name string) (Model, bool) { return find(c.Models, name) }

// Body returns the body of a declared or built-in model; no name means [TurtleBot4].
func (c Config) Body(model string) Body {
	if declared, ok := c.Model(model); ok {
		return declared.Body()
	}
	return bodies[cmp.Or(model, TurtleBot4)]
}

// ModelNames lists the declared and the built-in models, sorted.
func (c Config) ModelNames() []string {
	all := slices.AppendSeq(names(c.Models), maps.Keys(bodies))
	slices.Sort(all)
	return slices.Compact(all)
}

// What a declared model's numbers may be.
var (
	modelRadii         = span{0.1, 1, " m"}
	modelSpeeds        = span{0.05, 2, " m/s"}
	modelTurns         = span{0.1, 10, " rad/s"}
	modelAccelerations = span{0.1, 10, " m/s²"}
)

// longestStop is the most metres that a model may need to brake. A robot must see, hear and be
// granted some way beyond that.
const longestStop = 5.0

func (v *validator) model(k key, m Model) error {
	if m.Name == TurtleBot4 || m.Name == Car {
		return k.error(fmt.Sprintf("%q is a built-in model", m.Name), "choose another name")
	}
	err := cmp.Or(
		modelRadii.check(k, "radius", m.Radius), modelSpeeds.check(k, "speed", m.Speed),
		modelTurns.check(k, "turn", m.Turn), modelAccelerations.check(k, "acceleration", m.Acceleration),
	)
	if err != nil {
		return err
	}
	if stop := m.Speed * m.Speed / (2 * m.Acceleration); stop > longestStop {
		return k.field("acceleration").error(fmt.Sprintf("%s would need %.1f m to stop, and the limit is %g m", m.Name, stop, longestStop),
			fmt.Sprintf("give it an acceleration of at least %.2f, or a speed of at most %.2f",
				math.Ceil(100*m.Speed*m.Speed/(2*longestStop))/100, math.Floor(100*math.Sqrt(2*longestStop*m.Acceleration))/100))
	}
	if err := (span{0.05, 0.5, " m"}).check(k, "deviation", m.Deviation); err != nil && m.Deviation != 0 {
		return err
	}
	if m.Track != 0 {
		return span{0.05, 2 * m.Radius, " m"}.check(k, "track", m.Track)
	}
	return nil
}
