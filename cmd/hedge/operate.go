package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/replay"
)

type operateCommands struct {
	Status      statusCommand      `cmd:"" help:"Say what each robot is doing, and what it waits for."`
	Send        sendCommand        `cmd:"" help:"Send a robot to regions, set a signal, or report an action's outcome."`
	Cancel      cancelCommand      `cmd:"" help:"Cancel an order, or all of a robot's."`
	Confirm     confirmCommand     `cmd:"" help:"Let a robot go on from a stop that waits to be confirmed."`
	Charge      chargeCommand      `cmd:"" help:"Send a robot to charge."`
	Acknowledge acknowledgeCommand `cmd:"" help:"Mark alarms as seen."`
	Stop        stopCommand        `cmd:"" help:"Stop a robot, or the fleet."`
	Resume      resumeCommand      `cmd:"" help:"Let a robot, or the fleet, go on."`
	Fire        fireCommand        `cmd:"" help:"Raise or end a fire alarm: robots leave lifts and doorways, and park."`
	Retire      retireCommand      `cmd:"" help:"Take a robot out of service, until it is resumed."`
	Apply       applyCommand       `cmd:"" help:"Put a changed fleet file in force: robots can join and leave."`
}

type sendCommand struct {
	Regions   []string `arg:"" optional:"" sep:"none" name:"region" help:"The regions to visit, in turn. After colons each may have load, unload or charge; confirm; and seconds to dwell."`
	Robot     string   `short:"r" help:"The robot; without one, whichever will be there soonest."`
	Dwell     float64  `placeholder:"SECONDS" help:"How long to stay in each region."`
	Priority  int      `help:"Higher goes first."`
	Reference string   `help:"Your name for the order. Sending it again places no second one."`
	Model     string   `help:"The model of robot that must serve it."`
	Deadline  float64  `placeholder:"SECONDS" help:"How soon it should be done."`
	GiveUp    float64  `placeholder:"SECONDS" help:"Cancel it after this long, unless its load is aboard."`
	Timeout   float64  `placeholder:"SECONDS" help:"How long a stop waits to be confirmed; 600 by default."`
	Wait      bool     `help:"Wait for the order to end, and exit 1 unless it is done."`
	Set       string   `placeholder:"SIGNAL" xor:"signal" help:"Turn one of the operator's signals on."`
	Clear     string   `placeholder:"SIGNAL" xor:"signal" help:"Turn it off."`
	Done      string   `placeholder:"ACTION" xor:"signal" help:"Report that an action of the PDDL domain is done."`
	With      []string `placeholder:"FACT" sep:"none" help:"A fact, or !fact, that tells which outcome it had; may be repeated."`
	brokerFlags
	jsonFlag
}

func (sendCommand) Help() string {
	return `  hedge send dock --robot bo --dwell 5 --wait
  hedge send shelf desk
  hedge send store:load:confirm ward:unload:20 --reference PO-17
  hedge send --set alarm
  hedge send --done 'pick(parcel)' --with 'holding(parcel)'`
}

func (cmd *sendCommand) Run(ctx context.Context, c console) error {
	signal := cmp.Or(cmd.Set, cmd.Clear)
	switch {
	case (signal+cmd.Done == "") == (len(cmd.Regions) == 0):
		return errors.New("give either regions to visit, or --set or --clear with a signal, or --done with an action; see --help")
	case cmd.Done != "":
		return cmd.request(ctx, c, events.Outcome{Action: cmd.Done, With: cmd.With})
	case len(cmd.With) > 0:
		return errors.New("--with tells an action's outcome; give the action with --done")
	case signal != "":
		return cmd.request(ctx, c, events.Switch{Signal: signal, On: cmd.Set != ""})
	}
	return cmd.order(ctx, c)
}

func describeProgress(e events.Event) string {
	robot, text := replay.Describe(e)
	if robot != "" {
		text = robot + ": " + text
	}
	return printable(text)
}

type cancelCommand struct {
	Order     int    `arg:"" optional:"" help:"The order's number."`
	Reference string `help:"The order's reference, in place of its number."`
	Robot     string `short:"r" help:"Cancel all of this robot's orders."`
	brokerFlags
}

func (cancelCommand) Help() string {
	return `  hedge cancel 3
  hedge cancel --robot bo`
}

func (cmd *cancelCommand) Run(ctx context.Context, c console) error {
	if (cmd.Order == 0 && cmd.Reference == "") == (cmd.Robot == "") {
		return errors.New("give either an order's number, which `hedge status` shows, or --reference, or --robot")
	}
	return cmd.request(ctx, c, events.Cancel{Order: cmd.Order, Reference: cmd.Reference, Robot: cmd.Robot})
}

// robotOrFleet is the arguments of a command for one robot or all.
type robotOrFleet struct {
	Robot string `arg:"" optional:"" help:"The robot; without one, the whole fleet."`
	brokerFlags
}

type stopCommand robotOrFleet

func (stopCommand) Help() string {
	return `  hedge stop
  hedge stop bo`
}

func (cmd *stopCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Stop{Robot: cmd.Robot})
}

type resumeCommand robotOrFleet

func (resumeCommand) Help() string {
	return `  hedge resume
  hedge resume bo`
}

func (cmd *resumeCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Resume{Robot: cmd.Robot})
}

type retireCommand struct {
	Robot string `arg:"" help:"The robot."`
	brokerFlags
}

func (retireCommand) Help() string {
	return `  hedge retire bo`
}

func (cmd *retireCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Retire{Robot: cmd.Robot})
}

// request puts an operator's request in the log, and prints what comes of it.
func (b brokerFlags) request(ctx context.Context, c console, data events.Payload) error {
	conn, err := b.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	request := events.New(conn.Source(), time.Now(), data)
	var consequences []events.Event
	if _, err := submit(ctx, conn, request, func(e events.Event) {
		if e.Cause == request.ID {
			consequences = append(consequences, e)
		}
	}); err != nil {
		return err
	}
	for _, e := range consequences {
		if alarm, ok := e.Data.(events.Alarm); ok && alarm.Kind == events.AlarmRejected {
			return errors.New(alarm.Text)
		}
	}
	for _, e := range slices.Insert(consequences, 0, request) {
		if _, transition := e.Data.(events.Transition); !transition {
			fmt.Fprintln(c.Out, describeProgress(e))
		}
	}
	return nil
}

// submit appends a request and shows see the facts after it, until the context service must
// have answered. It returns the sequence number of the last fact seen.
func submit(ctx context.Context, conn *broker.Conn, request events.Event, see func(events.Event)) (seq uint64, err error) {
	const patience = 10 * time.Second
	if seq, err = store(ctx, conn, request, patience); err != nil {
		return 0, err
	}
	answering, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	clocks := 0 // the service stores all that follows from a fact before its second clock event after it
	err = followUntil(answering, conn, seq+1, func(e events.Event) bool {
		if _, ok := e.Data.(events.Clock); ok {
			clocks++
		}
		see(e)
		seq = e.Seq
		return clocks == 2
	})
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the request is in the log, but no context service has answered; one will act on it when it starts, so do not send it again")
	}
	return seq, err
}

// store appends a request, trying again while the broker restarts or elects a leader. The
// log keeps one copy however often the same event is sent.
func store(ctx context.Context, conn *broker.Conn, request events.Event, patience time.Duration) (uint64, error) {
	const pause = 250 * time.Millisecond
	for began := time.Now(); ; time.Sleep(pause) {
		seq, err := conn.Append(ctx, request)
		switch {
		case err == nil || ctx.Err() != nil || errors.Is(err, broker.ErrFull):
			return seq, err
		case time.Since(began) > patience:
			return 0, fmt.Errorf("the log has not acknowledged the request, though it may have stored it; see `hedge status` before you send it again: %w", err)
		}
	}
}

func followUntil(ctx context.Context, conn *broker.Conn, from uint64, done func(events.Event) bool) error {
	for e, err := range conn.Follow(ctx, broker.Facts, from) {
		if err != nil || done(e) {
			return err
		}
	}
	return nil
}
