package turtlebot4

import "time"

const (
	hazardHold  = 2 * time.Second
	hazardSpell = time.Minute // hazards closer together than this are one spell
	mostHazards = 3           // in a spell, after which the robot stays where it is
)

// stopping names the base's hazards that stop the robot. Type 0 only forbids reversing,
// and is there from the start; type 5 is something near, which the lidar sees better.
var stopping = map[int]string{1: "it bumped into something", 2: "it is at an edge", 3: "a wheel has stalled", 4: "a wheel has dropped"}

// hazards remembers what the base has met. The lidar cannot see it, so a robot that only
// paused would drive at the same stair for ever.
type hazards struct {
	what  string
	at    time.Time
	count int
}

func (h *hazards) detect(kind int, now time.Time) {
	what, stops := stopping[kind]
	if !stops || h.count >= mostHazards {
		return
	}
	switch since := now.Sub(h.at); {
	case since > hazardSpell:
		h.count = 1
	case since > hazardHold:
		h.count++
	}
	h.what, h.at = what, now
}

func (h *hazards) fault(now time.Time) string {
	switch {
	case h.count >= mostHazards:
		return h.what + " again and again; clear the way, then turn the emergency stop on and off"
	case now.Sub(h.at) <= hazardHold:
		return h.what
	}
	return ""
}
