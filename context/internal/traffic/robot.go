package traffic

import (
	"math"

	"github.com/hedgefleet/hedge/context/internal/mapf"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

const millimetre = 0.001

var forever = math.Inf(1)

// robot is one robot's claim and route. Times are seconds on the fold's clock.
type robot struct {
	Name     string
	ground   *ground
	Claim    events.Claim
	Pose     site.Pose // The robot last reported this.
	Priority int
	Since    float64 // The robot first claimed its present goal at this time.
	Held     bool    // The robot cannot move.
	Stay     float64 `json:",omitempty"` // The robot will stay at its goal for so many seconds.

	Steps   []step  // The route begins at the last step that was reached, and is never empty.
	Passed  int     // So many steps have been dropped from its front.
	Granted int     // This is the index of the last step that was granted.
	Arrives bool    // The route ends at the goal.
	Detour  float64 // The route was so many seconds longer than on an empty floor.
	Firm    int     `json:",omitempty"` // The route up to this step, counted from its start, is a puzzle's and is not replaced.

	Seats  map[string]int `json:",omitempty"` // The robot has a seat in each zone that holds several, by region.
	Beside []string       `json:",omitempty"` // Its place conflicts with what these robots had been granted, so no order keeps them apart.

	pursuit
	ArrivesAt float64 `json:",omitempty"` // The robot was last expected at the end of its route at this time.
	DueAt     float64 `json:",omitempty"` // The robot has waited for its turn at a search since this time.

	chart    *mapf.Chart
	Charted  bool       `json:",omitempty"` // The chart's work has been counted, so a restart makes it again for free.
	OffGraph bool       `json:",omitempty"` // The chart has no way to the goal, so only the roadmap can help.
	Guide    mapf.Guide `json:",omitempty"` // Its times count from State.Advanced.
	GuidedAt float64    `json:",omitempty"`

	// Before these times the robot gets no search for a route, for a better place to wait, or for a better route.
	RetryAt, ApproachAt, ReviewAt float64
	Tried                         int // State.Changes was this when a search for its route last failed.

	On, Why string // These say for whom and why the route does not end at the goal.
	Shut    bool   `json:",omitempty"` // What keeps the robot from its goal will not make way.

	// The last grant said these.
	ToldOn, ToldWhy string
	ToldLimit       float64 `json:",omitempty"`
	Revised         bool    // The route has changed since that grant.

	tie    float64 // This trifle is added to the rank, to set apart robots that have waited equally long.
	timed  int     // While the timetable is worked out, the steps up to this one have their times,
	timing bool    // and this says that the next is being timed.
}

// pursuit is how a robot is getting on with its goal. It lasts through claims for the same.
type pursuit struct {
	Crowded            bool    `json:",omitempty"` // The robot is given a move at a time, not a whole route.
	Nearest, NearestAt float64 `json:",omitempty"` // It has come within so many seconds of its goal, first at that time.

	Jammed   bool    `json:",omitempty"` // Sending others aside has failed, so the robot needs a puzzle.
	Hopeless bool    `json:",omitempty"` // The puzzle has failed too.
	Attempts int     `json:",omitempty"` // So many puzzles in a row have failed.
	PuzzleAt float64 `json:",omitempty"` // No puzzle is set for the robot before this time,
	Puzzled  int     `json:",omitempty"` // nor while State.Changes is this.
}

type step struct {
	At     site.Point
	Along  float64 // metres from the route's start
	Takes  float64 `json:",omitempty"` // seconds from the step before
	Corner bool    `json:",omitempty"`
	After  []wait  `json:",omitempty"`

	// When the robot sets off for this step and when it gets there, in seconds from now.
	enter, arrive float64
}

// wait holds a step back until another robot has got beyond one of its own.
type wait struct {
	Robot string
	Step  int // counted from the start of that robot's route
}

// stepRef is a step of some robot's route.
type stepRef struct {
	robot *robot
	index int
}

func (s stepRef) at() site.Point { return s.robot.Steps[s.index].At }

// parked reports whether the robot may stay at this step for good.
func (s stepRef) parked() bool { return s.index == s.robot.last() || s.robot.Held }

// span is the time for which nobody else may have a conflicting step.
func (s stepRef) span() (from, until float64) {
	from, until = -forever, forever
	if s.index > s.robot.Granted {
		from = s.robot.Steps[s.index].enter
	}
	if !s.parked() {
		until = s.robot.Steps[s.index+1].arrive + handover
	}
	return from, until
}

// gap is the metres that r keeps between its centre and another robot's.
func (r *robot) gap(other *robot) float64 { return r.ground.Gap(&other.ground.Profile) }

// tooNear reports whether another robot, found within r's widest gap at this squared distance, is within its own.
func (r *robot) tooNear(squared float64, other *robot) bool {
	gap := r.gap(other)
	return gap >= r.ground.widestGap || squared < gap*gap
}

func (r *robot) last() int { return len(r.Steps) - 1 }

func (r *robot) end() site.Point { return r.Steps[r.last()].At }

// wantsRoute reports whether the robot has a goal and no route to it.
func (r *robot) wantsRoute() bool { return r.Claim.Plan.Goal != nil && !r.Arrives && !r.Held }

// movable reports whether the robot can be sent out of another's way. One with a
// route to its goal cannot, so it is sure to get there and to finish its stay, unless that is for good.
func (r *robot) movable() bool { return !r.Held && (!r.Arrives || r.parked()) }

// parked reports whether the robot has been granted all of its way to a goal where it stays for good.
func (r *robot) parked() bool { return r.Arrives && r.Claim.Plan.Park && r.Granted == r.last() }

// kept is the index of the last step that a better route may not replace.
func (r *robot) kept() int { return min(max(r.Granted, r.Firm-r.Passed), r.last()) }

// arrive notes that the route now ends at the goal.
func (r *robot) arrive(now float64) {
	r.Arrives, r.Revised, r.On, r.Why, r.Shut = true, true, "", "", false
	r.ArrivesAt, r.ReviewAt, r.Detour, r.pursuit = now+r.Steps[r.last()].arrive, now+1, 0, pursuit{Crowded: r.Crowded}
}

// stay is the seconds for which the robot will stand at its goal.
func (r *robot) stay() float64 {
	const forGood = 3600
	if r.Claim.Plan.Park {
		return forGood
	}
	return r.Stay
}

// heading is the direction in which the robot comes to a step.
func (r *robot) heading(index int) site.Point {
	if index > 0 {
		return direction(r.Steps[index-1].At, r.Steps[index].At)
	}
	return site.Polar(1, r.Pose.Yaw)
}

func direction(from, to site.Point) site.Point {
	way := to.Sub(from)
	return way.Scale(1 / max(way.Len(), 1e-9))
}
