package standin

import (
	"context"
	"encoding/json"
	"fmt"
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

// topicTypes lists what a robot publishes. Where the last message is kept, each new subscriber gets it.
var topicTypes = map[string]struct {
	kind string
	kept bool
}{
	"odom":             {"nav_msgs/msg/Odometry", true},
	"tf":               {"tf2_msgs/msg/TFMessage", false},
	"scan":             {"sensor_msgs/msg/LaserScan", false},
	"amcl_pose":        {"geometry_msgs/msg/PoseWithCovarianceStamped", true},
	"battery_state":    {"sensor_msgs/msg/BatteryState", true},
	"dock_status":      {"irobot_create_msgs/msg/DockStatus", true},
	"wheel_status":     {"irobot_create_msgs/msg/WheelStatus", true},
	"hazard_detection": {"irobot_create_msgs/msg/HazardDetectionVector", true},
}

// topicType returns the type of a topic by its absolute name, or "".
func (r *robot) topicType(name string) string {
	switch topic, ours := strings.CutPrefix(name, r.prefix+"/"); {
	case !ours, topic == "hazard_detection" && !r.options.Humble && !r.options.Hazards:
		return ""
	case topic == "cmd_vel" && r.options.Humble:
		return "geometry_msgs/msg/Twist"
	case topic == "cmd_vel":
		return "geometry_msgs/msg/TwistStamped"
	default:
		return topicTypes[topic].kind
	}
}

// client is one socket, and all that rosbridge remembers of it.
type client struct {
	out           chan string
	drop          context.CancelFunc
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
	if r.trouble.Quiet == topic || r.trouble.Mute {
		return
	}
	name := r.prefix + "/" + topic
	if topicTypes[topic].kept {
		r.latched[name] = msg
	}
	for c := range r.clients {
		c.offer(name, msg, r.ticks)
	}
}

// bridge serves one socket. Unlike rosbridge, it turns away other sites' pages.
func (s *Fleet) bridge(w http.ResponseWriter, request *http.Request, r *robot) {
	ctx, drop := context.WithCancel(request.Context())
	defer drop()
	c := &client{out: make(chan string, mostBacklog), drop: drop, advertised: map[string]bool{}, subscriptions: map[string]*subscription{}}
	s.mu.Lock()
	down := r.trouble.Down
	r.clients[c] = true
	s.mu.Unlock()
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(r.clients, c)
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
		r.handle(c, op)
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
