package sim

import (
	"context"

	"github.com/hedgefleet/hedge/agent/node"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// applyFaults starts and stops parts and links until they are as the script has them now.
func (s *Sim) applyFaults(ctx context.Context) error {
	down := s.script.down(s.world.Time())
	if down.killed[fleet.Broker] {
		s.stopBroker()
	} else if err := s.startBroker(); err != nil {
		return err
	}
	if down.killed[fleet.Context] || s.server == nil {
		s.stopService()
	} else if err := s.startService(ctx); err != nil {
		return err
	}
	for _, r := range s.robots {
		r.driver.body.Estopped = down.estopped[r.name()]
		if err := s.applyFaultsTo(r, down.killed[r.name()], down.cut[r.name()]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sim) applyFaultsTo(r *robot, killed, cut bool) (err error) {
	if killed || cut {
		r.disconnect()
	}
	if killed {
		r.node = nil
		return nil
	}
	if r.node == nil {
		r.node = node.New(r.name(), r.driver, node.Options{Boot: s.now().UnixMilli() + 1, Record: s.options.Record, Show: s.options.Show})
	}
	if r.conn != nil || cut || s.server == nil {
		return nil
	}
	if r.conn, err = s.dial(events.Source{Role: events.RoleRobot, Name: r.name()}); err != nil {
		return err
	}
	if s.options.Broker.Listen == "" { // No other program can read the ticks, and a long run's take less room.
		r.conn.PackTicks()
	}
	return r.node.Connect(r.conn)
}

func (s *Sim) startBroker() (err error) {
	if s.server != nil {
		return nil
	}
	if s.server, err = embedded.Start(s.options.Broker); err != nil {
		return err
	}
	if s.operator, err = s.dial(events.Source{Role: events.RoleOperator, Name: "sim"}); err != nil {
		return err
	}
	if s.tracker.conn, err = s.dial(events.Source{Role: events.RoleTracker, Name: trackerName}); err != nil {
		return err
	}
	return s.connectFacilities()
}

// dial connects a part to the broker, with its own credential if the broker has keys.
func (s *Sim) dial(source events.Source) (*broker.Conn, error) {
	folder := s.options.Broker.Keys
	if folder == "" {
		return s.server.Dial(source)
	}
	credential, err := broker.LoadCredential(folder.CredentialPath(source))
	if err != nil {
		return nil, err
	}
	return s.server.Dial(source, credential.Options()...)
}

func (s *Sim) stopBroker() {
	if s.server == nil {
		return
	}
	s.stopService()
	for _, r := range s.robots {
		r.disconnect()
	}
	for _, f := range s.facilities {
		f.disconnect()
	}
	if s.operator != nil {
		s.operator.Close()
	}
	if s.tracker.conn != nil {
		s.tracker.conn.Close()
	}
	s.server.Stop()
	s.server, s.operator, s.tracker.conn = nil, nil, nil
}

func (s *Sim) startService(ctx context.Context) (err error) {
	if s.service != nil {
		return nil
	}
	if s.serviceConn, err = s.dial(events.Service); err != nil {
		return err
	}
	s.service, err = service.Start(ctx, s.serviceConn, s.now(), service.Options{Floor: s.floor, Observe: s.observe})
	return err
}

func (s *Sim) stopService() {
	if s.service != nil {
		s.service.Close()
	}
	if s.serviceConn != nil {
		s.serviceConn.Close()
	}
	s.service, s.serviceConn = nil, nil
}
