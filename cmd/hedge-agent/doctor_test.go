package main

import (
	"bytes"
	"encoding/json"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/agent/ros"
	"github.com/hedgefleet/hedge/broker/embedded"
	"github.com/hedgefleet/hedge/broker/keys"
	"github.com/hedgefleet/hedge/cmd/internal/program"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/site"
)

func TestDoctorNamesWhatIsWrong(t *testing.T) {
	type verdicts = map[string]ros.Verdict
	const warn, fail = ros.Warn, ros.Fail
	var running sync.WaitGroup
	defer running.Wait()
	for name, c := range map[string]struct {
		options standin.Options
		trouble standin.Trouble
		flags   []string
		want    verdicts // all but passes
	}{
		"well":             {options: standin.Options{Humble: true}, want: verdicts{}},
		"as it comes":      {options: standin.Options{Skew: 3 * time.Second}, want: verdicts{"hazards": warn, "base clock": warn}},
		"no rosbridge":     {trouble: standin.Trouble{Down: true}, flags: []string{"--name", "cy"}, want: verdicts{"rosbridge": fail, "fleet": fail}},
		"lost":             {trouble: standin.Trouble{Mislocated: site.Point{X: 0.8, Y: 0.8}}, want: verdicts{"hazards": warn, "map": warn}},
		"blind":            {trouble: standin.Trouble{Blind: true, Quiet: "tf"}, want: verdicts{"hazards": warn, "lidar": fail, "transform": fail}},
		"namespace":        {options: standin.Options{Namespaces: true}, want: verdicts{"robot": fail}},
		"discovery server": {trouble: standin.Trouble{NoServices: true}, want: verdicts{"rosapi": fail}},
	} {
		running.Go(func() {
			t.Run(name, func(t *testing.T) {
				f := parse(depot)
				l := newLab(t, f, f, c.options)
				l.Afflict("ada", c.trouble)
				l.await("the doctor finds that", func() bool { // a busy machine can make a rate fail
					var out bytes.Buffer
					code := run(t.Context(), append([]string{"doctor", "--json", "--listen=1500ms"}, l.flags("ada", c.flags...)...), program.Console{Out: &out, Err: t.Output()})
					t.Log(&out)
					var findings []ros.Finding
					got, wantCode := verdicts{}, 0
					if err := json.Unmarshal(out.Bytes(), &findings); err != nil {
						t.Fatal(err)
					}
					for _, f := range findings {
						if f.Verdict != ros.Pass && f.Mend != "" {
							got[f.Check] = f.Verdict
						}
						if f.Verdict == fail {
							wantCode = program.ExitNo
						}
					}
					return maps.Equal(got, c.want) && code == wantCode
				})
			})
		})
	}
}

func TestBadInputIsRefusedBeforeAnythingIsDialled(t *testing.T) {
	var dialled atomic.Bool
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ConnState = func(conn net.Conn, _ http.ConnState) { dialled.Store(true); conn.Close() }
	server.Start()
	defer server.Close()
	t.Setenv("HEDGE_BROKER", "nats://"+server.Listener.Addr().String())
	t.Setenv("HEDGE_ROSBRIDGE", "ws://"+server.Listener.Addr().String())
	for args, want := range map[string]string{
		"":                             "which robot is this?",
		"--name a.b":                   "cannot be a name",
		"--name ada --lidar left":      "not a lidar's mounting",
		"--name ada --rosbridge robot": "not an address of rosbridge",
		"--name ada --namespace /r-1":  "not a ROS namespace",
		"--credential testdata/none":   "testdata/none",
		"--name ada --people people --tracker testdata/none": "testdata/none",
		"--fast":                      "unknown flag",
		"doctor --listen 0s":          "too short",
		"--name ada --preset roomba":  "not a preset",
		"--name ada --scan-topic a-b": "not a ROS topic",
		"locate -1 2":                 "three numbers",
		"locate 1 2 north":            "not a number",
		"locate -1 -2 90":             "radians",
		"estop maybe":                 `"on","off"`,
	} {
		var out bytes.Buffer
		if code := run(t.Context(), strings.Fields(args), program.Console{Out: &out, Err: &out}); code != program.ExitBadInput || !strings.Contains(out.String(), want) {
			t.Errorf("%q: exit %d, %s", args, code, &out)
		}
		if dialled.Swap(false) {
			t.Errorf("%q has dialled", args)
		}
	}
}

// The race detector finds a handler that writes to the console after the command has ended.
func TestAnAgentThatEndsWhileItWaitsLogsNothingAfterwards(t *testing.T) {
	args := []string{"--name", "ada", "--broker", "nats://" + need.Address(t), "--rosbridge", "ws://" + need.Address(t), "--metrics", "nowhere"}
	for range 20 {
		var out bytes.Buffer
		code := run(t.Context(), args, program.Console{Out: &out, Err: &out})
		if lines := strings.Split(strings.TrimSpace(out.String()), "\n"); code != program.ExitBadInput || !strings.HasPrefix(lines[len(lines)-1], "hedge-agent: ") {
			t.Fatalf("exit %d, %s", code, &out)
		}
	}
}

func TestDoctorTellsCredentialsApart(t *testing.T) {
	ada, bo := events.Source{Role: events.RoleRobot, Name: "ada"}, events.Source{Role: events.RoleRobot, Name: "bo"}
	ours, theirs := keys.Folder(t.TempDir()), keys.Folder(t.TempDir())
	must(ours.Ensure(nil, ada, bo))
	must(theirs.Ensure(nil, ada))
	if err := ours.Revoke(bo); err != nil {
		t.Fatal(err)
	}
	start := func(folder keys.Folder) *embedded.Server {
		server := must(embedded.Start(embedded.Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", Keys: folder}))
		t.Cleanup(server.Stop)
		return server
	}
	locked, open, closed := start(ours).URL(), start("").URL(), "nats://"+need.Address(t)
	for want, flags := range map[string]fleetFlags{
		"start `hedge context": {Broker: locked, Credential: ours.CredentialPath(ada)},
		"another fleet's":      {Broker: locked, Credential: theirs.CredentialPath(ada)},
		"revoked":              {Broker: locked, Credential: ours.CredentialPath(bo)},
		"asks for one":         {Broker: locked, Name: "ada"},
		"use robot.bo.cred":    {Broker: locked, Credential: ours.CredentialPath(ada), Name: "bo"},
		"use tracker.NAME":     {Broker: locked, Credential: ours.CredentialPath(ada), Observe: true},
		"takes none":           {Broker: open, Credential: ours.CredentialPath(ada)},
		"name it with":         {Broker: closed, Name: "ada"},
	} {
		findings, _ := (&doctorCommand{fleetFlags: flags}).examineFleet(t.Context())
		if last := findings[len(findings)-1]; last.Verdict != ros.Fail || !strings.Contains(last.Detail+last.Mend, want) {
			t.Errorf("got %+v, want %q", findings, want)
		}
	}
}
