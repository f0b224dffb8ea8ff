package standin

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/hedgefleet/hedge/events"
)

// operation is a client's frame.
type operation struct {
	Op, ID, Topic, Type, Service, Action string
	ActionType                           string `json:"action_type"`
	Throttle                             int    `json:"throttle_rate"`
	QueueLength                          int    `json:"queue_length"`
	Msg, Args                            json.RawMessage
}

// handle does what a frame asks. Only calls and goals are ever answered.
func (r *robot) handle(c *client, op operation) {
	if r.trouble.Mute {
		return
	}
	rightType := op.Type != "" && op.Type == r.topicType(op.Topic)
	switch op.Op {
	case "advertise":
		if rightType {
			c.advertised[op.Topic] = true
		}
	case "publish":
		if command, ok := r.readCommand(op.Msg); ok && c.advertised[op.Topic] && op.Topic == r.prefix+"/cmd_vel" && r.trouble.Quiet != "cmd_vel" {
			r.obey(command)
		}
	case "subscribe":
		if rightType {
			c.subscriptions[op.Topic] = &subscription{gap: inTicks(op.Throttle), hold: op.QueueLength > 0}
			if last, kept := r.latched[op.Topic]; kept {
				c.offer(op.Topic, last, r.ticks)
			}
		}
	case "unsubscribe":
		delete(c.subscriptions, op.Topic)
	case "call_service":
		values, ok := r.serve(op)
		c.send(fmt.Sprintf(`{"op":"service_response","id":%s,"service":%s,"values":%s,"result":%t}`, quote(op.ID), quote(op.Service), values, ok))
	case "send_action_goal":
		r.act(c, op)
	case "cancel_action_goal":
		if r.goal != nil && r.goal.id == op.ID && op.Action != "" {
			r.finish(cancelled)
		}
	}
}

func (r *robot) readCommand(msg json.RawMessage) (events.Command, bool) {
	type vector struct{ X, Y, Z float64 }
	var stamped struct {
		Header struct {
			Stamp struct {
				Sec     int32
				Nanosec uint32
			}
			Frame string `json:"frame_id"`
		}
		Twist struct{ Linear, Angular vector }
	}
	var ok bool
	if r.options.Humble {
		ok = exactly(msg, &stamped.Twist)
	} else {
		ok = exactly(msg, &stamped)
	}
	return events.Command{Speed: stamped.Twist.Linear.X, Turn: stamped.Twist.Angular.Z}, ok
}

// exactly reads a message as rosbridge does, which is not at all if it has a null or an unknown field.
func exactly[Message any](text json.RawMessage, msg *Message) bool {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return decoder.Decode(msg) == nil && !bytes.Contains(text, []byte(":null"))
}

func (r *robot) serve(op operation) (values string, ok bool) {
	var topic struct{ Topic string }
	var stop struct {
		On bool `json:"e_stop_on"`
	}
	switch {
	case op.Service == "/rosapi/topic_type" && exactly(op.Args, &topic):
		return fmt.Sprintf(`{"type":%q}`, r.topicType(topic.Topic)), true
	case op.Service == r.prefix+"/e_stop" && exactly(op.Args, &stop):
		r.braked = stop.On
		// Jazzy's republisher loses the base's reply.
		return fmt.Sprintf(`{"success":%t,"message":""}`, r.options.Humble), true
	}
	return quote("no service " + op.Service + " takes that"), false
}

func (r *robot) act(c *client, op operation) {
	answer := func(values string, status int) {
		c.send(fmt.Sprintf(`{"op":"action_result","id":%s,"action":%s,"values":%s,"status":%d,"result":%t}`, quote(op.ID), quote(op.Action), values, status, status != 0))
	}
	dock := op.Action == r.prefix+"/dock" && op.ActionType == "irobot_create_msgs/action/Dock"
	undock := op.Action == r.prefix+"/undock" && op.ActionType == "irobot_create_msgs/action/Undock"
	switch {
	case !dock && !undock, !exactly(op.Args, new(struct{})):
		answer(quote("no action "+op.Action+" takes that"), 0)
	case !r.begin(op.ID, dock, func(status int) { answer(fmt.Sprintf(`{"is_docked":%t}`, r.docked), status) }):
		answer(quote("the goal was rejected"), 0)
	}
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}
