package main

import (
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// brokerFlags is embedded in each command that talks to a running fleet.
type brokerFlags struct {
	Broker     string `default:"${broker}" env:"HEDGE_BROKER" placeholder:"URL" help:"The fleet's broker; for a cluster, several with commas between."`
	Credential string `env:"HEDGE_CREDENTIAL" placeholder:"FILE" help:"A .cred file from hedge keys, if the broker asks for one."`
}

// dial connects as an operator.
func (b brokerFlags) dial(options ...nats.Option) (*broker.Conn, error) {
	return b.dialAs(events.Source{Role: events.RoleOperator, Name: "cli"}, options...)
}

// dialAs connects as the credential's holder, whose role must suit, or without one as source.
func (b brokerFlags) dialAs(source events.Source, options ...nats.Option) (*broker.Conn, error) {
	if b.Credential != "" {
		credential, err := broker.LoadCredential(b.Credential)
		if err != nil {
			return nil, err
		}
		holder := credential.Source()
		if holder.Role != source.Role {
			return nil, fmt.Errorf("%s is the credential of %s; this command needs one named %s.NAME.cred", b.Credential, holder, source.Role)
		}
		source, options = holder, append(credential.Options(), options...)
	}
	conn, err := broker.Dial(b.Broker, source, options...)
	if errors.Is(err, nats.ErrNoServers) {
		return nil, fmt.Errorf("%w; start a fleet with `hedge up`, or name its broker with --broker", err)
	}
	return conn, err
}
