package events

import "slices"

// AlarmDeaf says that a robot does not hear a neighbour whom the context service knows to be near.
const AlarmDeaf AlarmKind = "deaf"

// AskHeard is answered with a [Heard].
const AskHeard Question = "heard"

// Heard lists who is speaking now, as far as the context service hears.
type Heard struct {
	Robots   []string `json:"robots"`
	Visitors []string `json:"visitors"`
}

// MayReport reports whether a tracker's sightings of a visitor count, in a fleet with those
// visitors. A tracker that has a visitor's name is for that visitor alone; any other is for all.
func MayReport(tracker, visitor string, visitors []string) bool {
	return tracker == visitor || !slices.Contains(visitors, tracker)
}
