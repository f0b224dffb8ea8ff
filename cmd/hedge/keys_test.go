package main

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/events"
)

func TestCredentialsAllowOnlyTheirOwn(t *testing.T) {
	t.Parallel()
	d := deploy(t, 2)
	d.broker("data")
	d.service()
	operator := d.dial("operator.cli")
	d.awaitStatus(operator, "the service answers", func(events.Status) bool { return true })

	for identity, forbidden := range map[string]struct{ publish, subscribe []string }{
		"robot.r0": {
			publish: []string{
				"hedge.fact.operator.cli.order", "hedge.fact.operator.r0.order", "hedge.fact.robot.r1.report", "hedge.fact.context.service.grant",
				"hedge.tick.robot.r1.ticks", "hedge.state.0.0.r1", "hedge.decision.r1", "hedge.seen.0.0.r0", "hedge.brief.r0", "hedge.brief.r1",
				"hedge.ask.config.r1", "hedge.ask.status.r0", "hedge.snapshot.1", "_INBOX_robot_r1.x", "$SYS.REQ.SERVER.PING",
				"$JS.API.STREAM.DELETE.HEDGE_FACTS", "$JS.API.STREAM.PURGE.HEDGE_FACTS", "$JS.API.STREAM.MSG.GET.HEDGE_FACTS", "$JS.API.CONSUMER.CREATE.HEDGE_FACTS.x",
			},
			subscribe: []string{">", "hedge.fact.>", "hedge.tick.>", "hedge.brief.r1", "hedge.brief.*", "hedge.ask.>", "_INBOX_operator_cli.>", "_INBOX_robot_r1.>"},
		},
		"tracker.guest": {
			publish:   []string{"hedge.fact.operator.guest.order", "hedge.seen.0.0.other", "hedge.state.0.0.r0"},
			subscribe: []string{"hedge.state.>", "hedge.brief.r0"},
		},
		"operator.dashboard": {
			publish: []string{
				"hedge.fact.operator.cli.order", "hedge.fact.robot.r0.report", "hedge.fact.context.service.clock", "hedge.brief.r0",
				"$JS.API.STREAM.DELETE.HEDGE_FACTS", "$JS.API.STREAM.PURGE.HEDGE_FACTS", "$JS.API.STREAM.UPDATE.HEDGE_FACTS",
			},
			subscribe: []string{"_INBOX_operator_cli.>"},
		},
	} {
		nc := d.dial(identity).NATS()
		refused := func(deed, subject string, err error) {
			d.must(errors.Join(err, nc.Flush()))
			if err := nc.LastError(); !errors.Is(err, nats.ErrPermissionViolation) || !strings.Contains(err.Error(), fmt.Sprintf("%s to %q", deed, subject)) {
				t.Errorf("%s: %s to %s was not refused; the last error is %v", identity, deed, subject, err)
			}
		}
		for _, subject := range forbidden.publish {
			refused("Publish", subject, nc.Publish(subject, []byte("{}")))
		}
		for _, subject := range forbidden.subscribe {
			_, err := nc.SubscribeSync(subject)
			refused("Subscription", subject, err)
		}
	}

	robot := d.dial("robot.r0")
	t.Run("a reply subject reaches nobody else", func(t *testing.T) {
		overheard, err := operator.NATS().SubscribeSync("hedge.decision.r1")
		d.must(errors.Join(err, operator.Sync()))
		d.must(robot.NATS().PublishRequest("hedge.tick.robot.r0.ticks", "hedge.decision.r1", []byte("{}")))
		d.must(robot.NATS().PublishRequest(events.AskConfig.Subject("r0"), "hedge.decision.r1", nil))
		// These are answered after the two above, and show that honest replies do arrive.
		_, err = robot.Append(t.Context(), events.New(robot.Source(), time.Now(), events.Ticks{}))
		d.must(err)
		_, err = robot.Configured(t.Context())
		d.must(errors.Join(err, operator.Sync()))
		if n, _, _ := overheard.Pending(); n > 0 {
			t.Errorf("r0 had %d messages delivered as r1's", n)
		}
	})

	t.Run("an order under a robot's own subject is skipped", func(t *testing.T) {
		order, err := events.New(operator.Source(), time.Now(), events.Order{Visit: []string{"away0"}}).MarshalJSON()
		d.must(err)
		_, err = robot.NATS().Request("hedge.fact.robot.r0.order", order, time.Minute)
		d.must(err)
		d.awaitStatus(operator, "it is skipped", func(s events.Status) bool { return s.Skipped == 1 && len(s.Orders) == 0 })
	})

	t.Run("an operator can list the streams, as NATS's own tool does", func(t *testing.T) {
		reply, err := operator.NATS().Request("$JS.API.STREAM.LIST", nil, time.Minute)
		d.must(err)
		if !strings.Contains(string(reply.Data), "HEDGE_FACTS") {
			t.Errorf("got %s", reply.Data)
		}
	})

	t.Run("strangers stay out", func(t *testing.T) {
		ours, theirs := d.credential("robot.r0").Options(), deploy(t, 1).credential("robot.r0").Options()
		for name, options := range map[string][]nats.Option{
			"no credential": nil, "no key": {ours[1]}, "another fleet's key": {theirs[0], ours[1]}, "another fleet's authority": {ours[0], theirs[1]},
		} {
			if conn, err := broker.Dial(d.url, robot.Source(), options...); err == nil {
				conn.Close()
				t.Errorf("connected with %s", name)
			}
		}
	})

	t.Run("a revocation cuts off that robot alone", func(t *testing.T) {
		other := d.dial("robot.r1")
		briefs, err := other.NATS().SubscribeSync(events.BriefSubject("r1"))
		d.must(errors.Join(err, other.Sync()))
		d.run("keys", "revoke", "robot.r0")
		d.await("r0 is cut off", func() bool { return !robot.NATS().IsConnected() })
		unauthorised(t, d, robot.Source(), d.credential("robot.r0").Options()...)
		d.run("keys", "add", "robot.r0", "operator.new")
		d.run("status", "--broker", d.url, "--credential", "keys/operator.new.cred") // It waits for the broker to follow.
		d.dial("robot.r0")

		before, _, _ := briefs.Pending()
		d.await("r1 still gets briefs", func() bool { n, _, _ := briefs.Pending(); return n > before+1 })
		if _, err := other.Append(t.Context(), events.New(other.Source(), time.Now(), events.Report{})); err != nil || other.NATS().Stats().Reconnects > 0 {
			t.Errorf("r1 was disturbed: %d reconnects, %v", other.NATS().Stats().Reconnects, err)
		}
	})

	t.Run("with everyone revoked nobody gets in", func(t *testing.T) {
		keyless := d.credential("robot.r1").Options()[1]
		d.run("keys", "revoke", "robot.r0", "robot.r1", "tracker.guest", "operator.cli", "operator.dashboard", "operator.new", "context.service")
		d.await("the operator is cut off", func() bool { return !operator.NATS().IsConnected() })
		unauthorised(t, d, operator.Source(), keyless)
	})
}

// unauthorised requires that a client never gets in. While keys change it may be dropped without a reason.
func unauthorised(t *testing.T, d *deployment, who events.Source, options ...nats.Option) {
	t.Helper()
	d.await(who.String()+" is told that it is not authorised", func() bool {
		conn, err := broker.Dial(d.url, who, options...)
		if err == nil {
			conn.Close()
			t.Errorf("%s gets in", who)
		}
		return err == nil || errors.Is(err, nats.ErrAuthorization)
	})
}
