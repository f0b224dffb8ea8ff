package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/hedgefleet/hedge/events"
)

// Milliseconds between reports. Others are granted what this robot has left behind
// only once it has said so, and it is silent if it says nothing for long.
const (
	reportMoving = 500
	reportAtRest = 1000
)

// reported is what the last report said.
type reported struct {
	At        int64
	Crossings int
	Along     float64
	Facing    bool     `json:",omitempty"`
	Sees      []string `json:",omitempty"`
	Fault     string   `json:",omitempty"`
}

func (a *mind) report(d events.Decision) *events.Report {
	way := &a.Route.Track
	along, since := math.Floor(way.Along*1000+0.5)/1000, a.Now-a.Reported.At
	fault := cmp.Or(a.in.Fault, a.vehicle.blind())
	moved := along != a.Reported.Along
	due := a.Ticks == 0 || since >= reportAtRest || a.Position.Crossings != a.Reported.Crossings || !slices.Equal(a.Sees, a.Reported.Sees) ||
		a.facing() != a.Reported.Facing || fault != a.Reported.Fault ||
		moved && (since >= reportMoving || way.Left() <= 0 && along > 0)
	if !due {
		return nil
	}
	a.Reported = reported{At: a.Now, Crossings: a.Position.Crossings, Along: along, Facing: a.facing(), Sees: a.Sees, Fault: fault}
	return &events.Report{
		Boot: a.Boot, Pose: a.pose(), Level: a.Level, In: a.Position.In, Sees: a.Sees, Crossings: a.Position.Crossings,
		Claim: a.Route.Claim, Along: along, Power: a.in.Power, Doing: d.Doing, Why: d.Why, DeafTo: a.deafTo(), Fault: fault,
	}
}
