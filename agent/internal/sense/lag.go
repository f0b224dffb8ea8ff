package sense

import (
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// mostLag is the most ticks by which wheels are found to be late: half a second.
const mostLag = 10

// Lag finds out how late the wheels follow commands, by trying every delay against odometry.
type Lag struct {
	Commands [mostLag + 1][2]float32 // They are speeds and turns, newest first.
	Misses   [mostLag + 1]float32    // For each delay, it is the squared error of late.
}

// Update takes in the last tick's command, and the motion since.
func (l *Lag) Update(commanded, moved events.Command) {
	const keep = 0.99 // Five seconds of changing commands count.
	copy(l.Commands[1:], l.Commands[:])
	if l.Commands[0] = [2]float32{float32(commanded.Speed), float32(commanded.Turn)}; l.Commands[0] == l.Commands[mostLag] {
		return // Steady commands show nothing.
	}
	for delay, c := range l.Commands {
		speed, turn := c[0]-float32(moved.Speed), c[1]-float32(moved.Turn)
		l.Misses[delay] = keep*l.Misses[delay] + speed*speed + turn*turn
	}
}

// Seconds is the delay that explains the robot's motion best.
func (l *Lag) Seconds() float64 { return float64(l.ticks()) * events.Period.Seconds() }

func (l *Lag) ticks() int { return slices.Index(l.Misses[:], slices.Min(l.Misses[:])) }

// Underway lists the commands that the wheels have yet to follow, oldest first.
func (l *Lag) Underway() (commands []events.Command) {
	for _, c := range slices.Backward(l.Commands[:l.ticks()]) {
		commands = append(commands, events.Command{Speed: float64(c[0]), Turn: float64(c[1])})
	}
	return commands
}
