package ros

import (
	"encoding/json"
	"slices"
	"strings"
	"time"
)

// role is what a topic tells of, whatever a robot calls it.
type role int

const (
	odomTopic role = iota
	tfTopic
	staticTopic
	scanTopic
	amclTopic
	batteryTopic
	brakeTopic
	dockTopic
	hazardTopic
	peopleTopic
	mapToOdom // This is the localiser's part of tf.
	roles
)

const (
	odometryType  = "nav_msgs/msg/Odometry"
	scanType      = "sensor_msgs/msg/LaserScan"
	batteryType   = "sensor_msgs/msg/BatteryState"
	transformType = "tf2_msgs/msg/TFMessage"
	estimateType  = "geometry_msgs/msg/PoseWithCovarianceStamped"
)

// topic is one of the robot's streams of readings.
type topic struct {
	role       role
	name, kind string
	gap        time.Duration // the least between messages; zero takes them all
	patience   time.Duration // of silence, before subscribing again
	hear       hearer
}

type hearer func(r *readings, msg json.RawMessage, now time.Time)

func (c Config) topicsOf(p *preset, odometry, scan, battery string) []topic {
	topics := []topic{
		{odomTopic, odometry, odometryType, p.odometryGap, 3 * time.Second, decoded((*readings).hearOdometry)},
		{scanTopic, scan, scanType, 100 * time.Millisecond, 5 * time.Second, decoded((*readings).hearScan)},
		{amclTopic, c.name("amcl_pose"), estimateType, time.Second, time.Minute, decoded((*readings).hearEstimate)},
		{batteryTopic, battery, batteryType, time.Second, 30 * time.Second, decoded((*readings).hearBattery)},
	}
	topics = append(topics, transformTopics(c.Namespace, "")...)
	if p.sharedTF && c.Namespace != "" {
		topics = append(topics, transformTopics("", frameName(c.Namespace)+"/")...)
	}
	if b := p.brake; b != nil {
		topics = append(topics, topic{brakeTopic, c.name(b.topic), b.kind, 200 * time.Millisecond, 5 * time.Second, (*readings).hearBrake})
	}
	if p.create3 {
		topics = append(topics,
			topic{dockTopic, c.name("dock_status"), "irobot_create_msgs/msg/DockStatus", 100 * time.Millisecond, 5 * time.Second, decoded((*readings).hearDock)},
			// Hazards are published only when they change, so a gap could lose a short bump.
			topic{hazardTopic, c.name("hazard_detection"), "irobot_create_msgs/msg/HazardDetectionVector", 0, 30 * time.Second, decoded((*readings).hearHazards)},
		)
	}
	return slices.DeleteFunc(topics, func(t topic) bool { return t.name == "" })
}

// transformTopics listens to a namespace's transforms, for the frames whose names have a prefix.
// They have no gap, which would let other transforms crowd out the localiser's.
func transformTopics(namespace, prefix string) []topic {
	hear := func(as role) hearer {
		return decoded(func(r *readings, msg tfMessage, now time.Time) {
			msg.Transforms = slices.DeleteFunc(msg.Transforms, func(t stampedTransform) bool { return !strings.HasPrefix(frameName(t.Child), prefix) })
			r.hearTransforms(msg, as, now)
		})
	}
	return []topic{
		{tfTopic, namespace + "/tf", transformType, 0, 5 * time.Second, hear(tfTopic)},
		{staticTopic, namespace + "/tf_static", transformType, 0, 20 * time.Second, hear(staticTopic)},
	}
}

// decoded skips messages that cannot be read, so that they count as silence.
func decoded[Message any](hear func(*readings, Message, time.Time)) hearer {
	return func(r *readings, text json.RawMessage, now time.Time) {
		var msg Message
		if json.Unmarshal(text, &msg) == nil {
			hear(r, msg, now)
		}
	}
}
