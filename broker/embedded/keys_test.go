package embedded_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func robot(name string) events.Source { return events.Source{Role: events.RoleRobot, Name: name} }

// guarded is a broker with credentials.
type guarded struct {
	testing.TB
	*embedded.Server
	folder  keys.Folder
	changed inForce
}

// inForce is a broker's log, which signals each time that changed keys are in force.
type inForce chan struct{}

func (c inForce) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("keys are in force")) {
		c <- struct{}{}
	}
	return len(line), nil
}

// change takes the outcome of one change to the keys, and waits for the broker to follow.
func (g guarded) change(err error) {
	g.Helper()
	check(g, err)
	select {
	case <-g.changed:
	case <-time.After(time.Minute):
		g.Fatal("the broker does not follow its keys")
	}
}

func guard(t testing.TB, members ...events.Source) guarded {
	folder := keys.Folder(t.TempDir())
	_, err := folder.Ensure(nil, append(members, events.Service)...)
	check(t, err)
	return guardWith(t, folder)
}

func guardWith(t testing.TB, folder keys.Folder) guarded {
	changed := make(inForce, 10)
	server, err := embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", Keys: folder, Volatile: true, Log: slog.New(slog.NewTextHandler(changed, nil))})
	check(t, err)
	t.Cleanup(server.Stop)
	return guarded{t, server, folder, changed}
}

// dial waits for the broker to admit a member.
func (g guarded) dial(who events.Source) *broker.Conn {
	g.Helper()
	credential, err := broker.LoadCredential(g.folder.CredentialPath(who))
	check(g, err)
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		conn, err := broker.Dial(g.URL(), who, credential.Options()...)
		if err == nil {
			g.Cleanup(conn.Close)
			return conn
		} else if time.Now().After(deadline) {
			g.Fatal(err)
		}
	}
}

func (g guarded) listen(conn *broker.Conn, subject string) *nats.Subscription {
	g.Helper()
	subscription, err := conn.NATS().SubscribeSync(subject)
	check(g, err)
	check(g, conn.Sync())
	return subscription
}

// heardOnce has a speaker publish until each listener has heard it, and then requires that one message arrives once.
func (g guarded) heardOnce(speaker *broker.Conn, subject string, listeners ...*nats.Subscription) {
	g.Helper()
	say := func(text string) { check(g, speaker.NATS().Publish(subject, []byte(text))) }
	for _, listener := range listeners {
		for deadline := time.Now().Add(time.Minute); ; {
			say("hello")
			if msg, err := listener.NextMsg(20 * time.Millisecond); err == nil && msg.Subject == subject {
				break
			} else if time.Now().After(deadline) {
				g.Fatalf("%s never reaches a listener to %s", subject, listener.Subject)
			}
		}
	}
	say("counted")
	say("end")
	for _, listener := range listeners {
		count := 0
		for text := ""; text != "end"; {
			msg, err := listener.NextMsg(time.Minute)
			check(g, err)
			if text = string(msg.Data); text == "counted" {
				count++
			}
		}
		if count != 1 {
			g.Errorf("%s reaches a listener to %s %d times", subject, listener.Subject, count)
		}
	}
}

func TestRobotsHearEachOtherAndTrackersWhileKeysChange(t *testing.T) {
	t.Parallel()
	camera, operator := events.Source{Role: events.RoleTracker, Name: "camera"}, events.Source{Role: events.RoleOperator, Name: "desk"}
	g := guard(t, robot("a"), robot("b"), camera, operator)
	service, a, tile := g.dial(events.Service), g.dial(robot("a")), events.Tile{X: 1, Y: -2}
	check(t, service.Provide(t.Context(), broker.Storage{}))
	check(t, service.Admit(t.Context()))
	states, shown := g.listen(a, tile.StateSubject("*")), g.listen(g.dial(operator), events.AllStates)
	g.heardOnce(g.dial(robot("b")), tile.StateSubject("b"), states, shown)
	g.heardOnce(g.dial(camera), tile.SightingSubject("camera"), g.listen(a, tile.SightingSubject("*")), g.listen(service, events.AllSightings))

	works := func(name string) {
		t.Helper()
		conn := g.dial(robot(name))
		g.heardOnce(conn, tile.StateSubject(name), states, shown)
		g.heardOnce(service, events.BriefSubject(name), g.listen(conn, events.BriefSubject(name)))
		g.heardOnce(a, events.Tile{}.StateSubject("a"), g.listen(conn, events.Tile{}.StateSubject("*")))
		_, err := conn.Append(t.Context(), events.New(robot(name), time.Now(), events.Report{}))
		check(t, err)
	}
	g.change(g.folder.Add(robot("c")))
	works("c")

	b := g.dial(robot("b"))
	g.change(g.folder.Revoke(robot("b")))
	for b.NATS().IsConnected() {
		time.Sleep(10 * time.Millisecond)
	}
	g.change(g.folder.Add(robot("b")))
	works("b")
	if n := a.NATS().Stats().Reconnects; n > 0 {
		t.Errorf("a lost its link %d times", n)
	}
}

// Each robot imports from every other, so the accounts grow with the square of the fleet.
func BenchmarkStartWithKeys(b *testing.B) {
	for _, robots := range []int{10, 100, 250} {
		b.Run(fmt.Sprint(robots, " robots"), func(b *testing.B) {
			var members []events.Source
			for i := range robots {
				members = append(members, robot(fmt.Sprint("r", i)))
			}
			g := guard(b, members...)
			g.Stop()
			for b.Loop() {
				server, err := embedded.Start(embedded.Options{Dir: b.TempDir(), Keys: g.folder})
				check(b, err)
				server.Stop()
			}
		})
	}
}

// The sample is a folder as the first release's `hedge keys` left it. Its keys guard nothing.
func TestAKeysFolderOfTheFirstReleaseWorksAndGrows(t *testing.T) {
	t.Parallel()
	archive, err := zip.OpenReader("testdata/keys-1.zip")
	check(t, err)
	folder := keys.Folder(t.TempDir())
	check(t, errors.Join(os.CopyFS(string(folder), archive), archive.Close()))
	g := guardWith(t, folder)
	service, ada, tile := g.dial(events.Service), g.dial(robot("ada")), events.Tile{}
	check(t, errors.Join(service.Provide(t.Context(), broker.Storage{}), service.Admit(t.Context())))
	_, err = ada.Append(t.Context(), events.New(ada.Source(), time.Now(), events.Report{}))
	check(t, err)
	states := g.listen(ada, tile.StateSubject("*"))
	g.heardOnce(g.dial(robot("bo")), tile.StateSubject("bo"), states)

	made, err := folder.Ensure(nil, robot("ada"), robot("cy"))
	if g.change(err); len(made) != 1 {
		t.Errorf("credentials were made for %v", made)
	}
	g.heardOnce(g.dial(robot("cy")), tile.StateSubject("cy"), states)
}
