// Package turtlebot4 is package [ros] for a robot that is known to be a TurtleBot4.
// New programs should use that package: it also recognises the robot, and gives its localiser a first pose.
package turtlebot4

import (
	"context"
	"log/slog"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/events"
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

// Driver is a [node.Driver] and a [node.Docker]. It is safe for concurrent use.
type Driver struct{ robot *ros.Driver }

// New returns a driver that is not yet connected.
func New(config Config) (*Driver, error) {
	robot, err := ros.New(config.general())
	if err != nil {
		return nil, err
	}
	return &Driver{robot}, nil
}

// Run keeps the robot connected until the context ends, and then stops it.
func (d *Driver) Run(ctx context.Context) { d.robot.Run(ctx) }

// Sense implements [node.Driver].
func (d *Driver) Sense() node.Senses { return d.robot.Sense() }

// Drive implements [node.Driver].
func (d *Driver) Drive(c events.Command) { d.robot.Drive(c) }

// Dock implements [node.Docker].
func (d *Driver) Dock(wanted bool) { d.robot.Dock(wanted) }

// Tracked is [ros.Driver.Tracked].
func (d *Driver) Tracked() (pose site.Pose, moving events.Command, current bool) {
	return d.robot.Tracked()
}

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	Pass = Verdict(ros.Pass)
	Warn = Verdict(ros.Warn)
	Fail = Verdict(ros.Fail)
)

// Finding is what one check found.
type Finding struct {
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail"`
	Mend    string  `json:"mend,omitempty"`
}

// Examine is [ros.Examine].
func Examine(ctx context.Context, config Config, floor *site.Site, listen time.Duration) ([]Finding, error) {
	general, err := ros.Examine(ctx, config.general(), floor, listen)
	var findings []Finding
	for _, f := range general {
		findings = append(findings, Finding{f.Check, Verdict(f.Verdict), f.Detail, f.Mend})
	}
	return findings, err
}

// EmergencyStop is [ros.EmergencyStop].
func EmergencyStop(ctx context.Context, config Config, on bool) error {
	return ros.EmergencyStop(ctx, config.general(), on)
}
