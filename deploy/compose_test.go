//go:build compose

package deploy

import (
	"archive/tar"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/need"
	"github.com/hedgefleet/hedge/internal/standin"
	"github.com/hedgefleet/hedge/site"
)

var watch = flag.Duration("watch", 90*time.Second, "for how long the demo's rules are judged")

func TestCompose(t *testing.T) {
	need.Program(t, "docker")
	began, builder := time.Now(), uniqueName()
	importBuilder(t, builder)
	// Port 0 is any that is free.
	env := []string{"GO_IMAGE=" + builder, "HEDGE_HTTP_PORT=0", "HEDGE_ADDRESS=127.0.0.1", "HEDGE_PORT=0", "HEDGE_PORT_2=0", "HEDGE_PORT_3=0"}

	// Naming the stages keeps them for all the projects, and lets them be removed.
	for _, stage := range []string{"build", "agent", "hedge"} {
		run(t, nil, "docker", "build", "--force-rm", "--target", stage, "--build-arg", env[0], "--tag", builder+"-"+stage, ".")
		t.Cleanup(func() { run(t, nil, "docker", "rmi", builder+"-"+stage) })
	}
	bin := t.TempDir()
	hedge, agent := filepath.Join(bin, "hedge"), filepath.Join(bin, "hedge-agent")
	run(t, []string{"CGO_ENABLED=0"}, "go", "build", "-trimpath", "-o", bin, "./cmd/hedge", "./cmd/hedge-agent")
	t.Logf("built in %.0f s", time.Since(began).Seconds())

	// One project runs at a time, as each keeps real time and a small machine has no room for two.
	t.Run("server", func(t *testing.T) {
		p, in := server(t, env, hedge, "deploy/compose.yaml", "broker")
		operator := []string{"HEDGE_BROKER=nats://" + p.address("broker", "4222"), "HEDGE_CREDENTIAL=" + in("keys/operator.cli.cred")}
		if run(t, operator, hedge, "stop"); !decode[events.Status](t, run(t, operator, hedge, "status", "--json")).Stopped {
			t.Error("the fleet does not know that it is stopped")
		}
	})
	t.Run("demo", func(t *testing.T) {
		demo(newProject(t, env, "docker-compose.yml", "deploy/testdata/truth.yaml"), hedge)
	})
	t.Run("vehicles", func(t *testing.T) {
		vehicles(newProject(t, append(slices.Clone(env), "HEDGE_FLEET=./deploy/vehicles"), "docker-compose.yml", "deploy/testdata/truth.yaml"))
	})
	t.Run("cluster", func(t *testing.T) {
		cluster(t, slices.Clone(env), hedge, agent)
	})
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

// shownCommands returns the arguments of each command that the manual runs in a container.
func shownCommands(t *testing.T) (commands [][]string) {
	page, err := os.ReadFile("../docs/compose.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range regexp.MustCompile(`(?m)^docker compose run --rm (?:-T )?hedge ([^>\n]*)`).FindAllStringSubmatch(string(page), -1) {
		commands = append(commands, strings.Fields(line[1]))
	}
	return commands
}

func demo(p *project, hostHedge string) {
	t := p.t
	p.compose("up", "--detach")
	p.awaitHealthy(6)
	began, judge := time.Now(), referee(t, p.address("standin", "9090"))
	holdOnlyTheirOwnSecrets(p)
	dashboardTakesThePrintedToken(p)

	hedge := func(args ...string) string {
		return p.compose(append([]string{"run", "--rm", "-T", "hedge"}, args...)...)
	}
	for _, args := range shownCommands(t) {
		hedge(args...)
	}
	if x := truth(p)["bo"].Pose.X; !done(p, 1) || x < 2.45 {
		t.Errorf("the manual's order has not taken bo to the shelf: it is at x = %v", x)
	}

	time.Sleep(*watch - time.Since(began))
	v := judge()
	if t.Logf("in %.0f s %v", time.Since(began).Seconds(), v); v.visited == 0 || v.shared > 0 || v.rounds == 0 {
		t.Error("the demo does not keep its rules")
	}

	bo, wifi := p.container("bo"), p.name+"_fleet"
	p.docker("exec", p.container("dashboard"), "hedge", "send", "door", "--robot", "bo", "--credential", "/keys/operator.dashboard.cred")
	await(t, "bo drives", func() bool { return truth(p)["bo"].Moving.Speed > 0.1 })
	p.docker("network", "disconnect", wifi, bo)
	await(t, "bo, cut off, stops", func() bool { return truth(p)["bo"].Moving == events.Command{} })
	stopped := truth(p)["bo"].Pose
	time.Sleep(4 * time.Second)
	if now := truth(p)["bo"].Pose; now.Point().Dist(stopped.Point()) > 0.01 || now.X > 4.8 {
		t.Errorf("bo stopped at %v, and is now at %v", stopped, now)
	}
	p.docker("network", "connect", wifi, bo)
	await(t, "bo finishes", func() bool { return done(p, 2) })

	hedge("send", "shelf", "--robot", "bo")
	p.docker("kill", p.container("broker"))
	p.docker("start", p.container("broker"))
	await(t, "the order outlives the broker", func() bool { return done(p, 3) })
	p.awaitHealthy(6)

	log := filepath.Join(t.TempDir(), "log.jsonl.gz")
	if err := os.WriteFile(log, []byte(hedge("export")), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Log(run(t, nil, hostHedge, "replay", log, "--verify"))
	for name, robot := range truth(p) {
		if robot.Bumps > 0 {
			t.Errorf("%s bumped into something", name)
		}
	}

	p.compose("down")
	p.compose("up", "--detach")
	p.awaitHealthy(6)
	if x := truth(p)["bo"].Pose.X; !done(p, 3) || x < 2.4 {
		t.Errorf("the fleet did not resume: bo is at x = %v", x)
	}
}

// vehicles runs the profile vda5050, whose fleet file gives three orders.
func vehicles(p *project) {
	p.command = append(p.command, "--profile", "vda5050")
	p.compose("up", "--detach")
	p.awaitHealthy(7)
	for order := 1; order <= 3; order++ {
		await(p.t, fmt.Sprint("order ", order, " is done"), func() bool { return done(p, order) })
	}
	for name, robot := range truth(p) {
		if robot.Bumps > 0 || name == "tug2" && robot.Pose.Point().Dist(site.Point{X: 12.5, Y: 5.5}) > 0.6 {
			p.t.Errorf("%s has bumped into something, or is not where its order ends: %+v", name, robot)
		}
	}
}

// truth asks the stand-in how its robots really are.
func truth(p *project) (robots map[string]standin.Truth) {
	response, err := http.Get("http://" + p.address("standin", "9090"))
	if err == nil {
		defer response.Body.Close()
		err = json.NewDecoder(response.Body).Decode(&robots)
	}
	if err != nil {
		p.t.Fatal(err)
	}
	return robots
}

// done asks from within a running container, which is quicker than starting one.
func done(p *project, order int) bool {
	text, err := try(nil, "docker", "exec", p.container("dashboard"), "hedge", "status", "--json", "--credential", "/keys/operator.dashboard.cred")
	return err == nil && slices.ContainsFunc(decode[events.Status](p.t, text).Orders, func(o events.OrderStatus) bool {
		return o.Order == order && o.Stage == events.Done
	})
}

func holdOnlyTheirOwnSecrets(p *project) {
	for service, want := range map[string]string{
		"broker":    "ca.pem members nats.conf server.pem",
		"context":   "context.service.cred",
		"dashboard": "operator.dashboard.cred token",
		"standin":   "operator.standin.cred tracker.standin.cred",
		"ada":       "robot.ada.cred",
		"bo":        "robot.bo.cred",
	} {
		var files []string
		archive := tar.NewReader(strings.NewReader(run(p.t, nil, "docker", "cp", p.container(service)+":/keys", "-")))
		for header, err := archive.Next(); err == nil; header, err = archive.Next() {
			if header.Typeflag == tar.TypeReg {
				files = append(files, path.Base(header.Name))
			}
		}
		slices.Sort(files)
		if got := strings.Join(files, " "); got != want {
			p.t.Errorf("%s holds %s, want %s", service, got, want)
		}
		if user := p.docker("inspect", "--format", "{{.Config.User}}", p.container(service)); user != "65532:65532" {
			p.t.Errorf("%s runs as %q", service, user)
		}
	}
}

func dashboardTakesThePrintedToken(p *project) {
	_, printed, _ := strings.Cut(p.docker("logs", p.container("keys")), "token: ")
	address := p.address("dashboard", "8080")
	if !strings.HasPrefix(address, "127.0.0.1:") {
		p.t.Fatalf("the dashboard is published on %s", address)
	}
	for token, want := range map[string]int{printed: http.StatusOK, "": http.StatusUnauthorized} {
		request, _ := http.NewRequest(http.MethodGet, "http://"+address+"/api/frame", nil)
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			p.t.Fatal(err)
		}
		response.Body.Close()
		if response.StatusCode != want {
			p.t.Errorf("with the token %q the dashboard answers %s", token, response.Status)
		}
	}
}

// server follows the manual for real robots. It returns the project, and where the site's files are.
func server(t *testing.T, env []string, hedge, file string, brokers ...string) (p *project, in func(name string) string) {
	folder := t.TempDir()
	in = func(name string) string { return filepath.Join(folder, name) }
	err := errors.Join(os.CopyFS(in("fleet"), os.DirFS("demo")), os.WriteFile(in("token"), []byte(uniqueName()), 0o600))
	for _, name := range brokers {
		err = errors.Join(err, os.MkdirAll(in("data/"+name), 0o700))
	}
	if err != nil {
		t.Fatal(err)
	}
	run(t, nil, hedge, "keys", in("fleet/fleet.yaml"), "--dir", in("keys"))
	p = newProject(t, append(env, "HEDGE_SITE="+folder, fmt.Sprintf("HEDGE_USER=%d:%d", os.Getuid(), os.Getgid())), file)
	p.compose("up", "--detach")
	// Compose 1 lists the services of every profile, so this counts the containers that it has made.
	const least = 3 // a broker, a context service and the dashboard
	p.awaitHealthy(max(least, len(strings.Fields(p.docker("ps", "--all", "--quiet", "--filter", "label=com.docker.compose.project="+p.name)))))
	return p, in
}
