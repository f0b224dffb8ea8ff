package embedded

import (
	"time"

	"github.com/dustin/go-humanize"
)

// watchDisk warns when the log may outgrow the disk, and closes the log when the disk is full.
// Writers are then refused at once, where the server would leave them to wait for an answer that never comes.
func (s *Server) watchDisk() {
	const period = 5 * time.Second
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for warned := uint64(0); ; {
		select {
		case <-s.stopping:
			return
		case <-s.DiskFull():
			if err := s.server.ShutdownJetStream(); err != nil {
				s.options.Log.Error("the log did not close", "error", err)
			}
			return
		case <-ticker.C:
		}
		if bounds, room := s.room(); bounds > room && bounds != warned {
			warned = bounds
			s.options.Log.Warn("the log's bounds exceed the disk, which will fill and stop the fleet; free some room, or give `hedge context` a lower --keep-facts and --keep-ticks",
				"bounds", humanize.IBytes(bounds), "room", humanize.IBytes(room), "data", s.options.Dir)
		}
	}
}

// room returns how large the streams may grow, and how large the disk lets them. Both are zero if that is not known.
func (s *Server) room() (bounds, room uint64) {
	free, err := freeBytes(s.options.Dir)
	if err != nil {
		return 0, 0
	}
	usage, err := s.server.Jsz(nil)
	if err != nil {
		return 0, 0
	}
	return usage.ReservedStore, usage.Store + free
}
