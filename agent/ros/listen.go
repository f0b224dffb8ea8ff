package ros

import (
	"context"
	"errors"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
)

// silentSocket is how long a socket may bring nothing of use before a new one is tried.
const silentSocket = 10 * time.Second

// listen keeps the readings up to date over one socket, until that fails.
func (d *Driver) listen(ctx context.Context, up func()) error {
	found, err := d.config.discover(ctx)
	if err != nil {
		return err
	}
	d.adopt(found)
	defer d.locked(func() { d.listening = false })
	opened := func() {
		d.locked(func() { d.listening = true })
		up()
	}
	return d.subscribed(ctx, found.topics, opened, func(open time.Duration) error {
		if min(open, d.silence(odomTopic)) > silentSocket {
			return errors.New("rosbridge sends no current " + found.nameOf(odomTopic))
		}
		// A robot that was still starting may have shown too few topics to be recognised.
		var mismatch string
		d.locked(func() { mismatch = d.mismatch() })
		if mismatch != "" && open > silentSocket {
			return errors.New(mismatch)
		}
		return nil
	})
}

func (d *Driver) adopt(found layout) {
	d.mu.Lock()
	defer d.mu.Unlock()
	r := &d.readings
	if r.layout.preset != found.preset || r.layout.topics == nil {
		d.config.Log.Info("found the robot", "preset", found.name, "odometry", found.nameOf(odomTopic), "scan", found.nameOf(scanTopic))
	}
	r.layout, r.lag = found, lag{}
	if d.setup.Site == nil && len(found.models) > 0 {
		r.body = builtIn(found.models[0])
	}
}

// subscribed hears some topics over a new socket, until that fails or a check, made every second, does.
func (d *Driver) subscribed(ctx context.Context, topics []topic, up func(), check func(open time.Duration) error) error {
	conn, err := rosbridge.Dial(ctx, d.config.URL, func(frame rosbridge.Frame) {
		for _, t := range topics {
			if frame.Op == "publish" && frame.Topic == t.name {
				d.locked(func() { t.hear(&d.readings, frame.Msg, time.Now()) })
			}
		}
	})
	if err != nil {
		return err
	}
	defer conn.Close()
	up()

	opened, asked := time.Now(), map[string]time.Time{}
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		if err := errors.Join(d.subscribe(conn, topics, asked), check(time.Since(opened))); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-conn.Done():
			return conn.Err()
		case <-ticker.C:
		}
	}
}

// subscribe asks for each topic, and again for one that has long been silent: rosbridge
// guesses a subscription's quality of service from the publishers that it sees at the
// time, and a wrong guess hears nothing.
func (d *Driver) subscribe(conn *rosbridge.Conn, topics []topic, asked map[string]time.Time) error {
	for _, t := range topics {
		if at, already := asked[t.name]; already {
			awaited := t.role
			if awaited == tfTopic {
				awaited = mapToOdom // The guess may suit the base's transforms and not the localiser's.
			}
			if min(time.Since(at), d.silence(awaited)) < t.patience {
				continue
			}
			if err := conn.Unsubscribe(t.name); err != nil {
				return err
			}
		}
		asked[t.name] = time.Now()
		if err := conn.Subscribe(t.name, t.kind, t.gap); err != nil {
			return err
		}
	}
	return nil
}

func (d *Driver) silence(topic role) time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.readings.age(topic, time.Now())
}

// warnOfUnreportedHazards looks once, a while after a Create 3 has been found. Silence proves
// nothing, as the base speaks only of changes.
func (d *Driver) warnOfUnreportedHazards(ctx context.Context) {
	for pause(ctx, 5*time.Second) {
		var topic string
		var alive bool
		d.locked(func() {
			topic, alive = d.readings.layout.nameOf(hazardTopic), d.readings.age(odomTopic, time.Now()) <= staleOdometry
		})
		if !alive {
			continue
		}
		if topic == "" {
			return
		}
		if published, err := rosbridge.Published(ctx, d.config.URL, topic); err == nil {
			if !published {
				d.config.Log.Warn("bumps and edges go unreported; `hedge-agent doctor` says how to mend that", "topic", topic)
			}
			return
		}
	}
}
