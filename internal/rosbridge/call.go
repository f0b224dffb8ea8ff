package rosbridge

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/coder/websocket"
)

const (
	callPatience = 5 * time.Second // the server may wait for a service for ever
	succeeded    = 4               // action_msgs/GoalStatus
	// acceptTime is how long a robot may take to accept a goal. One that is cancelled sooner
	// is reported as cancelled by a Create 3's republisher, and yet runs on.
	acceptTime = time.Second
)

// ErrLongAnswer means that an answer came, and was too long to be read.
var ErrLongAnswer = errors.New("the answer is too long to read")

// Call calls a service.
func Call[Reply, Args any](ctx context.Context, url, service string, args Args) (reply Reply, err error) {
	return CallWithin[Reply](ctx, callPatience, url, service, args)
}

// CallWithin calls a service that may be slow.
func CallWithin[Reply, Args any](ctx context.Context, patience time.Duration, url, service string, args Args) (reply Reply, err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	text, err := json.Marshal(args)
	if err != nil {
		return reply, err
	}
	frame, err := exchange(ctx, url, request{Op: "call_service", Service: service, Args: text}, "service_response")
	if err == nil {
		err = json.Unmarshal(frame.Values, &reply)
	}
	if err != nil {
		return reply, fmt.Errorf("call %s: %w", service, err)
	}
	return reply, nil
}

// TopicType returns the type of a topic's messages, or "" if no node has the topic yet.
func TopicType(ctx context.Context, url, topic string) (string, error) {
	reply, err := Call[struct{ Type string }](ctx, url, "/rosapi/topic_type", map[string]string{"topic": topic})
	return reply.Type, err
}

// Topics returns the type of each topic that some node publishes or subscribes to, by its absolute name.
func Topics(ctx context.Context, url string) (map[string]string, error) {
	reply, err := Call[struct{ Topics, Types []string }](ctx, url, "/rosapi/topics", struct{}{})
	types := map[string]string{}
	for i := range min(len(reply.Topics), len(reply.Types)) {
		types[reply.Topics[i]] = reply.Types[i]
	}
	return types, err
}

// Published reports whether some node publishes a topic. A topic has a type as soon as anyone subscribes.
func Published(ctx context.Context, url, topic string) (bool, error) {
	reply, err := Call[struct{ Publishers []string }](ctx, url, "/rosapi/publishers", map[string]string{"topic": topic})
	return len(reply.Publishers) > 0, err
}

// Act runs an action whose goal is empty, and cancels it if the context ends first.
func Act(ctx context.Context, url, action, kind string) error {
	frame, err := exchange(ctx, url, request{Op: "send_action_goal", Action: action, ActionType: kind, Args: []byte("{}")}, "action_result")
	if err == nil && frame.Status != succeeded {
		err = fmt.Errorf("it did not succeed (status %d)", frame.Status)
	}
	if err != nil {
		return fmt.Errorf("run %s: %w", action, err)
	}
	return nil
}

func exchange(ctx context.Context, url string, r request, answerOp string) (Frame, error) {
	r.ID = rand.Text() // the server keeps all its clients' goals in one table
	answers := make(chan Frame, 1)
	conn, err := Dial(ctx, url, func(f Frame) {
		if (f.Op == answerOp && f.ID == r.ID || f.Op == "fragment") && len(answers) == 0 {
			answers <- f
		}
	})
	if err != nil {
		return Frame{}, err
	}
	defer conn.Close()
	if err := conn.send(r); err != nil {
		return Frame{}, err
	}
	sentAt := time.Now()
	select {
	case frame := <-answers:
		if frame.Op == "fragment" {
			return frame, ErrLongAnswer
		}
		if !frame.Result {
			return frame, fmt.Errorf("rosbridge says %.200s", frame.Values)
		}
		return frame, nil
	case <-conn.Done():
		if errors.Is(conn.Err(), websocket.ErrMessageTooBig) {
			return Frame{}, ErrLongAnswer
		}
		return Frame{}, conn.Err()
	case <-ctx.Done():
	}
	// Closing the socket would leave a goal running.
	if r.Action != "" {
		time.Sleep(acceptTime - time.Since(sentAt))
		conn.cancelGoal(r, answers)
	}
	return Frame{}, fmt.Errorf("no answer: %w", ctx.Err())
}

// cancelGoal asks until the goal ends, or for a while. A request is not acknowledged.
func (c *Conn) cancelGoal(goal request, ended <-chan Frame) {
	const attempts = 8
	for range attempts {
		if c.send(request{Op: "cancel_action_goal", ID: goal.ID, Action: goal.Action}) != nil {
			return
		}
		select {
		case <-ended:
			return
		case <-time.After(linkPatience / attempts):
		}
	}
}
