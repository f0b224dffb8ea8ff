package broker_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/need"
)

var clerk = events.Source{Role: events.RoleOperator, Name: "clerk"}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newLog(t *testing.T, storage broker.Storage) *broker.Conn {
	server, err := embedded.Start(embedded.Options{Dir: t.TempDir(), Volatile: true})
	check(t, err)
	t.Cleanup(server.Stop)
	conn, err := server.Dial(clerk)
	check(t, err)
	t.Cleanup(conn.Close)
	check(t, conn.Provide(t.Context(), storage))
	check(t, conn.Admit(t.Context()))
	return conn
}

func aStop() events.Event { return events.New(clerk, time.Now(), events.Stop{}) }

func factStream(t *testing.T, conn *broker.Conn) (jetstream.JetStream, jetstream.Stream) {
	js, err := jetstream.New(conn.NATS())
	check(t, err)
	stream, err := js.Stream(t.Context(), string(broker.Facts))
	check(t, err)
	return js, stream
}

func TestARepeatIsStoredOnce(t *testing.T) {
	conn, stop := newLog(t, broker.Storage{}), aStop()
	if last, err := conn.Append(t.Context(), stop, stop); err != nil || last != 1 {
		t.Errorf("stored as %d: %v", last, err)
	}
}

func TestAFullLogRefusesNewFactsAndKeepsOld(t *testing.T) {
	conn := newLog(t, broker.Storage{FactBytes: 4000})
	var err error
	for n := 0; err == nil && n < 100; n++ {
		_, err = conn.Append(t.Context(), aStop())
	}
	if !errors.Is(err, broker.ErrFull) {
		t.Fatalf("got %v", err)
	}
	// Neither trimming without a snapshot nor a lower bound drops any.
	check(t, errors.Join(conn.Trim(t.Context(), 0), conn.Provide(t.Context(), broker.Storage{FactBytes: 1000})))
	if extent, err := conn.Extent(t.Context(), broker.Facts); err != nil || extent.First != 1 {
		t.Errorf("%+v, %v", extent, err)
	}
	check(t, conn.Provide(t.Context(), broker.Storage{FactBytes: 8000}))
	_, err = conn.Append(t.Context(), aStop())
	check(t, err)
}

func TestTrimmingKeepsFewSnapshotsAndAlwaysTheOneBeforeTheFirstFact(t *testing.T) {
	conn := newLog(t, broker.Storage{FactBytes: 40_000})
	for range 200 {
		last, err := conn.Append(t.Context(), aStop(), aStop(), aStop())
		check(t, err)
		check(t, conn.SaveSnapshot(t.Context(), events.New(events.Service, time.Now(), events.Snapshot{After: last})))
		check(t, conn.Trim(t.Context(), 0))
		_, _, err = conn.Oldest(t.Context())
		check(t, err)
	}
	extent, err := conn.Extent(t.Context(), broker.Facts)
	check(t, err)
	saved, err := conn.Snapshots(t.Context())
	if err != nil || len(saved) > 10 || extent.First == 1 || extent.Bytes < extent.Limit/2 {
		t.Errorf("snapshots after %v of %+v: %v", saved, extent, err)
	}
}

func TestAReaderLeavesNothingBehind(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	_, err := conn.Append(t.Context(), aStop())
	check(t, err)
	for _, err := range conn.Read(t.Context(), broker.Facts, 1) {
		check(t, err)
	}
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		if _, stream := factStream(t, conn); stream.CachedInfo().State.Consumers == 0 {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal("its consumer is still there")
		}
	}
}

func TestALogOfANewerLayoutIsLeftAlone(t *testing.T) {
	conn := newLog(t, broker.Storage{})
	js, stream := factStream(t, conn)
	config := stream.CachedInfo().Config
	config.Metadata["hedge.format"] = "99"
	_, err := js.UpdateStream(t.Context(), config)
	check(t, err)
	if err := conn.Provide(t.Context(), broker.Storage{}); !errors.Is(err, broker.ErrNewerLog) {
		t.Errorf("got %v", err)
	}
}

func TestNothingIsBufferedWhileTheLinkIsDown(t *testing.T) {
	server, err := embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: need.Address(t)})
	check(t, err)
	defer server.Stop()
	conn, err := broker.Dial(server.URL(), clerk, nats.Timeout(time.Minute))
	check(t, err)
	defer conn.Close()
	lost := make(chan struct{})
	defer conn.OnLoss(func() { close(lost) })()
	url := server.URL()
	server.Stop()
	<-lost
	if err := conn.Post(aStop()); err == nil {
		t.Error("a fact was kept for later")
	}
	if _, err := broker.Dial(strings.Replace(url, "://", "://me:secret@", 1), clerk); err == nil || strings.Contains(err.Error(), "secret") {
		t.Errorf("dialling with a password: %v", err)
	}
}

func TestDamagedCredentialsAreNamedAndNotQuoted(t *testing.T) {
	folder := keys.Folder(t.TempDir())
	_, err := folder.Ensure(nil, clerk)
	check(t, err)
	whole, err := os.ReadFile(folder.CredentialPath(clerk))
	check(t, err)
	text := string(whole)
	seed := strings.Split(text, "\n")[2]
	for want, text := range map[string]string{
		"":                       strings.ReplaceAll(text, "\n", "\r\n"),
		"names no identity":      "",
		"identity is damaged":    strings.Replace(text, "operator.clerk", "", 1),
		"key is damaged":         strings.Replace(text, seed, seed[1:], 1),
		"certificate is damaged": text[:len(text)-100],
	} {
		path := filepath.Join(t.TempDir(), "x.cred")
		check(t, os.WriteFile(path, []byte(text), 0o600))
		credential, err := broker.LoadCredential(path)
		if want == "" && (err != nil || credential.Source() != clerk) || want != "" && (err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), seed[1:])) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAFollowerGoesOnWhenTheBrokerReturns(t *testing.T) {
	options := embedded.Options{Dir: t.TempDir(), Listen: need.Address(t)}
	server, err := embedded.Start(options)
	check(t, err)
	defer func() { server.Stop() }()
	conn, err := broker.Dial(server.URL(), clerk, nats.Timeout(time.Minute))
	check(t, err)
	defer conn.Close()
	check(t, conn.Provide(t.Context(), broker.Storage{}))
	check(t, conn.Admit(t.Context()))
	_, err = conn.Append(t.Context(), aStop())
	check(t, err)

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for e, err := range conn.Follow(ctx, broker.Facts, 1) {
		if check(t, err); e.Seq == 2 {
			return
		}
		server.Stop()
		again, err := embedded.Start(options)
		check(t, err)
		server = again
		writer, err := server.Dial(clerk)
		check(t, err)
		_, err = writer.Append(ctx, aStop())
		writer.Close()
		check(t, err)
	}
}
