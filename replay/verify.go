package replay

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/hedgefleet/hedge/agent"
	"github.com/hedgefleet/hedge/context/fold"
	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/floor"
)

const mostDifferences = 20

// Verdict is the outcome of a verification.
type Verdict struct {
	Facts       int          `json:"facts"`
	Derived     int          `json:"derived"` // facts derived again and compared
	Ticks       int          `json:"ticks"`   // decided again and compared
	Differences []Difference `json:"differences"`
}

// OK reports whether the replay agrees with the log.
func (v Verdict) OK() bool { return len(v.Differences) == 0 }

// Difference is a place where the log is not what its own inputs lead to.
type Difference struct {
	Event    uuid.UUID       `json:"event"`
	Type     events.Type     `json:"type"`
	Time     time.Time       `json:"time"`
	Problem  string          `json:"problem"`
	Logged   json.RawMessage `json:"logged,omitempty"`
	Replayed json.RawMessage `json:"replayed,omitempty"`
}

type verifier struct {
	Verdict
	fold   fold.Fold
	seq    uint64
	clocks int
	owed   map[uuid.UUID]owed // derived here, and not yet met in the log
	floors map[uuid.UUID]*floor.Floor
	robots map[string]*robot
}

type owed struct {
	events.Event
	clocks int // read before it was derived
}

// robot is how far one robot's ticks have been replayed.
type robot struct {
	agent        *agent.Agent
	config       uuid.UUID
	boot, next   int64
	tickedAt     time.Time
	report       events.Event // the last
	interruption bool         // the log says that it has gone silent since
}

// Verify derives every derived fact and decides every tick of a log again. It stops after
// the first few differences. The error is for a log that cannot be read.
func Verify(log iter.Seq2[events.Event, error]) (Verdict, error) {
	v := verifier{owed: map[uuid.UUID]owed{}, floors: map[uuid.UUID]*floor.Floor{}, robots: map[string]*robot{}}
	v.Differences = []Difference{}
	for e, err := range log {
		if errors.Is(err, events.ErrCutOff) {
			v.Differences = append(v.Differences, Difference{Problem: err.Error()})
			return v.Verdict, nil
		} else if err != nil {
			return v.Verdict, err
		}
		if ticks, ok := e.Data.(events.Ticks); ok {
			v.ticks(e, ticks)
		} else {
			v.fact(e)
		}
		if len(v.Differences) >= mostDifferences {
			return v.Verdict, nil
		}
	}
	v.finish()
	return v.Verdict, nil
}

func (v *verifier) differ(e events.Event, format string, args ...any) *Difference {
	v.Differences = append(v.Differences, Difference{Event: e.ID, Type: e.Data.Type(), Time: e.Time, Problem: fmt.Sprintf(format, args...)})
	return &v.Differences[len(v.Differences)-1]
}

// compare notes a difference unless two values are the same as JSON.
func compare[T any](v *verifier, e events.Event, what string, logged, replayed T) bool {
	a, errA := json.Marshal(logged)
	b, errB := json.Marshal(replayed)
	if errA == nil && errB == nil && bytes.Equal(a, b) {
		return true
	}
	d := v.differ(e, "%s differs", what)
	d.Logged, d.Replayed = a, b
	return false
}

func (v *verifier) fact(e events.Event) {
	if v.Facts++; e.Seq != v.seq+1 {
		v.differ(e, "fact %d follows fact %d: the log has a hole", e.Seq, v.seq)
	}
	v.seq = e.Seq
	if e.Derived() {
		if again, ok := v.owed[e.ID]; ok {
			v.Derived++
			compare(v, e, fmt.Sprintf("fact %d", e.Seq), e.Data, again.Data)
			delete(v.owed, e.ID)
		} else {
			v.differ(e, "fact %d does not follow from the facts before it", e.Seq)
		}
	}
	for _, derived := range v.fold.Apply(e) {
		v.owed[derived.ID] = owed{derived, v.clocks}
	}
	switch data := e.Data.(type) {
	case events.Configured:
		v.floors[v.fold.Configured().ID] = v.fold.Floor()
	case events.Clock:
		v.clocks++
	case events.Report:
		r := v.robot(e.Source.Name)
		r.report, r.interruption = e, false
	case events.Alarm:
		if data.Kind == events.AlarmSilent && !data.Cleared {
			v.robot(data.Robot).interruption = true
		}
	}
}

func (v *verifier) robot(name string) *robot {
	if v.robots[name] == nil {
		v.robots[name] = &robot{}
	}
	return v.robots[name]
}

func (v *verifier) ticks(e events.Event, batch events.Ticks) {
	name := e.Source.Name
	r := v.robot(name)
	if batch.Boot != r.boot {
		r.boot, r.next, r.agent = batch.Boot, 0, nil
	}
	if batch.First != r.next+batch.Lost {
		v.differ(e, "%s's ticks %d to %d are missing, and no restart or lost link accounts for them", name, r.next, batch.First-1)
	}
	carriesOn := r.agent != nil && batch.First == r.next && batch.Config == r.config
	r.next, r.config, r.tickedAt = batch.First+int64(len(batch.Ticks)), batch.Config, e.Time
	if carriesOn {
		memory, _ := r.agent.Checkpoint()
		compare(v, e, fmt.Sprintf("%s's memory at tick %d", name, batch.First), batch.Memory, memory)
	} else if err := v.startAgent(r, name, batch); err != nil {
		v.differ(e, "%s's ticks cannot be replayed: %v", name, err)
		return
	}
	if err := r.agent.Restore(batch.Memory); err != nil {
		v.differ(e, "%s's ticks cannot be replayed: %v", name, err)
		return
	}
	for i, tick := range batch.Ticks {
		v.Ticks++
		e.Time = time.UnixMilli(tick.Saw.Time).UTC()
		if !compare(v, e, fmt.Sprintf("%s's decision at tick %d", name, batch.First+int64(i)), tick.Decided, r.agent.Tick(tick.Saw)) {
			r.agent = nil // go on from the next checkpoint
			return
		}
	}
}

func (v *verifier) startAgent(r *robot, name string, batch events.Ticks) (err error) {
	if r.agent = nil; v.floors[batch.Config] == nil {
		return errors.New("the log lacks their configuration")
	}
	r.agent, err = agent.New(v.floors[batch.Config], name, batch.Boot)
	return err
}

// finish looks for what should have come before the end. A log may be taken at any moment,
// so the last moment's consequences may be absent.
func (v *verifier) finish() {
	const grace = 2500 * time.Millisecond
	for _, missing := range slices.SortedFunc(maps.Values(v.owed), func(a, b owed) int {
		return cmp.Or(a.Time.Compare(b.Time), bytes.Compare(a.ID[:], b.ID[:]))
	}) {
		if v.clocks-missing.clocks > 2 && len(v.Differences) < mostDifferences {
			v.differ(missing.Event, "the log lacks this fact, which follows from event %s", missing.Cause).Replayed, _ = json.Marshal(missing.Data)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(v.robots)) {
		r := v.robots[name]
		report, reported := r.report.Data.(events.Report)
		began := time.UnixMilli(report.Boot)
		if reported && !r.interruption && r.report.Time.Sub(r.tickedAt) > grace && r.report.Time.Sub(began) > grace {
			v.differ(r.report, "%s's last ticks are missing, and no restart or lost link accounts for them", name)
		}
	}
	if v.Facts == 0 {
		v.Differences = append(v.Differences, Difference{Problem: "the log has no facts"})
	}
}

// String words a difference for people, on up to three lines.
func (d Difference) String() string {
	text := d.Problem
	if d.Event != uuid.Nil {
		text = fmt.Sprintf("%s event %s at %s: %s", d.Type, d.Event, d.Time.Format(time.RFC3339Nano), text)
	}
	return text + prefix("\n  logged    ", string(d.Logged)) + prefix("\n  replayed  ", string(d.Replayed))
}
