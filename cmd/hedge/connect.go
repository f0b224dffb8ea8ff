package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// brokerFlags is embedded in each command that talks to a running fleet.
type brokerFlags struct {
	Broker     string `default:"${broker}" env:"HEDGE_BROKER" placeholder:"URL" help:"The fleet's broker; for a cluster, several with commas between."`
	Credential string `env:"HEDGE_CREDENTIAL" placeholder:"FILE" help:"A .cred file from hedge keys, if the broker asks for one."`
}

// Who commands speak as when they have no credential, and whose credentials `hedge keys` makes.
var (
	cliSource       = events.Source{Role: events.RoleOperator, Name: "cli"}
	dashboardSource = events.Source{Role: events.RoleOperator, Name: "dashboard"}
)

// dial connects as an operator.
func (b brokerFlags) dial(options ...nats.Option) (*broker.Conn, error) {
	return b.dialAs(cliSource, options...)
}

// dialAs connects as the credential's holder, whose role must suit, or without one as source.
func (b brokerFlags) dialAs(source events.Source, options ...nats.Option) (*broker.Conn, error) {
	if b.Credential != "" {
		credential, err := b.loadCredential(source.Role)
		if err != nil {
			return nil, err
		}
		source, options = credential.Source(), append(credential.Options(), options...)
	}
	conn, err := broker.Dial(b.Broker, source, options...)
	// A broker takes up to a second to follow its keys folder, and drops whoever connects just as it does.
	const patience, pause = 1500 * time.Millisecond, 250 * time.Millisecond
	for waited := time.Duration(0); b.Credential != "" && waited < patience && err != nil && !errors.Is(err, nats.ErrNoServers); waited += pause {
		time.Sleep(pause)
		conn, err = broker.Dial(b.Broker, source, options...)
	}
	if errors.Is(err, nats.ErrNoServers) {
		return nil, fmt.Errorf("%w; start a fleet with `hedge up`, or name its broker with --broker", err)
	}
	return conn, err
}

func (b brokerFlags) loadCredential(role events.Role) (broker.Credential, error) {
	credential, err := broker.LoadCredential(b.Credential)
	if holder := credential.Source(); err == nil && holder.Role != role {
		err = fmt.Errorf("%s is the credential of %s; this command needs one named %s.NAME.cred", b.Credential, holder, role)
	}
	return credential, err
}
