package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// asked is the order that the arguments give.
func (cmd *sendCommand) asked() (events.Order, error) {
	o := events.Order{
		Reference: cmd.Reference, Robot: cmd.Robot, Model: cmd.Model,
		Dwell: cmd.Dwell, Priority: cmd.Priority, Deadline: cmd.Deadline, GiveUp: cmd.GiveUp,
	}
	for _, text := range cmd.Regions {
		stop, err := parseStop(text)
		if err != nil {
			return o, err
		}
		if stop.Confirm {
			stop.Timeout = cmd.Timeout
		}
		o.Stops = append(o.Stops, stop)
	}
	if cmd.Timeout != 0 && !slices.ContainsFunc(o.Stops, func(s events.OrderStop) bool { return s.Confirm }) {
		return o, errors.New("--timeout is for a stop that waits to be confirmed, such as store:confirm")
	}
	if !strings.Contains(strings.Join(cmd.Regions, ""), ":") {
		o.Visit, o.Stops = cmd.Regions, nil
	}
	return o, nil
}

func parseStop(text string) (events.OrderStop, error) {
	words := strings.Split(text, ":")
	stop := events.OrderStop{Visit: words[0]}
	for _, word := range words[1:] {
		seconds, err := strconv.ParseFloat(word, 64)
		switch task := events.Task(word); {
		case word == "confirm":
			stop.Confirm = true
		case stop.Do == "" && (task == events.TaskLoad || task == events.TaskUnload || task == events.TaskCharge):
			stop.Do = task
		case err == nil && seconds >= 0 && !math.IsInf(seconds, 1):
			stop.Dwell = seconds
		default:
			return stop, fmt.Errorf("the stop %q cannot have %q; write, say, store:load:confirm or ward:unload:20", text, word)
		}
	}
	return stop, nil
}

// order places an order, or takes up the one that its reference has already placed.
func (cmd *sendCommand) order(ctx context.Context, c console) error {
	asked, err := cmd.asked()
	if err != nil {
		return err
	}
	conn, err := cmd.dial()
	if err != nil {
		return err
	}
	defer conn.Close()
	order := events.New(conn.Source(), time.Now(), asked)
	var (
		last      events.Progress
		rejection error
	)
	note := func(e events.Event) {
		if progress, ok := e.Data.(events.Progress); ok && (progress.Request == order.ID || progress.Order == last.Order) {
			if last = progress; cmd.Wait && !progress.Stage.Final() {
				fmt.Fprintln(c.Err, describeProgress(e))
			}
		} else if alarm, ok := e.Data.(events.Alarm); ok && e.Cause == order.ID && alarm.Kind == events.AlarmRejected {
			rejection = errors.New(alarm.Text)
		}
	}
	seq, err := submit(ctx, conn, order, note)
	if err = cmp.Or(err, rejection); err == nil && last.Order == 0 {
		last, seq, err = placedBefore(ctx, conn, asked.Reference)
	}
	if err == nil && cmd.Wait && !last.Stage.Final() {
		err = followUntil(ctx, conn, seq+1, func(e events.Event) bool { note(e); return last.Stage.Final() })
	}
	if err != nil {
		return err
	}
	if cmd.JSON {
		err = printJSON(c.Out, last)
	} else {
		fmt.Fprintln(c.Out, describeProgress(events.Event{Data: last}))
	}
	return cmp.Or(err, verdict(last.Stage != events.Refused && last.Stage != events.Cancelled))
}

// placedBefore returns how far the order with a reference has come, and as of which fact.
func placedBefore(ctx context.Context, conn *broker.Conn, reference string) (events.Progress, uint64, error) {
	page, err := conn.Orders(ctx, events.OrderQuery{Reference: reference, Limit: 1})
	if err != nil || reference == "" || len(page.Orders) == 0 {
		return events.Progress{}, 0, cmp.Or(err, errors.New("the order is in the log, but nothing has come of it yet; see `hedge status`"))
	}
	return page.Orders[0].Progress, page.Seq, nil
}

type confirmCommand struct {
	Order     int    `arg:"" optional:"" help:"The order's number."`
	Reference string `help:"The order's reference, in place of its number."`
	Stop      int    `help:"Confirm only this stop, counted from 1."`
	brokerFlags
}

func (confirmCommand) Help() string {
	return `  hedge confirm 3
  hedge confirm --reference PO-17 --stop 1`
}

func (cmd *confirmCommand) Run(ctx context.Context, c console) error {
	if (cmd.Order == 0) == (cmd.Reference == "") {
		return errors.New("give either an order's number, which `hedge status` shows, or --reference")
	}
	return cmd.request(ctx, c, events.Confirm{Order: cmd.Order, Reference: cmd.Reference, Stop: cmd.Stop})
}

type chargeCommand struct {
	Robot string `arg:"" help:"The robot."`
	brokerFlags
}

func (chargeCommand) Help() string {
	return `  hedge charge bo`
}

func (cmd *chargeCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Charge{Robot: cmd.Robot})
}

type acknowledgeCommand struct {
	Kind  string `arg:"" optional:"" help:"Only alarms of this kind. With load it says that the load has been taken off."`
	Robot string `short:"r" help:"Only those about this robot."`
	Order int    `help:"Only those about the order with this number."`
	brokerFlags
}

func (acknowledgeCommand) Help() string {
	return `  hedge acknowledge
  hedge acknowledge load --robot bo`
}

func (cmd *acknowledgeCommand) Run(ctx context.Context, c console) error {
	return cmd.request(ctx, c, events.Acknowledge{Kind: events.AlarmKind(cmd.Kind), Robot: cmd.Robot, Order: cmd.Order})
}
