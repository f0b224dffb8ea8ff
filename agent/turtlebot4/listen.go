package turtlebot4

import (
	"context"
	"errors"
	"time"

	"github.com/hedgefleet/hedge/internal/rosbridge"
)

const (
	silentSocket = 10 * time.Second // without current odometry, after which a new socket is tried
	hazardsDue   = 5 * time.Second
)

// listen keeps the readings up to date over one socket, until that fails.
func (d *Driver) listen(ctx context.Context, up func()) error {
	d.locked(func() { d.readings.lag = lag{} })
	conn, err := rosbridge.Dial(ctx, d.config.URL, d.hear)
	if err != nil {
		return err
	}
	defer conn.Close()
	d.locked(func() { d.listening = true })
	defer d.locked(func() { d.listening = false })
	up()

	opened, warned := time.Now(), d.config.Passive
	subscribed := map[string]time.Time{}
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		if err := d.subscribe(conn, subscribed); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-conn.Done():
			return conn.Err()
		case <-ticker.C:
		}
		open := time.Since(opened)
		if min(open, d.silence(odomTopic)) > silentSocket {
			return errors.New("rosbridge sends no current " + d.config.name(odomTopic))
		}
		if !warned && min(open, d.silence(hazardTopic)) > hazardsDue && d.silence(odomTopic) <= staleOdometry {
			warned = true
			d.config.Log.Warn("bumps and edges go unreported; `hedge-agent doctor` says how to mend that", "topic", d.config.name(hazardTopic))
		}
	}
}

// subscribe asks for each topic, and again for one that has long been silent: rosbridge
// guesses a subscription's quality of service from the publishers that it sees at the
// time, and a wrong guess hears nothing.
func (d *Driver) subscribe(conn *rosbridge.Conn, subscribed map[string]time.Time) error {
	for _, t := range topics {
		if at, already := subscribed[t.name]; already {
			if min(time.Since(at), d.silence(t.name)) < t.patience {
				continue
			}
			if err := conn.Unsubscribe(d.config.name(t.name)); err != nil {
				return err
			}
		}
		subscribed[t.name] = time.Now()
		if err := conn.Subscribe(d.config.name(t.name), t.kind, t.gap); err != nil {
			return err
		}
	}
	return nil
}

func (d *Driver) silence(topic string) time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.readings.age(topic, time.Now())
}

func (d *Driver) hear(frame rosbridge.Frame) {
	for _, t := range topics {
		if frame.Op == "publish" && frame.Topic == d.config.name(t.name) {
			d.locked(func() { t.hear(&d.readings, frame.Msg, time.Now()) })
		}
	}
}
