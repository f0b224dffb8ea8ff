package ros

import "time"

const (
	hazardHold  = 2 * time.Second // A robot waits this long after a hazard has gone.
	hazardSpell = time.Minute     // Hazards closer together than this are one spell.
	mostHazards = 3               // After this many in a spell, the robot stays where it is.
)

// stopping names the base's hazards that stop the robot. Type 0 only forbids reversing,
// and is there from the start; type 5 is something near, which the lidar sees better.
var stopping = map[int]string{1: "it bumped into something", 2: "it is at an edge", 3: "a wheel has stalled", 4: "a wheel has dropped"}

type hazardVector struct{ Detections []struct{ Type int } }

// hazards remembers what a Create 3 has met. The base may speak only when that changes, so a
// hazard stands until a message lacks it. The lidar cannot see it, so a robot that only
// paused would drive at the same stair for ever.
type hazards struct {
	what     string
	standing bool
	at       time.Time // when it was last known to stand
	count    int
}

func (r *readings) hearHazards(msg hazardVector, now time.Time) {
	what := ""
	for _, detection := range msg.Detections {
		if name, stops := stopping[detection.Type]; stops {
			what = name
		}
	}
	r.hazards.report(what, now)
	r.note(hazardTopic, now)
}

// report takes in the hazard that there is now, or "".
func (h *hazards) report(what string, now time.Time) {
	if what != "" && !h.standing && h.count < mostHazards {
		switch since := now.Sub(h.at); {
		case since > hazardSpell:
			h.count = 1
		case since > hazardHold:
			h.count++
		}
	}
	if what != "" || h.standing {
		h.at = now
	}
	if h.standing = what != ""; h.standing {
		h.what = what
	}
}

// forgive ends a spell. A hazard that stands still does.
func (h *hazards) forgive() { h.count, h.at = 0, time.Time{} }

func (h *hazards) fault(now time.Time) string {
	switch {
	case h.count >= mostHazards:
		return h.what + " again and again; clear the way, then turn the emergency stop on and off"
	case h.standing || now.Sub(h.at) <= hazardHold:
		return h.what
	}
	return ""
}
