package embedded

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"regexp"
	"slices"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/hedgefleet/hedge/broker/internal/mqttaccount"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
)

// Options configures a server.
type Options struct {
	Dir    string // for the log
	Listen string // host:port, where port 0 is any; if empty, only this process can connect
	MQTT   string // host:port at which VDA 5050 vehicles connect, if any
	// Volatile acknowledges events before they are on disk. It is for a log that is
	// thrown away afterwards.
	Volatile bool
	// Keys says who may connect, and is watched for changes. Without it anyone on this
	// machine may, and nobody else.
	Keys    keys.Folder
	Cluster Cluster
	Log     *slog.Logger // for warnings; nil drops them
}

// Cluster makes a server one of several. The zero value is a server alone.
type Cluster struct {
	Name   string   // of this server, unique in the cluster and the same at every start
	Listen string   // host:port for the other servers
	Peers  []string // host:port of every server, this one included
}

// The log is in the same account with and without keys, so that a fleet can take up keys later.
const openAccounts = `
accounts: {` + keys.Account + `: {jetstream: enabled, users: [{user: anyone}]}%s}
no_auth_user: anyone`

const openMQTT = ", " + mqttaccount.Name + ": {jetstream: " + mqttaccount.Storage + ", users: [{user: vehicle, allowed_connection_types: [MQTT]}]}"

// admitted is who may connect.
type admitted struct {
	members []keys.Member
	logins  []keys.Login
}

func (a admitted) equal(b admitted) bool {
	return slices.Equal(a.members, b.members) && slices.Equal(a.logins, b.logins)
}

func (o Options) admitted() (a admitted, err error) {
	if o.Keys == "" {
		return a, nil
	}
	if a.members, err = o.Keys.Members(); err == nil && o.MQTT != "" {
		a.logins, err = o.Keys.Logins(a.members)
	}
	return a, err
}

func (o Options) accounts(a admitted) (string, error) {
	switch {
	case o.Keys != "":
		return keys.AccountsWithLogins(a.members, a.logins)
	case o.MQTT != "":
		return fmt.Sprintf(openAccounts, openMQTT), nil
	}
	return fmt.Sprintf(openAccounts, ""), nil
}

// serveMQTT uses TLS wherever other clients do. Many vehicles have none newer than 1.2.
func (o Options) serveMQTT(config *server.Options) (err error) {
	if o.MQTT == "" {
		return nil
	}
	if o.Keys == "" {
		config.MQTT.NoAuthUser = "vehicle"
	} else {
		config.MQTT.TLSConfig = config.TLSConfig.Clone()
		config.MQTT.TLSConfig.MinVersion, config.MQTT.TLSTimeout, config.MQTT.AuthTimeout = tls.VersionTLS12, handshakeSeconds, handshakeSeconds
	}
	config.MQTT.Host, config.MQTT.Port, err = o.address(o.MQTT)
	return err
}

const (
	handshakeSeconds = 15 // a robot's computer may be slow, and its link too
	// The streams bound themselves. The server's own bound, three quarters of the space that
	// is free at the start, would refuse a log that only might grow that far.
	mostStored = 1 << 60
)

// config returns the NATS server's settings.
func (o Options) config(who admitted) (*server.Options, error) {
	config := &server.Options{}
	accounts, err := o.accounts(who)
	if err == nil {
		err = config.ProcessConfigString(accounts)
	}
	if err != nil {
		return nil, err
	}
	config.ServerName, config.NoSigs, config.DontListen = cmp.Or(o.Cluster.Name, "hedge"), true, o.Listen == ""
	config.JetStream, config.StoreDir, config.SyncAlways, config.JetStreamMaxStore = true, o.Dir, !o.Volatile, mostStored
	config.MaxPayload, config.PingInterval, config.MaxPingsOut = events.MaxSize, 2*time.Second, 5
	config.AuthTimeout, config.TLSTimeout = handshakeSeconds, handshakeSeconds
	if o.Listen != "" {
		if config.Host, config.Port, err = o.address(o.Listen); err != nil {
			return nil, err
		}
	}
	if err := o.join(config); err != nil {
		return nil, err
	}
	if o.Keys != "" {
		clients, peers, err := o.Keys.TLS()
		if err != nil {
			return nil, err
		}
		if config.TLSConfig = clients; o.Cluster.Listen != "" {
			config.Cluster.TLSConfig, config.Cluster.TLSTimeout = peers, handshakeSeconds
		}
	}
	return config, o.serveMQTT(config)
}

var serverName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,62}$`)

func (o Options) join(config *server.Options) (err error) {
	const fewest = 3 // two cannot agree once one is lost
	c := o.Cluster
	if c.Listen == "" && len(c.Peers) == 0 {
		return nil
	}
	if !serverName.MatchString(c.Name) || c.Listen == "" || len(c.Peers) < fewest {
		return errors.New("a broker in a cluster needs a --name of letters, digits, _ and -, a --cluster address, and a --peer for each of at least three brokers, itself included")
	}
	config.Cluster.Name, config.Cluster.PingInterval, config.Cluster.MaxPingsOut = "hedge", time.Second, 5
	// A broker in a container knows only the container's address, which is of no use to a robot.
	config.Cluster.NoAdvertise = true
	config.Cluster.Compression.Mode = server.CompressionOff
	for _, peer := range c.Peers {
		if _, _, err := net.SplitHostPort(peer); err != nil {
			return fmt.Errorf("the peer %q is not HOST:PORT", peer)
		}
		config.Routes = append(config.Routes, &url.URL{Scheme: "nats-route", Host: peer})
	}
	config.Cluster.Host, config.Cluster.Port, err = o.address(c.Listen)
	return err
}

// address reads an address to listen on.
func (o Options) address(text string) (host string, port int, err error) {
	address, err := net.ResolveTCPAddr("tcp", text)
	if err != nil {
		return "", 0, fmt.Errorf("the address %q is not HOST:PORT", text)
	}
	if !address.IP.IsLoopback() && o.Keys == "" {
		return "", 0, fmt.Errorf("%s is open to other machines, which takes credentials: make them with `hedge keys` and run `hedge broker --keys`, or listen on 127.0.0.1", text)
	}
	if host = "0.0.0.0"; address.IP != nil {
		host = address.IP.String()
	}
	return host, cmp.Or(address.Port, server.RANDOM_PORT), nil
}
