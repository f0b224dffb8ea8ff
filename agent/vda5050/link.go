package vda5050

import (
	"encoding/json"
	"log/slog"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/agent/internal/briefing"
	"github.com/hedgefleet/hedge/agent/vda5050/internal/control"
	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
)

// link joins one vehicle's control to the fleet. Each has a connection of its own, with the
// rights of that robot and no more.
type link struct {
	name    string
	control *control.Control
	conn    *broker.Conn
	briefs  chan *nats.Msg

	brief briefing.Latest

	heard    bool
	warnedAt time.Time
}

func (m *master) newLink(robot fleet.Robot) (*link, error) {
	const waitingBriefs = 64
	conn, err := m.Dial(robot.Name)
	if err != nil {
		return nil, err
	}
	l := &link{name: robot.Name, control: control.New(m.floor, robot.Name, m.boot), conn: conn, briefs: make(chan *nats.Msg, waitingBriefs)}
	if _, err := conn.NATS().ChanSubscribe(events.BriefSubject(robot.Name), l.briefs); err != nil {
		conn.Close()
		return nil, err
	}
	return l, nil
}

// takeBriefs passes on those that have come, and reports whether the last is for that configuration.
func (l *link) takeBriefs(config uuid.UUID, now time.Time) bool {
	for range len(l.briefs) {
		if believed, _ := l.brief.Hear(<-l.briefs, now); believed && l.brief.Config == config {
			l.control.Brief(l.brief.Brief, now.UnixMilli())
		}
	}
	return l.brief.Config == config && !l.brief.Silent(now)
}

// tell offers a tick's facts and state to the fleet, and reports whether it has a link to.
func (l *link) tell(out control.Output, tileSide float64, now time.Time) bool {
	for _, fact := range out.Facts {
		_ = l.conn.Post(events.New(l.conn.Source(), now, fact)) // The control says again what goes unanswered.
	}
	if out.State != nil {
		state, _ := json.Marshal(out.State) // Its numbers are finite.
		_ = l.conn.NATS().Publish(events.TileAt(out.State.Pose.Point(), tileSide).StateSubject(l.name), state)
	}
	return l.conn.NATS().IsConnected()
}

// noteHeard logs when the vehicle comes and goes, and reports whether it is there.
func (l *link) noteHeard(log *slog.Logger) bool {
	switch heard := l.control.Heard(); {
	case heard && !l.heard:
		log.Info("heard", "vehicle", l.name)
	case !heard && l.heard:
		log.Warn("no longer heard; the floor that it was released stays held", "vehicle", l.name)
	}
	l.heard = l.control.Heard()
	return l.heard
}
