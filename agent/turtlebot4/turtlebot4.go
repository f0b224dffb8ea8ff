// Package turtlebot4 is package [ros] for a robot that is known to be a TurtleBot4.
// New programs can use that package directly: it recognises the robot, and has more settings.
package turtlebot4

import (
	"context"
	"log/slog"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/site"
)

// DefaultURL is where rosbridge listens on the robot's own computer.
const DefaultURL = ros.DefaultURL

// Config says how to reach a robot.
type Config struct {
	URL       string       // of rosbridge
	Namespace string       // such as /r1; empty if the robot has none
	Lidar     string       // where it sits: "standard", "lite", or "X,Y,YAW" in metres and radians; empty is what the robot says, or else standard
	Passive   bool         // only listen: send no command and no goal
	Log       *slog.Logger // nil discards
}

func (c Config) general() ros.Config {
	return ros.Config{URL: c.URL, Namespace: c.Namespace, Preset: "turtlebot4", Lidar: c.Lidar, Passive: c.Passive, Log: c.Log}
}

// These types are those of package [ros].
type (
	Driver  = ros.Driver
	Finding = ros.Finding
	Verdict = ros.Verdict
)

// The verdicts.
const (
	Pass = ros.Pass
	Warn = ros.Warn
	Fail = ros.Fail
)

// New returns a driver that is not yet connected.
func New(config Config) (*Driver, error) { return ros.New(config.general()) }

// Examine is [ros.Examine].
func Examine(ctx context.Context, config Config, floor *site.Site, listen time.Duration) ([]Finding, error) {
	return ros.Examine(ctx, config.general(), floor, listen)
}

// EmergencyStop is [ros.EmergencyStop].
func EmergencyStop(ctx context.Context, config Config, on bool) error {
	return ros.EmergencyStop(ctx, config.general(), on)
}
