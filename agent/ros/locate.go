package ros

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
	"github.com/hedgefleet/hedge/site"
)

// Locate tells the localiser where on the map the robot is, as RViz's 2D Pose Estimate does,
// and returns once the localiser has taken that up. It may be called while a driver runs.
func Locate(ctx context.Context, config Config, pose site.Pose) error {
	config, err := config.complete()
	if err != nil {
		return err
	}
	if !within(rosbridge.Float(pose.Point().Len()), farthest) || !within(rosbridge.Float(pose.Yaw), 6.3) {
		return fmt.Errorf("(%g, %g, %g) is not a pose; give metres, and a heading in radians from -6.3 to 6.3", pose.X, pose.Y, pose.Yaw)
	}
	return config.locate(ctx, func() site.Pose { return pose })
}

// locate asks where the robot is only at the last moment, as it may be moving.
func (c Config) locate(ctx context.Context, where func() site.Pose) error {
	const (
		// In this time ROS joins the new publisher to the localiser, and hands over the last estimate, which is no answer.
		meeting  = time.Second
		patience = 4 * time.Second
		near     = 0.5 // metres
	)
	var sent atomic.Pointer[site.Pose]
	taken := make(chan struct{})
	take := sync.OnceFunc(func() { close(taken) })
	conn, err := rosbridge.Dial(ctx, c.URL, func(frame rosbridge.Frame) {
		var msg stampedPose
		pose := sent.Load()
		if pose == nil || json.Unmarshal(frame.Msg, &msg) != nil {
			return
		}
		if estimate, sane := msg.planar(); sane && estimate.Point().Dist(pose.Point()) < near {
			take()
		}
	})
	if err != nil {
		return err
	}
	defer conn.Close()
	topic, answers := c.name("initialpose"), c.name("amcl_pose")
	if err := errors.Join(conn.Advertise(topic, estimateType), conn.Subscribe(answers, estimateType, 0)); err != nil {
		return err
	}
	if !pause(ctx, meeting) {
		return ctx.Err()
	}
	pose := where()
	sent.Store(&pose)
	if err := rosbridge.Publish(conn, topic, initialPose(pose, c.MapFrame, time.Now())); err != nil {
		return err
	}
	select {
	case <-taken:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(patience):
		return fmt.Errorf("%s does not confirm the pose; see that the localiser runs, and that the robot is off its dock", answers)
	}
}
