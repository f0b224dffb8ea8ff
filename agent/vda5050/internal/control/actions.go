package control

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/vda"
)

// resendAfter is the milliseconds after which a message that no state echoes is sent again.
const resendAfter = 500

// commands are the instant actions whose effect is awaited.
type commands struct {
	pause, cancel, charge, locate command
	pausing                       bool // It has been told to pause, and not seen to go on.
	clearedAt, orderedAt          int64
	handled                       events.Handling
	retry                         bool // A pick or drop that has failed may be tried again.
}

type command struct {
	action  vda.Action
	sentAt  int64
	retries int
}

// idPrefix begins the ids of all orders and actions. Those of instant actions go on with their type and time.
const idPrefix = "hedge-"

func (c *Control) newAction(kind vda.ActionType, parameters ...vda.Parameter) vda.Action {
	return vda.Action{Type: kind, ID: fmt.Sprintf("%s%s-%d", idPrefix, kind, c.now), Parameters: parameters}
}

func parseID(id string) (kind vda.ActionType, sentAt int64, ours bool) {
	rest, ours := strings.CutPrefix(id, idPrefix)
	if !ours {
		return "", 0, false
	}
	name, number, _ := strings.Cut(rest, "-")
	sentAt, _ = strconv.ParseInt(number, 10, 64)
	return vda.ActionType(name), sentAt, true
}

func (c *Control) act(action vda.Action, logged bool) {
	summary := ""
	if logged {
		summary = string(action.Type)
	}
	c.send(&vda.InstantActions{Actions: []vda.Action{action}}, summary)
}

// insist is called for as long as an action's effect is wanting. It repeats the action until the
// vehicle lists it, and sends a new one, less and less often, if it has ended without that effect.
func (c *Control) insist(cmd *command, kind vda.ActionType, parameters ...vda.Parameter) {
	const firstRetry, mostDoublings = 2000, 4
	status, waited := c.state.Action(cmd.action.ID).Status, c.now-cmd.sentAt
	switch {
	case cmd.action.Type != kind:
		*cmd = command{action: c.newAction(kind, parameters...), sentAt: c.now}
		c.act(cmd.action, true)
	case status.Over() && waited >= firstRetry<<min(cmd.retries, mostDoublings):
		*cmd = command{c.newAction(kind, parameters...), c.now, cmd.retries + 1}
		c.act(cmd.action, true)
	case status == "" && waited >= max(resendAfter, c.orderInterval()):
		cmd.sentAt = c.now
		c.act(cmd.action, false)
	}
	c.curious = c.curious || c.now-cmd.sentAt > 2*overtaking && !status.Over()
}

// paused goes by the actions for a vehicle that does not say.
func (c *Control) paused() bool {
	if c.state.Paused != nil {
		return *c.state.Paused
	}
	last := c.lastPause()
	return last.Type == vda.StartPause && last.Status == vda.Finished
}

// lastPause is the latest startPause or stopPause that the vehicle lists from hedge, in any of its lives.
func (c *Control) lastPause() (last vda.ActionState) {
	var latest int64
	for _, action := range c.state.AllActions() {
		if kind, sentAt, _ := parseID(action.ID); (kind == vda.StartPause || kind == vda.StopPause) && sentAt > latest {
			last, latest = action, sentAt
			last.Type = kind
		}
	}
	return last
}

// keepPause pauses a stopped vehicle. It lifts no pause that somebody else has made.
func (c *Control) keepPause() {
	m := &c.commands
	m.pausing = m.pausing || c.paused() && c.lastPause().Type == vda.StartPause
	switch lifting := m.pause.action.Type == vda.StopPause; {
	case c.brief.Stopped:
		if m.pausing, m.retry = true, true; m.pause.action.Type != vda.StartPause || !c.paused() {
			c.insist(&m.pause, vda.StartPause)
		}
	case !m.pausing:
		c.clearActions()
	case lifting && !c.paused() && (c.lastPause().ID == m.pause.action.ID || c.asOf >= m.pause.sentAt && c.lastPause().ID == ""):
		m.pausing, m.pause = false, command{}
	case !c.stray() || c.running(vda.CancelOrder): // Or else it would drive a base that nobody holds.
		c.insist(&m.pause, vda.StopPause)
	}
}

// clearActions empties the list of instant actions, which in 3.0 nothing else does.
func (c *Control) clearActions() {
	const longList, pause = 30, 5000
	if c.codec.Version == fleet.VDA30 && len(c.state.Instant) > longList && c.now-c.commands.clearedAt > pause && !c.lacks(vda.ClearActions) {
		c.commands.clearedAt = c.now
		c.act(c.newAction(vda.ClearActions), false)
	}
}

// stray reports whether the vehicle is at work on an order that is no longer wanted.
func (c *Control) stray() bool { return c.order.id == "" && c.busy() && !c.handling() }

// keepCancel goes by what is left of the order and not by the answer, which a vehicle that has restarted never gives.
func (c *Control) keepCancel() {
	cancel := &c.commands.cancel
	if !c.stray() {
		*cancel = command{}
		return
	}
	c.insist(cancel, vda.CancelOrder)
	c.doubtAt = max(c.doubtAt, cancel.sentAt)
}

func (c *Control) keepCharge() {
	switch charge := &c.commands.charge; {
	case !c.brief.Charge && c.docked():
		c.insist(charge, vda.StopCharging)
	case c.brief.Charge && !c.docked() && !c.lacks(vda.StartCharging) && c.arrived() && c.order.id == "" && !c.state.Driving:
		c.insist(charge, vda.StartCharging)
	default:
		*charge = command{}
	}
}

// docked reports whether the vehicle is charging and cannot drive. One that cannot be told to stop just drives off.
func (c *Control) docked() bool {
	return c.state.Battery.Charging && (c.brief.Charge || !c.lacks(vda.StopCharging))
}

// handlingAction is the pick or drop that the brief asks for. Its id is the same after a restart,
// so a load is not picked twice.
func (c *Control) handlingAction() vda.Action {
	h, kind := c.brief.Handle, vda.Pick
	if h.Do == events.TaskUnload {
		kind = vda.Drop
	}
	action := vda.Action{Type: kind, ID: fmt.Sprintf("%s%s-%d.%d", idPrefix, kind, h.Order, h.Stop), Blocking: vda.Hard}
	for _, p := range c.codec.Handling {
		action.Parameters = append(action.Parameters, vda.Param(p.Name, p.Value))
	}
	return action
}

// handlingState is how far that action has come, if it is still to be done.
func (c *Control) handlingState() (state vda.ActionState, due bool) {
	if c.brief.Handle == (events.Handling{}) || c.brief.Handle == c.commands.handled {
		return state, false
	}
	return c.state.Action(c.handlingAction().ID), true
}

func failed(s vda.Status) bool { return s == vda.Failed || s == vda.Retriable }

// handling reports whether it is under way.
func (c *Control) handling() bool {
	state, _ := c.handlingState()
	return state.Status != "" && state.Status != vda.Finished && !failed(state.Status)
}

// followHandling notes the end of a pick or drop. A vehicle that can do neither is loaded by people.
func (c *Control) followHandling() {
	state, due := c.handlingState()
	switch {
	case !due:
		c.commands.retry = false
	case state.Status == vda.Finished || c.lacks(c.handlingAction().Type):
		c.commands.handled = c.brief.Handle
	case state.Status == vda.Retriable && c.order.pending == nil:
		c.order = order{}
	}
}
