package turtlebot4

import (
	"context"
	"fmt"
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

// Examine listens to a robot for a while, without moving it, and checks all that a driver
// needs. With a site, it also checks that what the lidar sees fits that map.
func Examine(ctx context.Context, config Config, floor *site.Site, listen time.Duration) ([]Finding, error) {
	config.Passive, config.Log = true, nil
	d, err := New(config)
	if err != nil {
		return nil, err
	}
	conn, err := rosbridge.Dial(ctx, config.URL, func(rosbridge.Frame) {})
	if err != nil {
		return []Finding{{"rosbridge", Fail, err.Error(), "start it on the robot (sudo systemctl start rosbridge, with the unit from hedge's deploy/), or name it with --rosbridge"}}, ctx.Err()
	}
	conn.Close()
	findings := []Finding{{"rosbridge", Pass, config.URL, ""}, d.config.examineCommands(ctx)}

	var running sync.WaitGroup
	defer running.Wait()
	listening, stop := context.WithCancel(ctx)
	defer stop()
	running.Go(func() { d.Run(listening) })
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(listen):
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return append(findings, d.readings.examine(floor, time.Now())...), nil
}

const mendBase = "give the robot's namespace with --namespace (`ros2 topic list` shows it), source /etc/turtlebot4/setup.bash before starting rosbridge, and see that the base is on"

func (c Config) examineCommands(ctx context.Context) Finding {
	kind, err := c.commandType(ctx)
	if err != nil {
		return Finding{"commands", Fail, err.Error(), mendBase}
	}
	return Finding{"commands", Pass, c.name(commandTopic) + " takes " + kind, ""}
}

func (r *readings) examine(floor *site.Site, now time.Time) []Finding {
	const (
		mendUndock  = "take the robot off its dock, where the lidar is switched off"
		mendRestart = "restart the robot's software: sudo systemctl restart turtlebot4"
	)
	scan := r.examineRate("lidar", scanTopic, 4, staleScan, "check the lidar's cable, and use a rosbridge from April 2025 or later", now)
	transform := r.examineRate("transform", tfTopic, 2, staleTransform,
		"start the localiser (ros2 launch turtlebot4_navigation localization.launch.py map:=...) and give it the robot's pose with RViz's 2D Pose Estimate; if it runs, use a rosbridge from April 2025 or later", now)
	if r.blind {
		scan = Finding{"lidar", Fail, "its sweeps hold no echoes", "uncover the lidar, and see that it spins"}
	}
	for _, f := range []*Finding{&scan, &transform} {
		if r.docked && f.Verdict == Fail {
			f.Mend = mendUndock
		}
	}
	findings := []Finding{
		r.examineRate("odometry", odomTopic, 10, staleOdometry, mendBase, now), scan, transform,
		r.examineTopic("dock", dockTopic, Fail, map[bool]string{true: "docked", false: "not docked"}[r.docked], mendRestart),
		r.examineTopic("battery", batteryTopic, Warn, fmt.Sprintf("%d%%", r.percent), "it may come only every 10 s, so try --listen 12s; without it the robot never goes to charge"),
		r.examineTopic("hazards", hazardTopic, Warn, "reported", "uncomment hazard_detection in turtlebot4_bringup's config/republisher.yaml, then "+mendRestart),
	}
	wheels := r.examineTopic("wheels", wheelTopic, Warn, "enabled", mendRestart)
	if r.braked {
		wheels = Finding{"wheels", Fail, "the emergency stop is on", "when it is safe: hedge-agent estop off"}
	}
	findings = append(findings, wheels)
	if r.has(odomTopic) {
		findings = append(findings, r.examineClock())
	}
	if floor != nil && r.has(odomTopic) && scan.Verdict == Pass && transform.Verdict == Pass {
		findings = append(findings, r.examineFit(floor, now))
	}
	return findings
}

func (r *readings) examineTopic(check, topic string, without Verdict, detail, mend string) Finding {
	if !r.has(topic) {
		return Finding{check, without, "nothing on " + topic, mend}
	}
	return Finding{check, Pass, detail, ""}
}

func (r *readings) examineRate(check, topic string, leastHertz float64, stale time.Duration, mend string, now time.Time) Finding {
	t := r.heard[topic]
	if topic == tfTopic {
		topic = "map -> odom"
	}
	if t.count < 2 || now.Sub(t.last) > 2*stale {
		return Finding{check, Fail, "no " + topic, mend}
	}
	hertz := float64(t.count-1) / t.last.Sub(t.first).Seconds()
	if hertz < leastHertz {
		return Finding{check, Fail, fmt.Sprintf("%s at %.1f Hz, and %g are needed", topic, hertz, leastHertz), "run the agent on the robot's own computer, and stop what else loads it, such as the camera"}
	}
	return Finding{check, Pass, fmt.Sprintf("%s at %.1f Hz", topic, hertz), ""}
}

func (r *readings) examineClock() Finding {
	const tolerated = 500 * time.Millisecond
	skew := r.lag.stamp.time().Sub(r.lag.heardAt).Round(time.Millisecond)
	detail := fmt.Sprintf("%v from this computer's", skew.Abs())
	if skew.Abs() > tolerated {
		return Finding{"base clock", Warn, detail, "the localiser needs the two to agree: restart ntpd from the Create 3's web page"}
	}
	return Finding{"base clock", Pass, detail, ""}
}

// examineFit finds a wrong map, pose or mounting: each puts the echoes away from the walls.
func (r *readings) examineFit(floor *site.Site, now time.Time) Finding {
	const onWall, enough = 0.15, 0.5
	hits := 0
	for _, echo := range r.echoes {
		// An echo from well behind a wall is no hit.
		at := compose(r.origin, site.Pose{X: echo.X, Y: echo.Y}).Point()
		from := compose(r.origin, r.odometry).Point()
		way := at.Sub(from)
		if floor.Physical(at) < onWall && floor.Cast(from, way.Scale(1/way.Len()), way.Len()) > way.Len()-2*onWall {
			hits++
		}
	}
	pose, _ := r.pose(now)
	share := float64(hits) / float64(len(r.echoes))
	detail := fmt.Sprintf("at (%.2f, %.2f), %.0f%% of the echoes are on the map's walls", pose.X, pose.Y, 100*share)
	if share < enough {
		return Finding{"map", Warn, detail, "give the localiser the robot's pose again, and the same map as the fleet file; if the lidar has been moved, say where with --lidar"}
	}
	return Finding{"map", Pass, detail, ""}
}
