package ros

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// layout is a robot's make, and the topics that the driver listens to.
type layout struct {
	*preset
	topics []topic
}

// graph is the type of each topic that ROS knows of, by its absolute name.
type graph map[string]string

// discover finds a robot's layout, asking rosbridge only for what the configuration leaves open.
func (c Config) discover(ctx context.Context) (layout, error) {
	if p := presetNamed(c.Preset); p != nil && p != generic {
		return c.layOut(p, nil)
	}
	g, err := rosbridge.Topics(ctx, c.URL)
	if err != nil {
		return layout{}, err
	}
	// Another robot's topics may be in sight, and must not be taken for this one's.
	if command := c.name(c.Topics.Command); g[command] == "" {
		return layout{}, fmt.Errorf("nothing listens to %s%s", command, graph(g).namespaceHint())
	}
	return c.layOut(cmp.Or(presetNamed(c.Preset), c.recognise(g)), g)
}

func (c Config) recognise(g graph) *preset {
	for _, p := range presets {
		if p.sign != "" && g[c.name(p.sign)] != "" {
			return p
		}
	}
	return generic
}

func (g graph) namespaceHint() string {
	var namespaces []string
	for _, name := range slices.Sorted(maps.Keys(g)) {
		if namespace, drives := strings.CutSuffix(name, "/cmd_vel"); drives && namespace != "" {
			namespaces = append(namespaces, namespace)
		}
	}
	if len(namespaces) == 0 {
		return ""
	}
	return fmt.Sprintf("; the --namespace may be %.200s", strings.Join(namespaces, " or "))
}

func (c Config) layOut(p *preset, g graph) (layout, error) {
	odometry, odometryErr := c.find(g, cmp.Or(c.Topics.Odometry, p.odometry), odometryType, "--odom-topic", "odometry/filtered", "odom")
	scan, scanErr := c.find(g, cmp.Or(c.Topics.Scan, p.scan), scanType, "--scan-topic", "scan_filtered", "scan")
	battery, _ := c.find(g, cmp.Or(c.Topics.Battery, p.battery), batteryType, "--battery-topic", "battery_state") // A robot can do without.
	return layout{p, c.topicsOf(p, odometry, scan, battery)}, errors.Join(odometryErr, scanErr)
}

// find returns the absolute name of the topic that is given, or else of the first of the usual
// ones that the robot has, or else of the only one of its type in the namespace.
func (c Config) find(g graph, given, kind, flag string, usual ...string) (string, error) {
	if given != "" {
		return c.name(given), nil
	}
	for _, name := range usual {
		if g[c.name(name)] == kind {
			return c.name(name), nil
		}
	}
	found := slices.DeleteFunc(slices.Sorted(maps.Keys(g)), func(name string) bool {
		return g[name] != kind || !strings.HasPrefix(name, c.Namespace+"/")
	})
	switch len(found) {
	case 0:
		return "", fmt.Errorf("the robot has no topic of %s", kind)
	case 1:
		return found[0], nil
	}
	return "", fmt.Errorf("the robot has several topics of %s: %.200s; choose one with %s", kind, strings.Join(found, ", "), flag)
}

// nameOf returns the absolute name of the topic in a role, or "" if the robot has none.
func (l layout) nameOf(r role) string {
	if i := slices.IndexFunc(l.topics, func(t topic) bool { return t.role == r }); i >= 0 {
		return l.topics[i].name
	}
	return ""
}
