package need

import (
	"math/rand/v2"
	"net"
	"strconv"
	"testing"
)

// Address returns a TCP address on loopback at which nothing listens, and which is the test's own
// until it ends. A port that the system chose would not do once it is closed: the next
// connection that anyone makes may be given it.
func Address(t testing.TB) string {
	t.Helper()
	const lowest, ports, attempts = 12_000, 8_000, 100 // No system chooses a port this low.
	var err error
	for range attempts {
		address := net.JoinHostPort("127.0.0.1", strconv.Itoa(lowest+rand.IntN(ports)))
		// The UDP port of the same number is a lock, which tests in other processes see too.
		var lock net.PacketConn
		if lock, err = net.ListenPacket("udp", address); err != nil {
			continue
		}
		t.Cleanup(func() { lock.Close() })
		var probe net.Listener
		if probe, err = net.Listen("tcp", address); err == nil {
			probe.Close()
			return address
		}
	}
	t.Fatalf("no port is free: %v", err)
	return ""
}
