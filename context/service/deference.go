package service

import "time"

// A standby takes over at once when the broker has seen the active service go, and otherwise after
// a silence between these bounds.
const (
	leastSilence = 2 * time.Second
	mostSilence  = 16 * time.Second
	rivalryLasts = time.Minute
)

// deference is how long a silence a standby takes for a hang. A service that is shut out has a rival
// that lives, and one of the two was only slow. So it waits twice as long before it tries again, or
// they would take over from each other for as long as the slowness lasted.
type deference struct {
	raised time.Duration
	lostAt time.Time
}

func (d *deference) lose(now time.Time) {
	d.raised, d.lostAt = min(2*d.silence(now), mostSilence), now
}

func (d *deference) silence(now time.Time) time.Duration {
	if now.Sub(d.lostAt) > rivalryLasts {
		return leastSilence
	}
	return d.raised
}
