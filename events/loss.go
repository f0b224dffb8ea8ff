package events

import "fmt"

// Loss says that facts which were once in the log are gone, through damage to the store or a
// restore from a backup. It stops the fleet, as those facts may have held a stop or a grant.
type Loss struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last,omitempty"` // The last that is known to be lost; zero if none is known.
	Why   string `json:"why"`
}

// Type implements [Payload].
func (Loss) Type() Type { return "loss" }

func (l Loss) String() string {
	switch l.Last {
	case 0:
		return fmt.Sprintf("any facts from %d on are lost: %s", l.First, l.Why)
	case l.First:
		return fmt.Sprintf("fact %d is lost: %s", l.First, l.Why)
	}
	return fmt.Sprintf("facts %d to %d are lost: %s", l.First, l.Last, l.Why)
}

// MalformedType is the type under which a stored message that is no event is read. It keeps
// its place, so that a hole in the log always means a loss. Its data is a [Malformed].
const MalformedType Type = "malformed"

// Malformed describes a stored message that is no event.
type Malformed struct {
	Problem string `json:"problem"`
	Text    string `json:"text"` // How the message begins.
}

// Skip is a fact that the log acknowledged and the context service could not use.
type Skip struct {
	Seq    uint64 `json:"seq"`
	Source Source `json:"source"`
	Why    string `json:"why"`
}

func (s Skip) String() string {
	return fmt.Sprintf("fact %d from %s is skipped: %s", s.Seq, s.Source, s.Why)
}
