package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
)

func TestAFullDiskRefusesNewWorkAndLosesNoOld(t *testing.T) {
	if testing.Short() {
		t.Skip("runs real processes for many seconds")
	}
	t.Parallel()
	d := deploy(t, 1)
	// The broker gets a small disk that only it, and whoever looks through /proc, can see.
	const mount = "mkdir -p disk && mount -t tmpfs -o size=48m none disk"
	probe := exec.Command("unshare", "-rm", "sh", "-c", mount)
	if probe.Dir = d.dir; probe.Run() != nil {
		// Even under CI=true: the kernel or the container decides this, and nothing can be installed to mend it.
		t.Skip("needs Linux with user namespaces, to mount a small disk")
	}
	listen := d.address()
	d.url = "nats://" + listen
	server := &part{d: d, metrics: d.address()}
	server.cmd = exec.Command("unshare", "-rm", "sh", "-c", mount+` && exec "$@"`, "sh",
		"hedge", "broker", "--data", "disk", "--listen", listen, "--keys", "keys", "--metrics", server.metrics)
	server.cmd.Dir, server.cmd.Stderr = d.dir, t.Output()
	d.must(server.cmd.Start())
	t.Cleanup(server.kill)
	d.service()
	operator := d.dial("operator.cli")
	d.order(operator, 0, "home")

	ballast := fmt.Sprintf("/proc/%d/cwd/disk/ballast", server.cmd.Process.Pid)
	if err := os.WriteFile(ballast, make([]byte, 48<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("filling the disk: %v", err)
	}
	acknowledged := 1
	d.await("an order is refused for want of room", func() bool {
		_, err := operator.Append(t.Context(), events.New(operator.Source(), time.Now(), events.Order{Visit: []string{"away0"}}))
		if err == nil {
			acknowledged++
		}
		return err != nil && strings.Contains(err.Error(), "disk is full")
	})
	d.await("the broker says that it is unwell", func() bool { return server.metric("hedge_broker_healthy") == 0 })

	d.must(os.Remove(ballast))
	d.order(operator, 0, "away")
	d.awaitStatus(operator, "the fleet has every acknowledged order", func(s events.Status) bool { return len(s.Orders) == acknowledged+1 })
}
