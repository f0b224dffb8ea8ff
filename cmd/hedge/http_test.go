package main

import (
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestATakenDefaultGivesWayToAFreePort(t *testing.T) {
	taken, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	var said strings.Builder
	listener, err := listenTCP(console{Err: &said}, "broker", taken.Addr().(*net.TCPAddr), true)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	if got := listener.Addr().(*net.TCPAddr); !got.IP.IsLoopback() || !strings.Contains(said.String(), "the broker is on "+got.String()) {
		t.Errorf("listens on %s, and said %q", got, &said)
	}
}

func TestEachTokenFileGivesItsOwnRights(t *testing.T) {
	d := deploy(t, 1)
	address, folder := d.address(), t.TempDir()
	token := func(kind string) string { return kind + "-0123456789abcdef" }
	file := func(kind string) string {
		path := filepath.Join(folder, kind)
		d.must(os.WriteFile(path, []byte(token(kind)+"\n"), 0o600))
		return path
	}
	d.part("dashboard", "--broker", "nats://"+d.address(), "--http", address,
		"--token-file", file("full"), "--read-token-file", file("read"), "--order-token-file", file("order"))
	for request, want := range map[string]string{"GET /api/frame": "full read", "POST /api/orders": "full order", "POST /api/resume": "full"} {
		method, path, _ := strings.Cut(request, " ")
		var admitted []string
		for _, kind := range []string{"full", "read", "order", "other"} {
			d.await("the dashboard answers", func() bool {
				r, err := http.NewRequestWithContext(t.Context(), method, "http://"+address+path, nil)
				d.must(err)
				r.Header.Set("Authorization", "Bearer "+token(kind))
				response, err := http.DefaultClient.Do(r)
				if err != nil {
					return false
				}
				defer response.Body.Close()
				if code := response.StatusCode; code != http.StatusUnauthorized && code != http.StatusForbidden {
					admitted = append(admitted, kind)
				}
				return true
			})
		}
		if got := strings.Join(admitted, " "); got != want {
			t.Errorf("%s admits %q, want %q", request, got, want)
		}
	}
}
