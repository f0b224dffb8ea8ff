package broker

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/parts"
)

// ErrNoService means that no context service is there to answer.
var ErrNoService = errors.New("no context service answers")

// Status asks the context service how the fleet is.
func (c *Conn) Status(ctx context.Context) (events.Status, error) {
	return ask[events.Status](ctx, c, events.AskStatus)
}

// Self asks the context service what it last heard of the robot whose connection this is.
func (c *Conn) Self(ctx context.Context) (events.RobotStatus, error) {
	return ask[events.RobotStatus](ctx, c, events.AskSelf)
}

// Orders asks the context service for a page of orders.
func (c *Conn) Orders(ctx context.Context, query events.OrderQuery) (page events.OrderPage, err error) {
	body, err := json.Marshal(query)
	if err != nil {
		return page, err
	}
	reply, err := c.request(ctx, &nats.Msg{Subject: events.AskOrders.Subject(c.source.Name), Data: body})
	if err == nil {
		err = json.Unmarshal(reply.Data, &page)
	}
	return page, err
}

// Configured asks the context service for the event that holds the configuration in force.
func (c *Conn) Configured(ctx context.Context) (events.Event, error) {
	return ask[events.Event](ctx, c, events.AskConfig)
}

// Unserved reports whether the broker says that no context service listens. One that hangs still does.
func (c *Conn) Unserved(ctx context.Context) bool {
	_, err := c.nats.RequestWithContext(ctx, events.AskAlive.Subject(c.source.Name), nil)
	return errors.Is(err, nats.ErrNoResponders)
}

// Heard asks the context service which robots and visitors it hears.
func (c *Conn) Heard(ctx context.Context) (events.Heard, error) {
	return ask[events.Heard](ctx, c, events.AskHeard)
}

// request asks a second time if half its patience passes, and takes whichever answer comes first.
// A broker drops the answers that are on their way when its keys change.
func (c *Conn) request(ctx context.Context, question *nats.Msg) (*nats.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	type answer struct {
		reply *nats.Msg
		err   error
	}
	answers := make(chan answer, 2)
	try := func() {
		reply, err := c.nats.RequestMsgWithContext(ctx, question)
		answers <- answer{reply, err}
	}
	go try()
	defer time.AfterFunc(patience/2, try).Stop()
	first := <-answers
	if errors.Is(first.err, nats.ErrNoResponders) || errors.Is(first.err, context.DeadlineExceeded) {
		return nil, ErrNoService
	}
	return first.reply, first.err
}

func ask[T any](ctx context.Context, c *Conn, question events.Question) (answer T, err error) {
	var download parts.Download
	for {
		msg := download.Question(question.Subject(c.source.Name), "", time.Now())
		if msg == nil {
			return answer, errors.New("the context service's answer makes no sense")
		}
		reply, err := c.request(ctx, msg)
		if err != nil {
			return answer, err
		}
		text, err := download.Take(reply, time.Now())
		if err != nil {
			return answer, err
		} else if text != nil {
			err = json.Unmarshal(text, &answer)
			return answer, err
		}
	}
}
