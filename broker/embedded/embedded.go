// Package embedded runs a NATS server with JetStream inside the process.
package embedded

import (
	"errors"
	"fmt"
	"net"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

// Options configures a server.
type Options struct {
	Dir    string // for the log
	Listen string // host:port, where port 0 is any; if empty, only this process can connect
	// Volatile acknowledges events before they are on disk. It is for a log that is
	// thrown away afterwards.
	Volatile bool
}

// Server is a running broker.
type Server struct {
	server *server.Server
}

// Start returns once the server accepts connections.
func Start(options Options) (*Server, error) {
	config := &server.Options{
		ServerName: "hedge", JetStream: true, StoreDir: options.Dir, SyncAlways: !options.Volatile,
		NoSigs: true, DontListen: options.Listen == "", MaxPayload: events.MaxSize,
		PingInterval: 2 * time.Second, MaxPingsOut: 5,
	}
	if options.Listen != "" {
		host, port, err := net.SplitHostPort(options.Listen)
		if err == nil {
			config.Port, err = strconv.Atoi(port)
		}
		if err != nil {
			return nil, fmt.Errorf("the address %q is not HOST:PORT", options.Listen)
		}
		if config.Host = host; config.Port == 0 {
			config.Port = server.RANDOM_PORT
		}
	}
	s, err := server.NewServer(config)
	if err != nil {
		return nil, fmt.Errorf("start the broker: %w", err)
	}
	log := &faults{fatal: make(chan error, 1)}
	s.SetLogger(log, false, false)
	s.Start()
	for deadline := time.Now().Add(time.Minute); !s.ReadyForConnections(20 * time.Millisecond); {
		select {
		case err = <-log.fatal:
		default:
			if time.Now().Before(deadline) {
				continue
			}
			err = errors.New("it is not ready after a minute")
		}
		s.Shutdown()
		return nil, fmt.Errorf("start the broker: %w", err)
	}
	return &Server{s}, nil
}

// URL is where other processes can connect, if the server listens.
func (s *Server) URL() string { return s.server.ClientURL() }

// Dial connects from within the process.
func (s *Server) Dial(source events.Source) (*broker.Conn, error) {
	return broker.Dial("", source, nats.InProcessServer(s.server), nats.NoReconnect(), nats.PingInterval(time.Hour))
}

// Stop shuts the server down and waits until it has.
func (s *Server) Stop() {
	s.server.Shutdown()
	s.server.WaitForShutdown()
}

// faults is the server's logger. The server reports why it cannot start only there.
type faults struct{ fatal chan error }

func (f *faults) Fatalf(format string, args ...any) {
	select {
	case f.fatal <- fmt.Errorf(format, args...):
	default:
	}
}

func (*faults) Errorf(string, ...any)  {}
func (*faults) Warnf(string, ...any)   {}
func (*faults) Noticef(string, ...any) {}
func (*faults) Debugf(string, ...any)  {}
func (*faults) Tracef(string, ...any)  {}
