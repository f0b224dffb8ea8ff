package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// identity is who the agent is to the broker.
type identity struct {
	name    string // of the robot or visitor
	source  events.Source
	options []nats.Option
}

func (f fleetFlags) identity() (identity, error) {
	id := identity{name: f.Name, source: events.Source{Role: events.RoleRobot, Name: f.Name}}
	if f.Observe {
		id.source.Role = events.RoleTracker
	}
	if f.Credential != "" {
		credential, err := broker.LoadCredential(f.Credential)
		if err != nil {
			return id, err
		}
		holder := credential.Source()
		id.name = cmp.Or(f.Name, holder.Name)
		// Which visitors a tracker may report depends on the fleet; a robot speaks only for itself.
		if holder.Role != id.source.Role || !f.Observe && holder.Name != id.name {
			return id, fmt.Errorf("%s is the credential of %s; use %s.%s.cred", f.Credential, holder, id.source.Role, cmp.Or(f.Name, "NAME"))
		}
		id.source, id.options = holder, credential.Options()
	}
	switch {
	case id.name == "":
		return id, errors.New("which robot is this? Give its --credential, or its --name if the broker asks for none")
	case !fleet.ValidName(id.name):
		return id, fmt.Errorf("%.80q cannot be a name in a fleet file; use up to 32 of a-z, 0-9, _ and -", id.name)
	}
	return id, nil
}

func (id identity) dial(url string, options ...nats.Option) (*broker.Conn, error) {
	return broker.Dial(url, id.source, append(options, id.options...)...)
}

// dialPatiently returns a connection that waits for the broker, and logs each new reason why it
// must. hangUp closes it, and returns once it has logged its last.
func (id identity) dialPatiently(url string, log *slog.Logger) (conn *broker.Conn, hangUp func(), err error) {
	var logged string // Handlers run one at a time, and that for closing runs last.
	complain := func(_ *nats.Conn, err error) {
		if err != nil && err.Error() != logged {
			logged = err.Error()
			log.Warn("trouble with the broker", "error", err)
		}
	}
	connected := func(*nats.Conn) {
		logged = ""
		log.Info("connected to the broker")
	}
	closed := make(chan struct{})
	conn, err = id.dial(url,
		nats.RetryOnFailedConnect(true), nats.ConnectHandler(connected), nats.ReconnectHandler(connected),
		nats.DisconnectErrHandler(complain), nats.ReconnectErrHandler(complain),
		nats.ErrorHandler(func(c *nats.Conn, _ *nats.Subscription, err error) { complain(c, err) }),
		nats.ClosedHandler(func(*nats.Conn) { close(closed) }))
	return conn, func() { conn.Close(); <-closed }, err
}
