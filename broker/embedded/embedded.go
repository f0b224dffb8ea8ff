package embedded

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
)

const (
	longestStart = 10 * time.Minute // after a crash the server checks the log's files
	keysPeriod   = 500 * time.Millisecond
)

// Server is a running broker.
type Server struct {
	options  Options
	server   *server.Server
	log      *logger
	lock     *flock.Flock
	stopping chan struct{}
	watching sync.WaitGroup
	stop     sync.Once
}

// Start returns once the server accepts connections. In a cluster the log is available only
// later, when most servers have met.
func Start(options Options) (_ *Server, err error) {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	members, err := options.admitted()
	if err != nil {
		return nil, err
	}
	config, err := options.config(members)
	if err != nil {
		return nil, err
	}
	s := &Server{options: options, log: newLogger(options.Log), stopping: make(chan struct{})}
	if s.lock, err = lock(options.Dir); err != nil {
		return nil, err
	}
	if err := s.start(config); err != nil {
		s.Stop()
		return nil, fmt.Errorf("start the broker: %w", err)
	}
	s.watching.Go(s.watchDisk)
	if options.Keys != "" {
		s.watching.Go(func() { s.watchKeys(members) })
	}
	return s, nil
}

// lock holds a folder until the process ends. Two servers in one would ruin the log.
func lock(dir string) (*flock.Flock, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("make the log's folder: %w", err)
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	held, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("lock the log's folder: %w", err)
	}
	if !held {
		return nil, fmt.Errorf("another broker is using %s; stop it, or name another folder", dir)
	}
	return lock, nil
}

func (s *Server) start(config *server.Options) (err error) {
	if s.server, err = server.NewServer(config); err != nil {
		return err
	}
	s.server.SetLogger(s.log, false, false)
	s.server.Start()
	for deadline := time.Now().Add(longestStart); !s.server.ReadyForConnections(20 * time.Millisecond); {
		select {
		case err := <-s.log.fatal:
			return err
		default:
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("it is not ready after %v", longestStart)
		}
	}
	return nil
}

// watchKeys admits new members, and cuts off revoked ones. While the folder cannot be read,
// the members that were last read stand.
func (s *Server) watchKeys(inForce admitted) {
	ticker := time.NewTicker(keysPeriod)
	defer ticker.Stop()
	for trouble := ""; ; {
		select {
		case <-s.stopping:
			return
		case <-ticker.C:
		}
		members, err := s.options.admitted()
		if err == nil && !members.equal(inForce) {
			err = s.admit(members)
		}
		if err == nil {
			inForce, trouble = members, ""
		} else if err.Error() != trouble {
			trouble = err.Error()
			s.options.Log.Error("the changed keys are not in force", "error", err)
		}
	}
}

func (s *Server) admit(members admitted) error {
	// The server sets up a new account's service imports only at the reload after the one that adds it.
	for range 2 {
		config, err := s.options.config(members)
		if err == nil {
			err = s.server.ReloadOptions(config)
		}
		if err != nil {
			return err
		}
	}
	s.options.Log.Info("the changed keys are in force")
	return nil
}

// URL is where other processes can connect, if the server listens.
func (s *Server) URL() string { return s.server.ClientURL() }

// Dial connects from within the process. A server with keys needs a credential's options.
func (s *Server) Dial(source events.Source, options ...nats.Option) (*broker.Conn, error) {
	return broker.Dial("", source, append([]nats.Option{nats.InProcessServer(s.server), nats.NoReconnect(), nats.PingInterval(time.Hour)}, options...)...)
}

// Health says why the server cannot keep the log, or returns nil.
func (s *Server) Health() error {
	if s.log.diskFull.Err() != nil {
		return fmt.Errorf("the disk under %s is full", s.options.Dir)
	}
	if health := s.server.Healthz(nil); health.Error != "" {
		return errors.New(health.Error)
	}
	return nil
}

// DiskFull is closed when the server has stopped taking events for want of room. Those that
// it acknowledged are safe. It takes more only once it is started again.
func (s *Server) DiskFull() <-chan struct{} { return s.log.diskFull.Done() }

// Load is how much a server is doing.
type Load struct {
	Connections, Peers int
	Received, Sent     int64 // messages since the start
	SlowConsumers      int64 // connections cut because they did not keep up
	StoredBytes        uint64
	Leads              bool // it is the server that orders the facts
}

// Load measures the server.
func (s *Server) Load() Load {
	load := Load{Peers: s.server.NumRemotes()}
	load.Leads = s.options.Cluster.Listen == "" || s.server.JetStreamIsStreamLeader(keys.Account, string(broker.Facts))
	if v, err := s.server.Varz(nil); err == nil {
		load.Connections, load.Received, load.Sent, load.SlowConsumers = v.Connections, v.InMsgs, v.OutMsgs, v.SlowConsumers
	}
	if j, err := s.server.Jsz(nil); err == nil {
		load.StoredBytes = j.Bytes
	}
	return load
}

// Stop shuts the server down and waits until it has.
func (s *Server) Stop() {
	s.stop.Do(func() {
		close(s.stopping)
		s.watching.Wait()
		if s.server != nil {
			s.server.Shutdown()
			s.server.WaitForShutdown()
		}
		s.lock.Close()
	})
}
