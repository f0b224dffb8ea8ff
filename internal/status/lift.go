package status

import "github.com/hedgefleet/hedge/events"

// DescribeLift says where a lift is and how its doors stand.
func DescribeLift(s events.LiftState) string {
	switch {
	case s.Offline:
		return "offline"
	case s.Moving:
		return "on its way from " + s.Level
	}
	return "at " + s.Level + ", doors " + string(s.Door)
}
