package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
)

func TestOrdersSurviveKills(t *testing.T) {
	if testing.Short() {
		t.Skip("runs real processes for many seconds")
	}
	t.Parallel()
	const robots, orders = 10, 200
	d := deploy(t, robots)
	server, service := d.broker("data"), d.service()
	for i := range robots {
		d.robot(i)
	}
	operator := d.dial("operator.cli")
	var sent []uuid.UUID
	for i := range orders {
		sent = append(sent, d.order(operator, i%robots, "home"))
		if i%20 != 10 {
			time.Sleep(20 * time.Millisecond) // so that orders are being carried out when a kill comes
			continue
		}
		victims := [][]*part{{service}, {server}, {server, service}}[i/20%3]
		for _, victim := range victims {
			victim.kill()
		}
		for _, victim := range victims {
			victim.start()
		}
	}
	d.audit(operator, sent)
}

func TestClusterOutlivesItsLeader(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for an election")
	}
	t.Parallel()
	d := deploy(t, 2)
	peers := []string{d.address(), d.address(), d.address()}
	var servers []*part
	for i, peer := range peers {
		name := fmt.Sprint("n", i)
		servers = append(servers, d.broker(name, "--name", name, "--cluster", peer, "--peer", strings.Join(peers, ",")))
	}
	services := []*part{d.service(), d.service()}
	d.robot(0)
	d.robot(1)
	operator := d.dial("operator.cli")
	sent := []uuid.UUID{d.order(operator, 0, "away")}
	d.awaitStatus(operator, "r0 has set off", func(s events.Status) bool { return s.Robots[0].Pose != nil && s.Robots[0].Pose.X > 1.02 })

	killThe := func(metric string, parts []*part) {
		d.await("one has "+metric, func() bool {
			i := slices.IndexFunc(parts, func(p *part) bool { return p.metric(metric) == 1 })
			if i >= 0 {
				parts[i].kill()
			}
			return i >= 0
		})
	}
	d.run("keys", "add", "operator.late") // brokers in a cluster follow their keys too
	sent = append(sent, d.order(d.dial("operator.late"), 1, "home"))
	killThe("hedge_broker_leader", servers)
	sent = append(sent, d.order(operator, 1, "away"))
	killThe("hedge_context_active", services)
	sent = append(sent, d.order(operator, 0, "away"))
	d.audit(operator, sent)
}

// audit waits for the orders to end. Then it requires that each was done once, and that the log
// has no hole and holds just what one fold, never interrupted, derives from it.
func (d *deployment) audit(conn *broker.Conn, orders []uuid.UUID) {
	d.Helper()
	var status events.Status
	var last uint64
	d.await("the log is measured", func() bool {
		var err error
		last, err = conn.Last(d.Context(), broker.Facts)
		return err == nil
	})
	d.awaitStatus(conn, "every order has ended", func(s events.Status) bool { status = s; return s.Seq >= last && openOrders(s) == 0 })
	var facts []events.Event
	d.await("the log is read", func() bool { // A cluster may still be electing.
		facts = nil
		for e, err := range conn.Read(d.Context(), broker.Facts, 1) {
			if err != nil {
				return false
			}
			facts = append(facts, e)
		}
		return true
	})
	var (
		again fold.Fold
		owed  []events.Event
		seq   uint64
		done  = map[uuid.UUID]int{}
	)
	for _, e := range facts {
		if seq++; e.Seq != seq {
			d.Fatalf("fact %d is missing", seq)
		}
		if e.Derived() {
			if len(owed) == 0 || owed[0].ID != e.ID {
				d.Fatalf("fact %d is derived twice or out of turn: %+v", seq, e)
			}
			owed = owed[1:]
		}
		owed = append(owed, again.Apply(e)...)
		if seq == status.Seq && len(owed) > 0 {
			d.Errorf("%d derived facts were never stored", len(owed))
		}
		if progress, ok := e.Data.(events.Progress); ok && progress.Stage == events.Done {
			done[progress.Request]++
		}
	}
	for i, id := range orders {
		if done[id] != 1 {
			d.Errorf("order %d of %d was done %d times", i+1, len(orders), done[id])
		}
	}
}
