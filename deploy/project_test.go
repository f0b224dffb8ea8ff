//go:build compose

package deploy

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/internal/need"
)

// try runs a program at the checkout's root, and returns what it printed.
func try(env []string, program string, args ...string) (string, error) {
	var complaints bytes.Buffer
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stderr = "..", append(os.Environ(), env...), &complaints
	out, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%s %s: %w\n%s%s", program, strings.Join(args, " "), err, out, &complaints)
	}
	return string(out), err
}

func run(t *testing.T, env []string, program string, args ...string) string {
	t.Helper()
	out, err := try(env, program, args...)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	began := time.Now()
	for ; !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Since(began) > 2*time.Minute {
			t.Fatalf("waited in vain until %s", what)
		}
	}
	t.Logf("%s, after %.1f s", what, time.Since(began).Seconds())
}

func uniqueName() string { return "hedgetest" + strings.ToLower(rand.Text()[:8]) }

// project is a compose project that is removed when the test ends.
type project struct {
	t       *testing.T
	name    string
	env     []string
	command []string
}

func newProject(t *testing.T, env []string, files ...string) *project {
	p := &project{t: t, name: uniqueName(), env: env, command: []string{"docker", "compose"}}
	if _, err := try(nil, "docker", "compose", "version"); err != nil {
		p.command = []string{need.Program(t, "docker-compose")}
	}
	p.command = append(p.command, "--project-name", p.name)
	for _, file := range files {
		p.command = append(p.command, "--file", file)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(p.compose("logs", "--no-color", "--tail=40"))
		}
		p.compose("--profile", "cli", "down", "--volumes", "--rmi", "local", "--timeout", "5")
	})
	return p
}

func (p *project) compose(args ...string) string {
	p.t.Helper()
	return run(p.t, p.env, p.command[0], slices.Concat(p.command[1:], args)...)
}

func (p *project) docker(args ...string) string {
	p.t.Helper()
	return strings.TrimSpace(run(p.t, nil, "docker", args...))
}

func (p *project) container(service string) string {
	return p.docker("ps", "--all", "--quiet", "--filter", "label=com.docker.compose.project="+p.name, "--filter", "label=com.docker.compose.service="+service)
}

// address is where a service's port is published.
func (p *project) address(service, port string) string {
	return p.docker("port", p.container(service), port)
}

func (p *project) awaitHealthy(count int) {
	p.t.Helper()
	await(p.t, "every container is healthy", func() bool {
		return len(strings.Fields(p.docker("ps", "--quiet", "--filter", "label=com.docker.compose.project="+p.name, "--filter", "health=healthy"))) == count
	})
}
