package standin

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"time"

	"github.com/coder/websocket"

	"github.com/hedgefleet/hedge/events"
)

const (
	mostBacklog = 4096 // frames for a slow reader, which is then dropped
	serviceTime = 50 * time.Millisecond
)

// listTopics settles which topics the robot has.
func (r *robot) listTopics() {
	r.topics = maps.Clone(usualTopics)
	maps.Copy(r.topics, r.own)
	r.topics["cmd_vel"] = stream{kind: "geometry_msgs/msg/TwistStamped"}
	if r.options.Humble {
		r.topics["cmd_vel"] = stream{kind: "geometry_msgs/msg/Twist"}
	} else if !r.options.Hazards {
		delete(r.topics, "hazard_detection")
	}
	if r.options.People {
		r.topics["people"] = stream{kind: "people_msgs/msg/People"}
	}
}

// name is the absolute name that the robot gives a topic.
func (r *robot) name(topic string) string {
	if r.prefixed && strings.HasPrefix(topic, "tf") {
		return "/" + topic
	}
	return r.prefix + "/" + cmp.Or(r.renamed[topic], topic)
}

// topicType returns the type of a topic by its absolute name, or "".
func (r *robot) topicType(name string) string {
	for topic, s := range r.topics {
		if r.name(topic) == name {
			return s.kind
		}
	}
	return ""
}

// client is one socket, and all that rosbridge remembers of it.
type client struct {
	out           chan string
	drop          context.CancelFunc
	command       *events.Command // It waits for the next step, and is lost if the socket closes first.
	advertised    map[string]bool
	subscriptions map[string]*subscription
}

type subscription struct {
	gap, next int // ticks
	hold      bool
	held      string
}

func (c *client) send(frame string) {
	select {
	case c.out <- frame:
	default:
		c.drop()
	}
}

func (c *client) offer(topic, msg string, ticks int) {
	if s := c.subscriptions[topic]; s != nil && (ticks >= s.next || s.hold) {
		s.held = fmt.Sprintf(`{"op":"publish","topic":%q,"msg":%s}`, topic, msg)
		c.flush(ticks)
	}
}

func (c *client) flush(ticks int) {
	for _, s := range c.subscriptions {
		if s.held != "" && ticks >= s.next {
			c.send(s.held)
			s.held, s.next = "", ticks+s.gap
		}
	}
}

func (r *robot) publish(topic, msg string) {
	s, has := r.topics[topic]
	if !has || r.trouble.Quiet == topic || r.trouble.Mute {
		return
	}
	name := r.name(topic)
	if s.kept {
		r.latched[name] = msg
	}
	for c := range r.clients {
		c.offer(name, msg, r.ticks)
	}
}

// host is a computer that runs rosbridge: a robot's, or the building's.
type host interface {
	sockets() (clients map[*client]bool, down bool)
	handle(*client, operation)
}

func (r *robot) sockets() (clients map[*client]bool, down bool) { return r.clients, r.trouble.Down }

// bridge serves one socket. Unlike rosbridge, it turns away other sites' pages.
func (s *Fleet) bridge(w http.ResponseWriter, request *http.Request, h host) {
	ctx, drop := context.WithCancel(request.Context())
	defer drop()
	c := &client{out: make(chan string, mostBacklog), drop: drop, advertised: map[string]bool{}, subscriptions: map[string]*subscription{}}
	s.mu.Lock()
	clients, down := h.sockets()
	clients[c] = true
	s.mu.Unlock()
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(clients, c)
	}()
	if down {
		http.Error(w, "rosbridge is down", http.StatusServiceUnavailable)
		return
	}
	socket, err := websocket.Accept(w, request, nil)
	if err != nil {
		return
	}
	defer func() { _ = socket.CloseNow() }()
	go c.write(ctx, socket)
	for {
		_, text, err := socket.Read(ctx)
		if err != nil {
			return
		}
		var op operation
		if json.Unmarshal(text, &op) != nil {
			continue
		}
		if op.Op == "call_service" {
			time.Sleep(serviceTime) // and the rest of this socket waits
		}
		s.mu.Lock()
		h.handle(c, op)
		s.mu.Unlock()
	}
}

func (c *client) write(ctx context.Context, socket *websocket.Conn) {
	for {
		select {
		case <-ctx.Done():
			return
		case frame := <-c.out:
			if socket.Write(ctx, websocket.MessageText, []byte(frame)) != nil {
				c.drop()
			}
		}
	}
}

func inTicks(milliseconds int) int {
	return int(time.Duration(milliseconds) * time.Millisecond / events.Period)
}
