//go:build compose

package deploy

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/need"
)

var faults = flag.Int("faults", 4, "how many kills and partitions the cluster goes through")

func background(t *testing.T, env []string, program string, args ...string) {
	command := exec.Command(program, args...)
	command.Env = append(os.Environ(), env...)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill(); _ = command.Wait() })
}

// cluster puts three brokers through kills and partitions, while the demo's robots serve a stream of orders.
func cluster(t *testing.T, env []string, hedge, agent string) {
	brokers := []string{"n1", "n2", "n3"}
	var urls []string
	for _, variable := range []string{"HEDGE_PORT", "HEDGE_PORT_2", "HEDGE_PORT_3"} { // A restart must keep the port.
		address := need.Address(t)
		env, urls = append(env, variable+"="+strings.TrimPrefix(address, "127.0.0.1:")), append(urls, "nats://"+address)
	}
	p, in := server(t, env, hedge, "deploy/cluster.yaml", brokers...)
	url, standin := strings.Join(urls, ","), need.Address(t)
	robots := []string{"HEDGE_BROKER=" + url}
	background(t, robots, hedge, "standin", in("fleet/fleet.yaml"), "--listen", standin, "--play", "--repeat",
		"--credential", in("keys/operator.cli.cred"), "--tracker", in("keys/tracker.person.cred"))
	for _, name := range []string{"ada", "bo"} {
		background(t, robots, agent, "--credential", in("keys/robot."+name+".cred"), "--rosbridge", "ws://"+standin+"/"+name)
	}
	credential, err := broker.LoadCredential(in("keys/operator.cli.cred"))
	if err != nil {
		t.Fatal(err)
	}
	conn, err := broker.Dial(url, credential.Source(), credential.Options()...)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if known := conn.NATS().DiscoveredServers(); len(known) > 0 {
		t.Errorf("the brokers advertise %v", known)
	}

	// Each client picks a broker at random, and ada keeps its rule only if it hears the tracker.
	judge := referee(t, standin)
	sent := orderStream(t, conn)
	time.Sleep(40 * time.Second)
	if v := judge(); v.visited == 0 || v.shared > 0 {
		t.Error(v)
	}

	judge = referee(t, standin) // A robot that has no fleet stops where it is, so now only bumps count.
	random := rand.New(rand.NewPCG(1, 1))
	for i := range *faults {
		victim := brokers[random.IntN(len(brokers))]
		container, away := p.container(victim), time.Duration(2+random.IntN(8))*time.Second
		if i%2 == 0 {
			victims := []string{container}
			if i%4 == 2 {
				victims = append(victims, p.container([]string{"context", "standby"}[i/4%2]))
			}
			p.docker(append([]string{"kill"}, victims...)...)
			time.Sleep(away)
			p.docker(append([]string{"start"}, victims...)...)
		} else {
			p.docker("network", "disconnect", p.name+"_default", container)
			time.Sleep(away)
			p.docker("network", "connect", "--alias", victim, p.name+"_default", container)
		}
		await(t, fmt.Sprintf("fault %d: %s, %v away, is well and the fleet answers", i+1, victim, away), func() bool {
			_, sick := try(nil, "docker", "exec", container, "hedge", "health", "127.0.0.1:9100")
			_, err := status(t, conn)
			return sick == nil && err == nil
		})
	}
	audit(t, conn, sent())
	if v := judge(); v.bumps > 0 {
		t.Error(v)
	}
}

func status(t *testing.T, conn *broker.Conn) (events.Status, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	return conn.Status(ctx)
}

// orderStream sends orders, each until it is acknowledged, until it is asked for their ids.
func orderStream(t *testing.T, conn *broker.Conn) func() []uuid.UUID {
	var sent []uuid.UUID
	var sending sync.WaitGroup
	ctx, stop := context.WithCancel(t.Context())
	sending.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(400 * time.Millisecond) {
			order := events.New(conn.Source(), time.Now(), events.Order{Robot: "bo", Visit: []string{"shelf"}})
			for stored := false; !stored && t.Context().Err() == nil; time.Sleep(50 * time.Millisecond) {
				attempt, cancel := context.WithTimeout(t.Context(), time.Second)
				_, err := conn.Append(attempt, order)
				cancel()
				stored = err == nil
			}
			sent = append(sent, order.ID)
		}
	})
	return func() []uuid.UUID { stop(); sending.Wait(); return sent }
}

// audit requires that each order was done once, and that the log has lost nothing.
func audit(t *testing.T, conn *broker.Conn, sent []uuid.UUID) {
	await(t, "the last order is done", func() bool {
		s, err := status(t, conn)
		return err == nil && slices.ContainsFunc(s.Orders, func(o events.OrderStatus) bool { return o.Request == sent[len(sent)-1] && o.Stage == events.Done })
	})
	var seq uint64
	done := map[uuid.UUID]int{}
	for e, err := range conn.Read(t.Context(), broker.Facts, 1) {
		if seq++; err != nil || e.Seq != seq {
			t.Fatalf("fact %d is missing: %v", seq, err)
		}
		switch data := e.Data.(type) {
		case events.Loss:
			t.Error(data)
		case events.Progress:
			if data.Stage == events.Done {
				done[data.Request]++
			}
		}
	}
	for i, id := range sent {
		if done[id] != 1 {
			t.Errorf("order %d of %d was done %d times", i+1, len(sent), done[id])
		}
	}
	t.Logf("%d orders among %d facts", len(sent), seq)
}
