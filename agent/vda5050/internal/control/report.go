package control

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/space"
	"github.com/hedgefleet/hedge/internal/vda"
	"github.com/hedgefleet/hedge/site"
)

// reported is what the fleet was last told.
type reported struct {
	events.Report
	at, sharedAt int64
	in           []string
	crossings    int
}

// clip keeps a vehicle's own words within what the log takes.
func clip(text string) string { return fmt.Sprintf("%.500s", text) }

// halted says why a state is that of a vehicle which cannot drive, if it is.
func halted(s *vda.State) string {
	switch i := slices.IndexFunc(s.Errors, vda.Error.Halts); {
	case s.Safety.EStop != "" && s.Safety.EStop != vda.None:
		return "its emergency stop is pressed"
	case i >= 0:
		return "it reports " + s.Errors[i].String()
	case s.Position == nil || !s.Position.Located:
		return "it does not know where it is"
	}
	return ""
}

// fault says why the vehicle cannot be driven, if it cannot.
func (c *Control) fault() string {
	const (
		refusalLasts = 10_000 // milliseconds, after which it is tried again
		tolerance    = 0.01   // metres
	)
	handling, _ := c.handlingState()
	switch refusal := c.order.refusal; {
	case !c.state.TakesOrders():
		return "it is in " + c.state.Mode + " mode"
	case halted(c.state) != "":
		return halted(c.state)
	case c.strangeMap != nil:
		return fmt.Sprintf("it is on the map %.100q, which is no level's; name that under its maps", *c.strangeMap)
	case c.sheet != nil && max(c.sheet.Physical.Length, c.sheet.Physical.Width)/2 > c.space.Radius+tolerance:
		return fmt.Sprintf("its factsheet gives it %g by %g m, which the radius of its model does not cover", c.sheet.Physical.Length, c.sheet.Physical.Width)
	case c.paused() && !c.commands.pausing && c.lastPause().Type != vda.StartPause:
		return "it was paused by somebody else; stop and resume it to lift that"
	case failed(handling.Status) && !c.commands.retry && c.order.pending == nil:
		return fmt.Sprintf("its %s has failed (%s); stop and resume it to try again, or cancel the order", c.handlingAction().Type, cmp.Or(handling.Result, "it does not say why"))
	case refusal.why != "" && c.now-refusal.at < refusalLasts:
		return refusal.why
	}
	return ""
}

func (c *Control) warning() string {
	var warnings []string
	for _, e := range c.state.Errors {
		if !e.Halts() && !e.Rejects() {
			warnings = append(warnings, e.String())
		}
	}
	if c.sheet != nil && c.sheet.Physical.Deceleration > 0 && c.sheet.Physical.Deceleration < c.space.Acceleration {
		warnings = append(warnings, fmt.Sprintf("it brakes at %g m/s², and its model at %g", c.sheet.Physical.Deceleration, c.space.Acceleration))
	}
	return strings.Join(warnings, "; ")
}

func (c *Control) activity(fault string) (events.Activity, string) {
	switch {
	case fault != "":
		return events.Stopped, fault
	case c.brief.Stopped:
		return events.Stopped, "by the operator"
	case c.stray():
		return events.Waiting, "until its last order is cancelled"
	case c.state.Driving:
		return events.Driving, ""
	case !c.briefed():
		return events.Stopped, "no word from the context service"
	case c.state.Safety.FieldViolation:
		return events.Waiting, "something is in its protective field"
	case c.handling():
		return events.Waiting, "until its " + string(c.handlingAction().Type) + " is done"
	case c.plan().Goal != nil && !c.arrived():
		return events.Waiting, "for its route"
	}
	return events.Idle, ""
}

func (c *Control) pose() site.Pose {
	pose := c.position.Pose()
	at := pose.Point().Round(0.001)
	return site.Pose{X: at.X, Y: at.Y, Yaw: math.Round(pose.Yaw*1000) / 1000}
}

// report speaks for the vehicle as often as an agent would. One that has never been located stays absent.
func (c *Control) report() {
	const (
		moving, atRest = 400, 1000 // milliseconds
		hysteresis     = 0.01      // metres
	)
	if c.position == nil {
		return
	}
	c.share()
	last := &c.reported
	if in := space.RobotIn(c.space.Site, last.in, c.at(), hysteresis, 0); !slices.Equal(in, last.in) {
		last.in, last.crossings = in, last.crossings+1
	}
	r := events.Report{
		Boot: c.boot, Pose: c.pose(), Level: c.space.Level, In: last.in, Crossings: last.crossings, Claim: c.route.claim, Along: math.Round(c.route.track.Along*1000) / 1000,
		Power: events.Power{Percent: int(min(max(math.Round(c.state.Battery.Charge), 1), 100)), Docked: c.docked()},
		Fault: clip(c.fault()), Handled: c.commands.handled,
	}
	if c.state.Battery.Charge == 0 {
		r.Power.Percent = 0 // A vehicle that speaks is not empty: it does not measure its charge.
	}
	since, moved := c.now-last.at, r.Pose != last.Pose
	if since >= atRest || moved && (since >= moving || !c.state.Driving && last.Doing == events.Driving) ||
		r.Crossings != last.Crossings || r.Level != last.Level || r.Fault != last.Fault || r.Handled != last.Handled || r.Power.Docked != last.Power.Docked {
		r.Doing, r.Why = c.activity(r.Fault)
		r.Warning = clip(c.warning())
		last.Report, last.at = r, c.now
		c.out.Facts = append(c.out.Facts, r)
	}
}

// share tells the vehicle's neighbours where it is by now, and where it will be.
func (c *Control) share() {
	const (
		moving, atRest = 100, 250 // milliseconds
		longestGuess   = 0.6      // seconds
		planSteps      = 3
	)
	if since := c.now - c.reported.sharedAt; !c.inCharge() || since < moving || since < atRest && !c.state.Driving {
		return
	}
	c.reported.sharedAt = c.now
	state := &events.State{Pose: c.pose(), Level: c.space.Level}
	if c.out.State = state; !c.state.Driving {
		return
	}
	since := c.speed * min(float64(c.now-c.posedAt)/1000, longestGuess)
	at := c.at().Add(site.Polar(since, state.Pose.Yaw)).Round(0.001)
	state.Pose.X, state.Pose.Y, state.Speed = at.X, at.Y, c.speed
	for step := 1.0; step <= planSteps && c.order.id != ""; step++ {
		way := &c.route.track
		along := way.Along + since + step*events.PlanStep*max(c.speed, c.space.Speed/2)
		state.Plan = append(state.Plan, way.Point(min(along, c.order.base[len(c.order.base)-1].along)).Round(0.001))
	}
}
