package replay

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/events"
)

const mostDifferences = 20

// Verdict is the outcome of a verification.
type Verdict struct {
	Facts     int `json:"facts"`
	Derived   int `json:"derived"`   // facts derived again and compared
	Ticks     int `json:"ticks"`     // decided again and compared
	Lost      int `json:"lost"`      // ticks that robots say they dropped while their links were down
	Unchecked int `json:"unchecked"` // facts and ticks that follow from what the log lacks, or from a difference

	// OtherBuilds made some of the log. That part was compared within [Tolerance], the rest exactly.
	OtherBuilds []events.Build `json:"otherBuilds,omitempty"`
	Differences []Difference   `json:"differences"`       // the first few
	Omitted     int            `json:"omitted,omitempty"` // how many more there are
}

// OK reports whether the log is whole and the replay agrees with it.
func (v Verdict) OK() bool { return len(v.Differences) == 0 }

// Difference is a place where the log is damaged, or is not what its own inputs lead to.
type Difference struct {
	Event    uuid.UUID       `json:"event,omitzero"` // like the three below, absent for damage
	Type     events.Type     `json:"type,omitempty"`
	Time     time.Time       `json:"time,omitzero"`
	Seconds  float64         `json:"seconds,omitempty"` // since the log began
	Problem  string          `json:"problem"`
	Logged   json.RawMessage `json:"logged,omitempty"`
	Replayed json.RawMessage `json:"replayed,omitempty"`
}

// String words a difference for people, with the first few values that differ.
func (d Difference) String() string {
	const mostShown = 4
	if d.Event == uuid.Nil {
		return d.Problem
	}
	text := fmt.Sprintf("at %.2f s, %s (%s event %s)", d.Seconds, d.Problem, d.Type, d.Event)
	if d.Logged == nil || d.Replayed == nil {
		return text + prefix("\n  logged ", brief(d.Logged)) + prefix("\n  replayed ", brief(d.Replayed))
	}
	changes := diff(d.Logged, d.Replayed, 0)
	for _, c := range changes[:min(len(changes), mostShown)] {
		text += fmt.Sprintf("\n  %s: logged %s, replayed %s", c.path, brief(c.logged), brief(c.replayed))
	}
	return text
}

func brief(text json.RawMessage) string {
	const longest = 200
	return fmt.Sprintf("%.*s", longest, []byte(text))
}

type verifier struct {
	Verdict
	course
	context  derivation
	robots   map[string]*robot
	astray   bool // the fold has missed a fact, or failed
	tolerant bool // another build derived the facts
}

// Verify derives every derived fact and decides every tick of a log again. What this build
// computed on this kind of CPU must come out the same to the bit. The error is for a file
// that is no log, or is beyond a limit.
func Verify(log Log) (Verdict, error) {
	v := verifier{Verdict: Verdict{Differences: []Difference{}}, robots: map[string]*robot{}}
	opened := false
	for e, err := range v.follow(log) {
		if err == nil && !opened {
			opened = true
			v.open()
		}
		if err == nil {
			e, err = e.Decoded()
		}
		if fatal(err) {
			return v.Verdict, err
		} else if err != nil {
			v.note(Difference{Problem: err.Error()})
		} else if batch, ok := e.Data.(events.Ticks); ok {
			v.ticks(e, batch)
		} else {
			v.fact(e)
		}
	}
	v.judge(v.context.overdue())
	v.checkLastTicks()
	if v.Facts == 0 {
		v.note(Difference{Problem: "the log has no facts"})
	}
	return v.Verdict, nil
}

func (v *verifier) open() {
	if err := v.context.open(v.opening); err != nil {
		v.astray = true
		v.note(Difference{Problem: err.Error()})
	}
	if configured, ok := v.context.fold.Configured().Data.(events.Configured); ok {
		v.tolerant = v.foreign(configured.Build)
		v.tolerant = v.foreign(v.opening.Build) || v.tolerant
	}
}

// foreign reports whether a build is not this one, and notes it if so.
func (v *verifier) foreign(build events.Build) bool {
	if build == events.ThisBuild() {
		return false
	}
	if !slices.Contains(v.OtherBuilds, build) && len(v.OtherBuilds) < mostDifferences {
		v.OtherBuilds = append(v.OtherBuilds, build)
	}
	return true
}

func (v *verifier) note(d Difference) {
	if len(v.Differences) < mostDifferences {
		v.Differences = append(v.Differences, d)
	} else {
		v.Omitted++
	}
}

func (v *verifier) differ(e events.Event, logged, replayed json.RawMessage, format string, args ...any) {
	v.note(Difference{
		Event: e.ID, Type: e.Data.Type(), Time: e.Time, Seconds: v.seconds(e.Time),
		Problem: fmt.Sprintf(format, args...), Logged: logged, Replayed: replayed,
	})
}

func (v *verifier) fact(e events.Event) {
	v.Facts++
	pairs, err := v.context.read(e)
	if err != nil && !v.astray {
		v.astray = true
		v.differ(e, nil, nil, "fact %d cannot be replayed: %v", e.Seq, err)
	}
	v.judge(pairs)
	switch data := e.Data.(type) {
	case events.Configured:
		if v.context.fold.Configured().ID == e.ID {
			v.tolerant = v.foreign(data.Build)
		}
	case events.Report:
		if e.Permitted() {
			v.robot(e.Source.Name).reported(e, data)
		}
	case events.Alarm:
		if data.Kind == events.AlarmSilent && !data.Cleared {
			v.robot(data.Robot).silent = true
		}
	}
}

func (v *verifier) judge(pairs []pair) {
	for _, p := range pairs {
		switch {
		case p.agrees(v.tolerant):
			v.Derived++
		case p.inherited || v.astray || v.factsLost:
			if p.logged != nil {
				v.Unchecked++
			}
		case p.logged == nil:
			v.differ(*p.replayed, nil, encode(p.replayed.Data), "the log lacks a fact that follows from event %s", p.replayed.Cause)
		case p.replayed == nil:
			v.differ(*p.logged, encode(p.logged.Data), nil, "fact %d does not follow from the facts before it", p.logged.Seq)
		default:
			v.differ(*p.logged, unstored(*p.logged), unstored(*p.replayed), "fact %d differs", p.logged.Seq)
		}
	}
}
