package sim

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/floor"
	"github.com/hedgefleet/hedge/sim/world"
)

// Options configures a simulation.
type Options struct {
	Seed   uint64
	Broker embedded.Options // Without a Dir the log is temporary. Keys must hold the fleet's credentials, operator.sim and tracker.sim.
	Start  time.Time        // of simulated time; the zero value is the Unix epoch
	Record bool             // log every robot's ticks, as well as the facts
	Show   bool             // publish decisions for dashboards

	// Observe, if set, is called once with each fact of the log, in order.
	Observe func(events.Event)
	// Decided, if set, is called after each tick with each running agent's decision.
	Decided func(robot string, d events.Decision)
}

// Sim is a simulation in progress. Use it from one goroutine.
type Sim struct {
	fleet   *fleet.Fleet
	floor   *floor.Floor
	options Options
	world   *world.World
	scratch string // the folder to remove at the end

	server      *embedded.Server // nil while it is down, like the three below
	operator    *broker.Conn     // for the script's requests
	serviceConn *broker.Conn
	service     *service.Service
	robots      []*robot
	facilities  []*facility

	script   script
	tracker  tracker
	referee  *referee
	stored   uint64 // the last fact that a robot or the script has appended
	observed uint64
}

// New starts a fleet's parts, with its robots at their starts at time zero. Close it afterwards.
func New(ctx context.Context, f *fleet.Fleet, options Options) (*Sim, error) {
	if options.Start.IsZero() {
		options.Start = time.Unix(0, 0)
	}
	s := &Sim{fleet: f, options: options, script: newScript(f.Simulation), facilities: newFacilities(f)}
	s.tracker = tracker{noise: rand.New(rand.NewPCG(options.Seed, 0)), deviation: f.Simulation.Noise}
	if err := s.start(ctx); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Sim) start(ctx context.Context) (err error) {
	if s.floor, err = floor.New(s.fleet.Config); err != nil {
		return err
	}
	s.script.timeActions(s.floor.Domain)
	if s.world, err = world.New(s.fleet); err != nil {
		return err
	}
	s.world.Seed(s.options.Seed)
	if s.referee, err = newReferee(s.fleet, s.world); err != nil {
		return err
	}
	if s.options.Broker.Dir == "" {
		if s.scratch, err = os.MkdirTemp("", "hedge-"); err != nil {
			return err
		}
		s.options.Broker.Dir, s.options.Broker.Volatile = s.scratch, true
	}
	for i, body := range s.world.Robots {
		noise := rand.New(rand.NewPCG(s.options.Seed, uint64(i)+1))
		s.robots = append(s.robots, &robot{driver: &driver{world: s.world, body: body, level: body.Level, noise: noise, deviation: s.fleet.Simulation.Noise}})
	}
	if err := s.applyFaults(ctx); err != nil {
		return err
	}
	s.resume()
	// Let the agents fetch the configuration, so that time starts with their first tick.
	if err := s.eachRobot(func(r *robot) error { return r.listen(s.now()) }); err != nil {
		return err
	}
	s.referee.watch()
	return s.serve(ctx)
}

// resume puts the robots where a log from an earlier run left them. That run has had the script's orders.
func (s *Sim) resume() {
	if s.service == nil {
		return
	}
	for i, status := range s.service.Status().Robots {
		if status.Pose != nil {
			s.world.Robots[i].Pose = *status.Pose
			if s.floor.Level(status.Level) != nil {
				s.world.Robots[i].Level = s.fleet.Level(status.Level)
				s.robots[i].driver.level = s.world.Robots[i].Level
			}
			s.world.Robots[i].SetCharge(float64(cmp.Or(status.Power.Percent, 100)))
			s.script.requests = nil
		}
	}
}

// World is the true state of things.
func (s *Sim) World() *world.World { return s.world }

// Broker is the simulation's broker, or nil during a fault that kills it.
func (s *Sim) Broker() *embedded.Server { return s.server }

func (s *Sim) now() time.Time {
	return s.options.Start.Add(time.Duration(s.world.Ticks) * events.Period)
}

// Over reports whether the duration has passed or, if the script has anything in it, all
// its orders have ended and its paths, signals and faults are over.
func (s *Sim) Over() bool {
	t := s.world.Time()
	return t >= s.fleet.Simulation.Duration-instant || s.script.over(t) && !s.world.Walking() && s.referee.settled() && !s.script.blank
}

// Step runs one tick.
func (s *Sim) Step(ctx context.Context) error {
	if err := s.applyFaults(ctx); err != nil {
		return err
	}
	now, delay := s.now(), s.script.delay()
	if err := s.eachRobot(func(r *robot) error { return r.tick(now) }); err != nil {
		return err
	}
	// All speak before any waits, so that the broker hands each listener its messages in a few writes.
	for _, r := range s.robots {
		if err := r.speak(delay); err != nil {
			return err
		}
	}
	if err := s.eachRobot(func(r *robot) error { return r.flush(ctx) }); err != nil {
		return err
	}
	for _, r := range s.robots {
		if err := s.append(ctx, r.conn, r.facts); err != nil {
			return err
		}
		if r.node != nil {
			s.referee.timed(r.took, r.decision)
			if s.options.Decided != nil {
				s.options.Decided(r.name(), r.decision)
			}
		}
	}
	for _, f := range s.facilities {
		if err := f.work(s.world); err != nil {
			return err
		}
	}
	if err := s.act(ctx); err != nil {
		return err
	}
	if err := s.serve(ctx); err != nil {
		return err
	}
	s.world.Step()
	s.referee.watch()
	return nil
}

func (s *Sim) append(ctx context.Context, conn *broker.Conn, facts []events.Event) error {
	if conn == nil || len(facts) == 0 {
		return nil
	}
	last, err := conn.Append(ctx, facts...)
	s.stored = max(s.stored, last)
	return err
}

// serve lets the context service hear all that has been said, and answer.
func (s *Sim) serve(ctx context.Context) error {
	if s.service == nil {
		return nil
	}
	if err := s.serviceConn.Sync(); err != nil {
		return err
	}
	if err := s.service.Step(ctx, s.now(), s.stored); err != nil {
		return err
	}
	return s.serviceConn.Sync()
}

// observe passes each fact on once, though a restarted service reads the log again.
func (s *Sim) observe(e events.Event) {
	if e.Seq <= s.observed {
		return
	}
	s.observed = e.Seq
	s.referee.read(e)
	if s.options.Observe != nil {
		s.options.Observe(e)
	}
}

// eachRobot does something for every robot, on every core.
func (s *Sim) eachRobot(do func(*robot) error) error {
	if len(s.robots) == 1 || runtime.GOMAXPROCS(0) == 1 {
		for _, r := range s.robots {
			if err := do(r); err != nil {
				return err
			}
		}
		return nil
	}
	var group errgroup.Group
	var next atomic.Int64
	for range min(len(s.robots), 4*runtime.GOMAXPROCS(0)) { // more than the cores, as some wait on the broker
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(s.robots)); i = next.Add(1) - 1 {
				if err := do(s.robots[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// Result says how the run has gone so far.
func (s *Sim) Result() Result { return s.referee.result() }

// Finish ends the run: it mends every fault, so that the log is whole, and stores the robots' last ticks.
func (s *Sim) Finish(ctx context.Context) error {
	s.script.faults = nil
	err := s.applyFaults(ctx)
	for _, r := range s.robots {
		if err == nil {
			r.node.Finish(s.now())
			_, err = r.conn.Append(ctx, r.node.Recorded()...)
		}
	}
	return errors.Join(err, s.serve(ctx))
}

// Export writes the log to a file. Call [Sim.Finish] first.
func (s *Sim) Export(ctx context.Context, w io.Writer) error { return s.operator.Export(ctx, w) }

// Close stops every part.
func (s *Sim) Close() {
	s.stopBroker()
	if s.scratch != "" {
		os.RemoveAll(s.scratch)
	}
}
