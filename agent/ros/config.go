package ros

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"regexp"
	"strings"

	"github.com/hedgefleet/hedge/events"
)

// DefaultURL is where rosbridge listens on the robot's own computer.
const DefaultURL = "ws://127.0.0.1:9090"

// Config says how to reach a robot. Only the URL is needed; the rest is discovered.
type Config struct {
	URL       string // of rosbridge
	Namespace string // such as /r1; empty if the robot has none
	Preset    string // "turtlebot4", "turtlebot3", "jackal" or "generic"; empty recognises the robot by its topics
	Topics    Topics
	MapFrame  string // the localiser's frame; empty is "map"
	Lidar     string // where it sits: "X,Y,YAW" in metres and radians, or a TurtleBot4's "standard" or "lite"; empty reads tf_static
	Maps      string // each level's map file, as the robot's map server finds it, with {level} for the level's name
	Passive   bool   // only listen: send no command, goal or pose

	// Recall asks what the fleet last heard of the robot, which is the first guess at a pose
	// for a localiser that has none. If it is nil, the only guess is the robot's start.
	Recall func(context.Context) (events.RobotStatus, error)
	Log    *slog.Logger // nil discards
}

// Topics names the topics that differ from the preset's. A name without a leading slash is in the namespace.
type Topics struct {
	Odometry, Scan, Battery, Command string
	People                           string // for [Driver.People]; no preset has one
}

var nameForm = regexp.MustCompile(`^(/[A-Za-z_][A-Za-z0-9_]*)*$`)

// complete checks a configuration and fills in its defaults.
func (c Config) complete() (Config, error) {
	if u, err := url.Parse(c.URL); err != nil || u.Host == "" || u.Scheme != "ws" && u.Scheme != "wss" {
		return c, fmt.Errorf("%q is not an address of rosbridge; write it like %s", c.URL, DefaultURL)
	}
	if c.Namespace = strings.TrimRight("/"+strings.TrimPrefix(c.Namespace, "/"), "/"); !nameForm.MatchString(c.Namespace) {
		return c, fmt.Errorf("%q is not a ROS namespace; write it like /r1, with letters, digits and _", c.Namespace)
	}
	for _, topic := range []string{c.Topics.Odometry, c.Topics.Scan, c.Topics.Battery, c.Topics.Command, c.Topics.People} {
		if topic != "" && !nameForm.MatchString(c.name(topic)) {
			return c, fmt.Errorf("%q is not a ROS topic; write it like sensors/scan, with letters, digits and _", topic)
		}
	}
	if c.Preset != "" && presetNamed(c.Preset) == nil {
		return c, fmt.Errorf("%q is not a preset; write %s, or leave it out to have the robot recognised", c.Preset, presetNames())
	}
	if c.Maps != "" && !strings.Contains(c.Maps, levelMark) {
		return c, fmt.Errorf("%q names one map for all levels; write it like /home/robot/maps/%s.yaml", c.Maps, levelMark)
	}
	if c.MapFrame = frameName(c.MapFrame); c.MapFrame == "" {
		c.MapFrame = "map"
	}
	if c.Topics.Command == "" {
		c.Topics.Command = "cmd_vel" // It is never guessed, as a robot's other velocity topics may bypass its stop.
	}
	if c.Log == nil {
		c.Log = slog.New(slog.DiscardHandler)
	}
	return c, nil
}

// name is the absolute name of one of the robot's topics, services or actions.
func (c Config) name(name string) string {
	if strings.HasPrefix(name, "/") {
		return name
	}
	return c.Namespace + "/" + name
}
