package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/nats-io/nats.go"
	"golang.org/x/sync/errgroup"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/metrics"
	"github.com/hedgefleet/hedge/internal/standin"
)

type standinCommands struct {
	Standin standinCommand `cmd:"" help:"Play a fleet's robots behind rosbridge, for hedge-agent to drive."`
	RMF     rmfCommand     `cmd:"" name:"rmf" help:"Work the fleet's doors and lifts through Open-RMF's topics."`
	HandOut handOutCommand `cmd:"" help:"Give each container a folder with only its own credentials."`
}

type standinCommand struct {
	Fleet      string        `arg:"" help:"The fleet file."`
	Listen     string        `default:"127.0.0.1:9090" placeholder:"ADDR" help:"Where to serve. Like rosbridge, it lets in whoever can reach it."`
	Humble     bool          `help:"Play ROS 2 Humble, not Jazzy."`
	Hazards    bool          `help:"Report hazards under Jazzy too."`
	Namespaces bool          `help:"Put each robot's topics under /NAME."`
	Endurance  time.Duration `help:"How long a battery lasts, and takes to charge, such as 5m. Without it batteries stay full."`
	Cold       bool          `help:"Start the localisers without a pose, as after a power cut."`
	People     bool          `help:"Have each robot list the visitors that it sees on the topic people. --play then reports none."`
	Play       bool          `help:"Join the fleet, to report the file's visitors and give its orders."`
	Repeat     bool          `help:"With --play, have the visitors walk their paths again and again."`
	Tracker    string        `env:"HEDGE_TRACKER" placeholder:"FILE" help:"With --play, a tracker's credential, as an operator's cannot report visitors."`
	vehicleFlags
	brokerFlags
	metrics.Flags
}

func (standinCommand) Help() string {
	return `Each robot's rosbridge is at ws://ADDR/NAME, and http://ADDR/ says where they really are.
Those with a vda5050 key connect to the MQTT broker instead.
The doors and lifts are at ws://ADDR/_building, for hedge rmf.

  hedge standin examples/paper.yaml --play
  hedge-agent --name rc --rosbridge ws://127.0.0.1:9090/rc`
}

func (cmd *standinCommand) Run(ctx context.Context, c console) error {
	if cmd.Endurance < 0 {
		return errors.New("--endurance cannot be negative")
	}
	if cmd.Play && !cmd.People && cmd.Credential != "" && cmd.Tracker == "" {
		return errors.New("--play needs a tracker's credential too: make one with `hedge keys add tracker.standin`, and give it with --tracker")
	}
	f, err := loadFleet(cmd.Fleet)
	if err != nil {
		return err
	}
	vehicles, err := cmd.connect(f.Config, cmd.Endurance, c)
	if err != nil {
		return err
	}
	defer vehicles.Close()
	robots, err := standin.New(f, standin.Options{Observe: vehicles.Step, Humble: cmd.Humble, Hazards: cmd.Hazards, Namespaces: cmd.Namespaces, Endurance: cmd.Endurance, Repeat: cmd.Repeat, Cold: cmd.Cold, People: cmd.People})
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", cmd.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	defer listener.Close()
	set := metrics.New("standin")
	stopMetrics, err := cmd.Serve(set)
	if err != nil {
		return err
	}
	defer stopMetrics()

	parts, ctx := errgroup.WithContext(ctx)
	if cmd.Play {
		var tracker *broker.Conn
		if !cmd.People {
			tracker, err = brokerFlags{Broker: cmd.Broker, Credential: cmd.Tracker}.dialAs(events.Source{Role: events.RoleTracker, Name: "standin"}, nats.RetryOnFailedConnect(true))
			if err != nil {
				return err
			}
			defer tracker.Close()
		}
		operator, err := cmd.join(ctx, c, robots)
		if err != nil {
			return err
		}
		defer operator.Close()
		parts.Go(func() error { return robots.Play(ctx, tracker, operator) })
	}
	server := &http.Server{Handler: robots, ReadHeaderTimeout: 5 * time.Second}
	parts.Go(func() error { return server.Serve(listener) })
	set.Health(func() error { return nil })
	fmt.Fprintf(c.Err, "%s at ws://%s/NAME; Ctrl-C stops.\n", count(len(f.Robots), "robot"), listener.Addr())
	robots.Run(ctx)
	server.Close()
	if err := parts.Wait(); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// join waits for the fleet, and puts the robots where it last heard of them.
func (cmd *standinCommand) join(ctx context.Context, c console, robots *standin.Fleet) (*broker.Conn, error) {
	conn, err := cmd.dial(nats.RetryOnFailedConnect(true))
	if err != nil {
		return nil, err
	}
	for first := true; ; first = false {
		if status, err := conn.Status(ctx); err == nil {
			robots.Resume(status)
			return conn, nil
		}
		if first {
			fmt.Fprintln(c.Err, "Waiting for the broker and the context service.")
		}
		select {
		case <-ctx.Done():
			conn.Close()
			return nil, ctx.Err()
		case <-time.After(250 * time.Millisecond):
		}
	}
}
