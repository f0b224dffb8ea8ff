package fold

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/context/internal/game"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/monitor"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/site"
)

// Seconds without a report, or without progress, before the fold acts.
const (
	replaceAfter = 1.6 // another agent may speak for the robot
	stuckAfter   = 60
)

type robot struct {
	name, dock string
	startsIn   []string // taken for its regions until it is heard
	space      *space.Space
	player     *game.Player
	monitor    *monitor.Monitor

	Report            *events.Report // nil until it is first heard
	HeardAt           float64
	Silent            bool
	Stopped, Retired  bool
	Stands            bool            // It is retired, and its body is still on the floor.
	MobileAt, SoundAt float64         // When it last could move, and last had no fault.
	Flat              bool            // its battery is low, or still charging
	Order             int             // the one that it is serving
	Action, Dropped   string          // the one under way, and the last that was called off
	Stale             bool            // something that its rules or order depend on has changed
	Follows           map[string]bool `json:",omitempty"` // a car's follow(lane)
	Transition        *events.Transition
	Grant             *events.Grant
	Shut              shutGoals `json:",omitzero"`
	Alarms            []events.Alarm
	ProgressPoint     site.Point `json:"Headway"` // Where the robot last made progress.
	ProgressAt        float64    `json:"HeadwayAt"`
}

// available reports whether a robot can start an order.
func (f *Fold) available(r *robot) bool { return !f.immobile(r) && !r.Flat }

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
	if r == nil || !plausible(report.Pose) {
		return false
	}
	last := r.Report
	if last != nil && last.Boot != report.Boot && f.state.Now-r.HeardAt < replaceAfter {
		return true // the first agent keeps the name; one that has only restarted soon has it back
	}
	wasImmobile := last != nil && f.immobile(r)
	r.Report, r.HeardAt = &report, f.state.Now
	if r.gone() {
		r.Stands = true
		f.notify(name)
	}
	if r.Silent {
		r.Silent = false
		f.clear(r, events.AlarmSilent)
	}
	f.hold(r)
	f.traffic.Progress(name, report)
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
	f.watchBattery(r)
	f.watchHearing(r)
	f.startNext(r)
	return true
}

func (f *Fold) claim(name string, claim events.Claim) bool {
	r := f.state.Robots[name]
	if r == nil || !plausible(claim.Pose) || f.floor.Config.Site.Road != nil ||
		len(claim.Obstacles) > mostObstacles || len(claim.Plan.Avoid)+len(claim.Plan.Detour) > mostAreas {
		return false
	}
	if r.Report == nil || r.Report.Boot != claim.Boot || r.Retired {
		return true // it will claim again
	}
	priority := 0
	if o := f.find(r.Order); o != nil {
		priority = o.Asked.Priority
	}
	f.traffic.Claim(name, claim, priority, f.state.Now)
	f.noteStay(r)
	f.hold(r)
	if drivable(claim.Urgent, claim.Pose.Point()) {
		f.traffic.Urge(name)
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

func (f *Fold) watchProgress(r *robot) {
	const progress = 0.3 // metres
	switch work := f.work(r); {
	case r.Report == nil:
	case work == "" || f.immobile(r) || r.Report.Pose.Point().Dist(r.ProgressPoint) > progress:
		r.ProgressPoint, r.ProgressAt = r.Report.Pose.Point(), f.state.Now
		f.clear(r, events.AlarmStuck)
	case f.state.Now-r.ProgressAt >= stuckAfter:
		status := f.robotStatus(r)
		why := cmp.Or(status.Why, "it is "+string(status.Doing))
		f.raise(r, events.AlarmStuck, fmt.Sprintf("%s has made no headway on %s for %d s: %s", r.name, work, stuckAfter, why))
	}
}

// work words what a robot should be getting on with, if anything. One that waits because its
// rules say so, with no order, may do that for ever.
func (f *Fold) work(r *robot) string {
	o := f.find(r.Order)
	switch {
	case o != nil && o.Stage != events.Arrived:
		return "order " + strconv.Itoa(o.Order)
	case o == nil && r.Transition != nil && r.Transition.Plan.Goal != nil && r.Transition.Waiting == "" && r.Report.Doing == events.Waiting:
		return "its way to " + cmp.Or(strings.Join(r.Transition.Plan.Goal.In, " & "), "open floor")
	}
	return ""
}

func (f *Fold) raise(r *robot, kind events.AlarmKind, text string) {
	if !slices.ContainsFunc(r.Alarms, func(a events.Alarm) bool { return a.Kind == kind }) {
		alarm := events.Alarm{Kind: kind, Robot: r.name, Text: text}
		r.Alarms = append(r.Alarms, alarm)
		f.emit(alarm)
	}
}

func (f *Fold) clear(r *robot, kind events.AlarmKind) {
	if i := slices.IndexFunc(r.Alarms, func(a events.Alarm) bool { return a.Kind == kind }); i >= 0 {
		alarm := r.Alarms[i]
		alarm.Cleared = true
		r.Alarms = slices.Delete(r.Alarms, i, i+1)
		f.emit(alarm)
	}
}
