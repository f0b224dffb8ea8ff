package fold

import (
	"fmt"
	"slices"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/context/internal/traffic"
	"github.com/hedgefleet/hedge/context/internal/travel"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
	"github.com/hedgefleet/hedge/internal/monitor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// replaceAfter is the seconds without a report after which another agent may speak for a robot.
const replaceAfter = 1.6

type robot struct {
	name, model string
	start       site.Point
	startsIn    []string     // Until it is heard, it is taken to be in these regions.
	space       *space.Space // It is of the level that the robot is on, like traffic.
	traffic     *traffic.Traffic
	travel      func() *travel.Building
	player      *game.Player
	monitor     *monitor.Monitor

	Report            *events.Report // nil until it is first heard
	HeardAt           float64
	Silent            bool
	Stopped, Retired  bool
	Stands            bool            // It is retired, and its body is still on the floor.
	MobileAt, SoundAt float64         // They are when it last could move, and last had no fault.
	Action, Dropped   string          // They are the PDDL action that is under way, and the last that was called off.
	ActionAt          float64         `json:",omitempty"`
	Stale             bool            // Something that its rules or its order depend on has changed.
	Follows           map[string]bool `json:",omitempty"` // It holds a car's follow(lane) atoms.
	Transition        *events.Transition
	Grant             *events.Grant
	Shut              shutGoals `json:",omitzero"`
	Alarms            []events.Alarm
	ProgressPoint     site.Point `json:"Headway"` // It is where the robot last made progress.
	ProgressAt        float64    `json:"HeadwayAt"`
	Withdrawn         int64      `json:",omitempty"` // It is no longer told the grant for this claim.
	work
	power
	rider
	guidance
}

// work is what a robot has been given to do.
type work struct {
	Order         int     // It is serving this one.
	Errand        *order  `json:",omitempty"` // It is on this one, and then has no order.
	Load          int     `json:",omitempty"` // It carries the load of this order, which may have ended.
	IdleFrom      float64 `json:",omitempty"`
	Parked        bool    `json:",omitempty"` // It has been to park since it last worked.
	Barred        bars    `json:",omitempty"` // Its errands to these regions have failed.
	HinderedUntil float64 `json:",omitempty"` // Until then it is a poor choice, having lost an order by being held up.
}

// regions is where others' rules take a robot to be.
func (r *robot) regions() []string {
	switch {
	case r.gone():
		return nil
	case r.Report == nil:
		return r.startsIn
	}
	return r.Report.In
}

func (f *Fold) report(name string, report events.Report) bool {
	r := f.state.Robots[name]
	if r == nil || !plausible(report.Pose) || f.floor.Level(report.Level) == nil {
		return false
	}
	last := r.Report
	if last != nil && last.Boot != report.Boot && f.state.Now-r.HeardAt < replaceAfter {
		return true // the first agent keeps the name; one that has only restarted soon has it back
	}
	wasImmobile := last != nil && f.immobile(r)
	r.Report, r.HeardAt = &report, f.state.Now
	f.followLevel(r)
	if r.gone() {
		r.Stands = true
		f.notify(name)
	}
	if r.Silent {
		r.Silent = false
		f.clear(r, events.AlarmSilent)
	}
	if last == nil {
		f.expect(r, report.Pose)
	}
	f.hold(r)
	r.traffic.Progress(name, report)
	if last == nil || last.Boot != report.Boot || last.Crossings != report.Crossings || !slices.Equal(last.In, report.In) ||
		!slices.Equal(last.Sees, report.Sees) || r.Transition == nil {
		r.Stale = true
		f.notify(name)
	}
	f.watchArrival(r, last != nil && last.Boot == report.Boot && report.Crossings > last.Crossings+1)
	if wasImmobile && !f.immobile(r) {
		f.state.AssignAt = 0
		r.reconsider()
	}
	f.watchBattery(r, last)
	f.watchComplaints(r)
	return true
}

// watchComplaints keeps an alarm up for as long as a robot reports that it is deaf to a neighbour, or a warning.
func (f *Fold) watchComplaints(r *robot) {
	if r.Report.DeafTo == "" {
		f.clear(r, events.AlarmDeaf)
	} else {
		f.raise(r, events.AlarmDeaf, fmt.Sprintf("%s does not hear %s, who is near, and has stopped; run `hedge-agent doctor` on it", r.name, r.Report.DeafTo))
	}
	if r.Report.Warning == "" {
		f.clear(r, events.AlarmWarning)
	} else {
		f.raise(r, events.AlarmWarning, r.name+" warns: "+r.Report.Warning)
	}
}

func (f *Fold) claim(name string, claim events.Claim) bool {
	r := f.state.Robots[name]
	if r == nil || !plausible(claim.Pose) || f.floor.Config.Site.Road != nil ||
		len(claim.Obstacles) > mostObstacles || len(claim.Plan.Avoid)+len(claim.Plan.Detour) > mostAreas {
		return false
	}
	if r.Report == nil || r.Report.Boot != claim.Boot || r.Retired || r.Ride.Aboard() || f.floor.Config.Level(claim.Level) != r.level() {
		return true // it will claim again
	}
	r.Withdrawn = 0
	r.traffic.Claim(name, f.withJams(r, claim), f.priority(r), f.state.Now)
	f.noteStay(r)
	f.holdAt(r, claim.Pose) // After a silence its claim comes first, and its last report is stale.
	if drivable(claim.Urgent, claim.Pose.Point()) {
		r.traffic.Urge(name)
	}
	return true
}

// drivable reports whether a path, from where a robot is, is no longer than a way out could be.
func drivable(path []site.Point, from site.Point) bool {
	const longest, mostCorners = 200, 256 // The first is in metres.
	length := 0.0
	for _, p := range path {
		length, from = length+from.Dist(p), p
	}
	return len(path) <= mostCorners && length < longest
}

// named returns the robot that a request names, or rejects the request.
func (f *Fold) named(name string) *robot {
	if f.state.Robots[name] == nil {
		f.reject("%s", f.noRobot(name))
	}
	return f.state.Robots[name]
}

// reconsider has a robot play again though its context is the same.
func (r *robot) reconsider() {
	r.player.Forget()
	r.Stale = true
}

func (f *Fold) noRobot(name string) string {
	var names []string
	for _, r := range f.robots {
		names = append(names, r.name)
	}
	return fmt.Sprintf("there is no robot %q; %s", name, input.Suggest(name, names))
}
