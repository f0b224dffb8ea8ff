package standin

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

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
		switch {
		case !c.advertised[op.Topic]:
		case op.Topic == r.name("initialpose"):
			r.initialise(op.Msg)
		case op.Topic == r.name("cmd_vel") && r.trouble.Quiet != "cmd_vel":
			if command, ok := r.readCommand(op.Msg); ok {
				c.command = &command
			}
		}
	case "subscribe":
		if rightType {
			c.subscriptions[op.Topic] = &subscription{gap: inTicks(op.Throttle), hold: op.QueueLength > 0}
			if last, kept := r.latched[op.Topic]; kept {
				c.offer(op.Topic, last, r.ticks)
			}
			if op.Topic == r.name("tf_static") && r.trouble.Quiet != "tf_static" {
				for _, msg := range r.staticTransforms() {
					c.offer(op.Topic, msg, r.ticks)
				}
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
			r.cancel()
		}
	}
}

type messageHeader struct {
	Stamp struct {
		Sec     int32
		Nanosec uint32
	}
	Frame string `json:"frame_id"`
}

func (r *robot) readCommand(msg json.RawMessage) (events.Command, bool) {
	type vector struct{ X, Y, Z float64 }
	var stamped struct {
		Header messageHeader
		Twist  struct{ Linear, Angular vector }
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
	var power struct{ Data bool }
	var load struct {
		File string `json:"map_url"`
	}
	_, powered := r.topics["sensor_state"]
	switch {
	case r.trouble.NoServices:
	case op.Service == "/rosapi/topics" && exactly(op.Args, new(struct{})):
		var names, kinds []string
		for topic, s := range r.topics {
			names, kinds = append(names, quote(r.name(topic))), append(kinds, quote(s.kind))
		}
		return fmt.Sprintf(`{"topics":[%s],"types":[%s]}`, strings.Join(names, ","), strings.Join(kinds, ",")), true
	case op.Service == "/rosapi/publishers" && exactly(op.Args, &topic):
		if r.topicType(topic.Topic) == "" {
			return `{"publishers":[]}`, true
		}
		return `{"publishers":["/base"]}`, true
	case op.Service == r.prefix+"/map_server/load_map" && exactly(op.Args, &load):
		return r.loadMap(load.File), true
	case powered && op.Service == r.prefix+"/motor_power" && exactly(op.Args, &power):
		r.braked = !power.Data
		return `{"success":true,"message":""}`, true
	case op.Service == "/rosapi/topic_type" && exactly(op.Args, &topic):
		return fmt.Sprintf(`{"type":%q}`, r.topicType(topic.Topic)), true
	case r.create3 && op.Service == r.prefix+"/e_stop" && exactly(op.Args, &stop):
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
	case !r.create3, !dock && !undock, !exactly(op.Args, new(struct{})):
		answer(quote("no action "+op.Action+" takes that"), 0)
	case !r.begin(op.ID, dock, func(status int) { answer(fmt.Sprintf(`{"is_docked":%t}`, r.docked), status) }):
		answer(quote("the goal was rejected"), 0)
	}
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}
