package agent

// Limits on how long a robot waits for the answer to a claim, in milliseconds.
const (
	leastPatience = 1500
	mostPatience  = 24_000
)

// link is what a robot has learned of its way to the context service. A new claim voids the last,
// so a robot that claimed faster than its claims are answered would never drive.
type link struct {
	Patience int64 `json:",omitempty"`
	Lag      int64 `json:",omitempty"` // It is by how much the last answer took longer than on a good link.
	Answered int64 `json:",omitempty"` // It is the last claim that was.
}

// overdue reports whether a claim has waited too long, and if so gives the next twice the time.
func (l *link) overdue(age int64) bool {
	patience := max(l.Patience, leastPatience)
	if age > patience {
		l.Patience = min(2*patience, mostPatience)
	}
	return age > patience
}

// answered notes how long a claim waited for its first grant.
func (l *link) answered(claim, now int64) {
	const usual = 1000
	if claim != l.Answered {
		took := min(now-claim, mostPatience)
		*l = link{Answered: claim}
		if took > usual {
			l.Patience, l.Lag = min(2*took, mostPatience), took
		}
	}
}
