package main

import (
	"net"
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
