package keys_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/hedgefleet/hedge/broker"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/events"
)

var robot = events.Source{Role: events.RoleRobot, Name: "a"}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFolder(t *testing.T, hosts ...string) keys.Folder {
	folder := keys.Folder(t.TempDir())
	_, err := folder.Ensure(hosts, robot, events.Service)
	check(t, err)
	return folder
}

func TestHostsAddUp(t *testing.T) {
	folder := newFolder(t, "hub.example")
	_, err := folder.Ensure([]string{"192.0.2.1"})
	check(t, err)
	clients, _, err := folder.TLS()
	check(t, err)
	certificate := clients.Certificates[0].Leaf
	check(t, errors.Join(certificate.VerifyHostname("hub.example"), certificate.VerifyHostname("192.0.2.1")))
}

func TestSecretsAreTheOwnersAlone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no modes")
	}
	folder := string(newFolder(t))
	for _, name := range []string{"authority.pem", "robot.a.cred", "broker/server.pem"} {
		if info, err := os.Stat(filepath.Join(folder, name)); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
}

func TestADamagedListOfMembersIsNotOverwritten(t *testing.T) {
	folder := newFolder(t)
	path := filepath.Join(string(folder), "broker", "members")
	check(t, os.WriteFile(path, []byte("\nrobot.> revoked\n"), 0o600))
	if _, err := folder.Ensure(nil, robot); err == nil || !strings.Contains(err.Error(), "members:2") {
		t.Errorf("got %v", err)
	}
}

// This is the configuration that docs/operations.md gives, and a client that knows nothing of hedge.
func TestAnotherNATSServerAndClientCanUseTheFolder(t *testing.T) {
	folder := newFolder(t)
	t.Chdir(filepath.Join(string(folder), "broker"))
	check(t, os.WriteFile("own.conf", []byte(`
listen: "127.0.0.1:-1"
max_payload: 8MB
ping_interval: 2s
jetstream: {store_dir: data, sync_interval: always, max_file_store: 8GB}
tls: {cert_file: server.pem, key_file: server.pem}
include nats.conf
`), 0o600))
	options, err := server.ProcessConfigFile("own.conf")
	check(t, err)
	options.NoSigs = true
	s, err := server.NewServer(options)
	check(t, err)
	s.Start()
	defer s.WaitForShutdown()
	defer s.Shutdown()

	credential, err := broker.LoadCredential(folder.CredentialPath(events.Service))
	check(t, err)
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server is not ready")
	}
	service, err := broker.Dial(s.ClientURL(), credential.Source(), credential.Options()...)
	check(t, err)
	defer service.Close()
	check(t, service.Provide(t.Context(), broker.Storage{}))
	check(t, service.Admit(t.Context()))

	key, err := nats.NkeyOptionFromSeed(folder.CredentialPath(robot))
	check(t, err)
	client, err := nats.Connect(s.ClientURL(), key, nats.RootCAs(folder.CredentialPath(robot)), nats.CustomInboxPrefix("_INBOX_robot_a"))
	check(t, err)
	defer client.Close()
	ack, err := client.Request("hedge.fact.robot.a.report", []byte("{}"), time.Minute)
	check(t, err)
	if !strings.Contains(string(ack.Data), `"seq":1`) {
		t.Errorf("got %s", ack.Data)
	}
}
