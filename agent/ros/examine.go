package ros

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
	"github.com/hedgefleet/hedge/site"
)

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	Pass Verdict = "ok"
	Warn Verdict = "warn" // the robot can work without it
	Fail Verdict = "FAIL"
)

// Finding is what one check found.
type Finding struct {
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail"`
	Mend    string  `json:"mend,omitempty"`
}

const (
	mendBase      = "give the robot's namespace with --namespace (`ros2 topic list` shows it), source the robot's setup.bash before starting rosbridge, and see that the base is on"
	mendRosapi    = "start rosapi (sudo systemctl start rosapi). Under a discovery server, it and rosbridge need ROS_SUPER_CLIENT=True after setup.bash, as hedge's units have it"
	mendRosbridge = "use rosbridge 2.3.0 or later, or 2.0.1 or later on Humble"
	mendHazards   = "uncomment hazard_detection in turtlebot4_bringup's config/republisher.yaml (on Humble under a discovery server, in create3_republisher's bringup/params.yaml), then "
)

// Examine listens to a robot for a while, without moving it, and checks all that a driver
// needs. With a site, it also checks that what the lidar sees fits that map.
func Examine(ctx context.Context, config Config, floor *site.Site, listen time.Duration) ([]Finding, error) {
	config.Passive, config.Log = true, nil
	d, err := New(config)
	if err != nil {
		return nil, err
	}
	findings, found := d.config.examineGraph(ctx)
	if found.preset == nil {
		return findings, ctx.Err()
	}

	var running sync.WaitGroup
	defer running.Wait()
	listening, stop := context.WithCancel(ctx)
	defer stop()
	running.Go(func() { d.Run(listening) })
	if !pause(ctx, listen) {
		return nil, ctx.Err()
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.readings.layout = found // The driver may not have come so far.
	findings = append(findings, d.readings.examine(floor, time.Now())...)
	if topic := d.config.Topics.People; topic != "" {
		findings = append(findings, d.readings.examinePeople(d.config.name(topic)))
	}
	return findings, nil
}

// examineGraph checks what rosbridge can tell without listening. The layout is zero if there is nothing to listen to.
func (c Config) examineGraph(ctx context.Context) ([]Finding, layout) {
	conn, err := rosbridge.Dial(ctx, c.URL, func(rosbridge.Frame) {})
	if err != nil {
		return []Finding{{"rosbridge", Fail, err.Error(), "start it on the robot (sudo systemctl start rosbridge, with the unit from hedge's deploy/), or name it with --rosbridge"}}, layout{}
	}
	conn.Close()
	findings := []Finding{{"rosbridge", Pass, c.URL, ""}}
	if _, err := rosbridge.Topics(ctx, c.URL); err != nil {
		return append(findings, Finding{"rosapi", Fail, err.Error(), mendRosapi}), layout{}
	}
	found, err := c.discover(ctx)
	if err != nil {
		return append(findings, Finding{"robot", Fail, err.Error(), mendBase}), layout{}
	}
	findings = append(findings, Finding{"robot", Pass, "the preset is " + found.name, ""})

	if kind, err := c.commandType(ctx); err != nil {
		findings = append(findings, Finding{"commands", Fail, err.Error(), mendBase})
	} else {
		findings = append(findings, Finding{"commands", Pass, c.name(c.Topics.Command) + " takes " + kind, ""})
	}
	if found.coasts {
		findings = append(findings, Finding{"time-out", Warn, "the base keeps its last command for ever", "run the agent and rosbridge from hedge's units, which halt it if the agent dies and restart rosbridge; until then it drives on"})
	}
	if topic := found.nameOf(hazardTopic); topic != "" {
		hazards := Finding{"hazards", Pass, "reported", ""}
		if published, _ := rosbridge.Published(ctx, c.URL, topic); !published {
			hazards = Finding{"hazards", Warn, "nothing publishes " + topic, mendHazards + found.restart}
		}
		findings = append(findings, hazards)
	}
	return findings, found
}

func (r *readings) examine(floor *site.Site, now time.Time) []Finding {
	scan := r.examineRate("lidar", scanTopic, 4, r.staleScan(), "check the lidar's cable, name its topic with --scan-topic, and "+mendRosbridge, now)
	transform := r.examineRate("transform", mapToOdom, 2, staleTransform,
		"start the localiser (ros2 launch "+r.layout.localiser+" map:=...) and give it the robot's pose with `hedge-agent locate X Y YAW`; if it has one, "+mendRosbridge, now)
	switch {
	case r.lidar.unplaced:
		scan = Finding{"lidar", Fail, fmt.Sprintf("no transform joins %q to %q", r.lidar.frame, r.baseFrame), "start robot_state_publisher, or say where the lidar sits with --lidar X,Y,YAW"}
	case r.lidar.blind:
		scan = Finding{"lidar", Fail, "its sweeps hold no echoes", "uncover the lidar, and see that it spins"}
	}
	for _, f := range []*Finding{&scan, &transform} {
		if r.docked && f.Verdict == Fail {
			f.Mend = "take the robot off its dock, where the lidar is switched off"
		}
	}
	findings := append([]Finding{r.examineRate("odometry", odomTopic, 10, staleOdometry, mendBase, now), scan, transform}, r.examineBase(now)...)
	if !r.has(odomTopic) {
		return findings
	}
	findings = append(findings, r.examineClock())
	if scan.Verdict == Pass {
		findings = append(findings, r.examineMounting())
	}
	if floor != nil && scan.Verdict == Pass && transform.Verdict == Pass {
		findings = append(findings, r.examineFit(floor, now))
	}
	return findings
}

func (r *readings) examineBase(now time.Time) []Finding {
	restart := "restart the robot's software: " + r.layout.restart
	findings := []Finding{r.examineTopic("battery", batteryTopic, Warn, fmt.Sprintf("%d%%", r.percent),
		"it may come only every 10 s, so try --listen 12s, or name it with --battery-topic; without it the robot never goes to charge")}
	if r.layout.create3 {
		findings = append(findings, r.examineTopic("dock", dockTopic, Fail, map[bool]string{true: "docked", false: "not docked"}[r.docked], restart))
	}
	switch hazard := r.hazards.fault(now); {
	case r.braked:
		findings = append(findings, Finding{"wheels", Fail, "the emergency stop is on", "when it is safe, release its button or run: hedge-agent estop off"})
	case hazard != "":
		findings = append(findings, Finding{"wheels", Fail, hazard, "move the robot clear"})
	case r.layout.brake != nil:
		findings = append(findings, r.examineTopic("wheels", brakeTopic, Warn, "enabled", restart))
	}
	return findings
}

func (r *readings) examineTopic(check string, topic role, without Verdict, detail, mend string) Finding {
	switch name := r.layout.nameOf(topic); {
	case name == "":
		return Finding{check, without, "the robot has no such topic, or several", mend}
	case !r.has(topic):
		return Finding{check, without, "nothing on " + name, mend}
	}
	return Finding{check, Pass, detail, ""}
}

func (r *readings) examineRate(check string, topic role, leastHertz float64, stale time.Duration, mend string, now time.Time) Finding {
	t, name := r.heard[topic], r.layout.nameOf(topic)
	if topic == mapToOdom {
		name = r.mapFrame + " -> " + r.odomFrame
	}
	if t.count < 2 || now.Sub(t.last) > 2*stale {
		return Finding{check, Fail, "no " + name, mend}
	}
	hertz := float64(t.count-1) / t.last.Sub(t.first).Seconds()
	if hertz < leastHertz {
		return Finding{check, Fail, fmt.Sprintf("%s at %.1f Hz, and %g are needed", name, hertz, leastHertz), "run the agent on the robot's own computer, and stop what else loads it, such as the camera"}
	}
	return Finding{check, Pass, fmt.Sprintf("%s at %.1f Hz", name, hertz), ""}
}

func (r *readings) examineClock() Finding {
	const tolerated = 500 * time.Millisecond
	skew := r.lag.stamp.time().Sub(r.lag.heardAt).Round(time.Millisecond)
	detail := fmt.Sprintf("%v from this computer's", skew.Abs())
	if skew.Abs() > tolerated {
		return Finding{"base clock", Warn, detail, "the localiser needs the two to agree: set both by NTP (on a TurtleBot4, restart ntpd from the Create 3's web page)"}
	}
	return Finding{"base clock", Pass, detail, ""}
}

func (r *readings) examineMounting() Finding {
	mount, _ := r.mounting()
	detail := fmt.Sprintf("the lidar is at (%.3f, %.3f), turned %.2f rad", mount.shift[0], mount.shift[1], math.Atan2(mount.turn[1][0], mount.turn[0][0]))
	if mount.turn[2][2] < 0 {
		detail += ", upside down"
	}
	return Finding{"mounting", Pass, detail, ""}
}

func (r *readings) examineFit(floor *site.Site, now time.Time) Finding {
	const vague = 0.5 // metres
	pose, _ := r.pose(now)
	fit := fitAt(floor, r.view(now), pose)
	detail := fmt.Sprintf("at (%.2f, %.2f), %.0f%% of the echoes are on the map's walls", pose.X, pose.Y, 100*fit.on)
	if r.spread > 0 {
		detail += fmt.Sprintf("; the localiser gives itself %.2f m", r.spread)
	}
	if !fit.good() || r.spread > vague {
		return Finding{"map", Warn, detail, "give the localiser the robot's pose again with `hedge-agent locate X Y YAW`, and the same map as the fleet file; if the lidar has been moved, say where with --lidar"}
	}
	return Finding{"map", Pass, detail, ""}
}

func (r *readings) examinePeople(topic string) Finding {
	if !r.has(peopleTopic) {
		return Finding{"people", Fail, "nothing on " + topic + " that can be put on the map", "start the detector, and see that it publishes even when it sees nobody, in a frame that tf joins to the robot's"}
	}
	return Finding{"people", Pass, fmt.Sprintf("%d on %s", len(r.people.tracks), topic), ""}
}
