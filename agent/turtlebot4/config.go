package turtlebot4

import (
	"fmt"
	"log/slog"
	"net/url"
	"regexp"
	"strings"
)

// DefaultURL is where rosbridge listens on the robot's own computer.
const DefaultURL = "ws://127.0.0.1:9090"

// Config says how to reach a robot.
type Config struct {
	URL       string       // of rosbridge
	Namespace string       // such as /r1; empty if the robot has none
	Lidar     string       // where it sits: "standard" or empty, "lite", or "X,Y,YAW" in metres and radians
	Passive   bool         // only listen: send no command and no goal
	Log       *slog.Logger // nil discards
}

var namespaceForm = regexp.MustCompile(`^(/[A-Za-z_][A-Za-z0-9_]*)*$`)

// complete checks a configuration and fills in its defaults.
func (c Config) complete() (Config, error) {
	if u, err := url.Parse(c.URL); err != nil || u.Host == "" || u.Scheme != "ws" && u.Scheme != "wss" {
		return c, fmt.Errorf("%q is not an address of rosbridge; write it like %s", c.URL, DefaultURL)
	}
	if c.Namespace = strings.TrimRight("/"+strings.TrimPrefix(c.Namespace, "/"), "/"); !namespaceForm.MatchString(c.Namespace) {
		return c, fmt.Errorf("%q is not a ROS namespace; write it like /r1, with letters, digits and _", c.Namespace)
	}
	if c.Log == nil {
		c.Log = slog.New(slog.DiscardHandler)
	}
	return c, nil
}

// name is the absolute name of one of the robot's topics, services or actions.
func (c Config) name(relative string) string { return c.Namespace + "/" + relative }
