package sim

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/sim/world"
)

// robot is a simulated robot's agent and link.
type robot struct {
	driver *driver
	node   *node.Node   // nil while its agent is dead
	conn   *broker.Conn // nil while its link is down

	inFlight []node.Outbox // oldest first
	facts    []events.Event
	decision events.Decision
	took     time.Duration
}

func (r *robot) name() string { return r.driver.body.Name }

func (r *robot) listen(now time.Time) error {
	if r.node == nil {
		return nil
	}
	if r.conn != nil {
		if err := r.conn.Sync(); err != nil {
			return err
		}
	}
	sent, err := r.node.Listen(now)
	if err == nil && sent {
		err = r.conn.Sync() // new subscriptions must stand before anyone speaks
	}
	return cmp.Or(err, r.node.Err())
}

func (r *robot) tick(now time.Time) error {
	if err := r.listen(now); err != nil || r.node == nil {
		return err
	}
	began := time.Now()
	out, err := r.node.Tick(now)
	r.took, r.decision, r.inFlight = time.Since(began), out.Decision, append(r.inFlight, out)
	return err
}

// speak sends what the robot said that many ticks ago, and sets its facts aside to be appended in turn.
func (r *robot) speak(ctx context.Context, delay int) error {
	r.facts = nil
	if r.conn == nil {
		r.inFlight = nil
		return nil
	}
	if len(r.inFlight) > delay {
		out := r.inFlight[0]
		r.inFlight, r.facts = r.inFlight[1:], out.Facts
		if err := r.node.Send(out); err != nil {
			return err
		}
	}
	if _, err := r.conn.Append(ctx, r.node.Recorded()...); err != nil {
		return err
	}
	if len(r.facts) > 0 {
		return nil // their acknowledgement will do as the barrier
	}
	return r.conn.Sync()
}

func (r *robot) disconnect() {
	if r.conn != nil {
		r.conn.Close()
		r.conn = nil
		_ = r.node.Connect(nil) // only subscribing can fail
	}
}

const (
	beams      = 180
	scanPeriod = 0.13 // seconds
)

// driver gives an agent its simulated body.
type driver struct {
	world     *world.World
	body      *world.Robot
	noise     *rand.Rand
	deviation float64 // of each pose's coordinates, in metres and radians
	scanDue   float64
}

func (d *driver) Drive(c events.Command) { d.body.Drive(c) }

func (d *driver) Sense() node.Senses {
	s := node.Senses{Pose: d.body.Pose, Located: true, Moving: d.body.Moving}
	if d.deviation > 0 {
		s.Pose.X += d.deviation * d.noise.NormFloat64()
		s.Pose.Y += d.deviation * d.noise.NormFloat64()
		s.Pose.Yaw += d.deviation * d.noise.NormFloat64() / max(1, d.body.Body.Length) // a long body shows its heading better
	}
	if now := d.world.Time(); now >= d.scanDue && d.world.Site.Layout().Road == nil { // cars have no lidar
		d.scanDue = max(d.scanDue, now-events.Period.Seconds()) + scanPeriod
		s.Scan = &events.Scan{Ranges: make([]int, beams)}
		for i, metres := range d.world.Sweep(d.body, d.body.Pose, beams, events.ScanRange) {
			if !math.IsInf(metres, 1) {
				s.Scan.Ranges[i] = max(1, int(math.Round(100*metres)))
			}
		}
	}
	return s
}
