package ros

import "time"

// clockDrift is the share by which the base's clock may run slow against this computer's.
const clockDrift = 0.002

// lag judges one socket's odometry by its stamps, as arrival alone can deceive: the
// republisher hands a new subscriber its last message however old, and an overloaded
// rosbridge delivers an ever older backlog at a healthy rate. It compares only differences,
// so the two clocks need not agree.
type lag struct {
	stamp   stamp
	heardAt time.Time
	seconds float64 // by which the last message took longer than the quickest
}

// current takes in a message's stamp, and reports whether the message tells of the present.
func (l *lag) current(s stamp, now time.Time) bool {
	before := *l
	if s == before.stamp {
		return false
	}
	l.stamp, l.heardAt = s, now
	if before.stamp == (stamp{}) {
		return false
	}
	here, there := now.Sub(before.heardAt).Seconds(), s.time().Sub(before.stamp.time()).Seconds()
	l.seconds = max(0, before.seconds+here*(1-clockDrift)-there)
	return !l.late()
}

func (l *lag) late() bool { return l.seconds > staleOdometry.Seconds() }
