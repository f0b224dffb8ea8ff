package sim_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
)

// told is the fleet's status as the dashboard and reports tell it from the log. It must be the service's.
type told struct {
	ledger *status.Ledger
	dater  status.Dater
	clocks int
	lives  map[string]life // by robot

	difference string // It is the first that was found.
}

// life is the latest of a robot's agents, and the clock events at which it was first and last heard.
type life struct {
	boot        int64
	first, last int
}

// contested reports whether the service may still be going by the agent before, which the log does not say.
func (l life) contested() bool { return l.first > 0 && l.last-l.first < 10 }

func (t *told) read(e events.Event) {
	if t.ledger == nil {
		t.ledger, t.lives = status.NewLedger(), map[string]life{}
	}
	switch data := e.Data.(type) {
	case events.Clock:
		t.clocks++
	case events.Report:
		l, known := t.lives[e.Source.Name]
		if known && l.boot != data.Boot {
			l.first = t.clocks
		}
		t.lives[e.Source.Name] = life{data.Boot, l.first, t.clocks}
	}
	t.ledger.Apply(status.Fact{Date: t.dater.Date(e), ID: e.ID, Source: e.Source.Name, Data: e.Data})
}

// compare notes the lines that only one of the two accounts has.
func (t *told) compare(service events.Status, at float64) {
	if t.difference != "" {
		return
	}
	service.Robots = slices.DeleteFunc(slices.Clone(service.Robots), func(r events.RobotStatus) bool { return t.lives[r.Name].contested() })
	var robots []string
	for _, r := range service.Robots {
		robots = append(robots, r.Name)
	}
	log := t.ledger.Status(robots)
	for i, r := range service.Robots {
		if r.Transition == nil { // No fact says that a robot's plan is withdrawn, only an alarm.
			log.Robots[i].Transition = nil
		}
	}
	ours, theirs := linesOf(log), linesOf(service)
	for _, line := range slices.Concat(ours, theirs) {
		if !slices.Contains(theirs, line) {
			t.difference += fmt.Sprintf("\n  at %.2f s the log tells %s", at, line)
		} else if !slices.Contains(ours, line) {
			t.difference += fmt.Sprintf("\n  at %.2f s the service has %s", at, line)
		}
	}
}

// linesOf lists a status, less what the log does not say: forecasts, and the order of lifts' queues.
func linesOf(s events.Status) (lines []string) {
	add := func(part any) {
		text, _ := json.Marshal(part) // All of it has been through JSON.
		lines = append(lines, string(text))
	}
	lines = append(lines, fmt.Sprint("stopped ", s.Stopped, ", signals ", s.Signals, ", fires ", s.Fires))
	for _, r := range s.Robots {
		add(r)
	}
	for _, o := range s.Orders {
		o.ETA = time.Time{}
		add(o)
	}
	for _, alarm := range s.Alarms {
		add(alarm)
	}
	for _, b := range s.Broken {
		b.Seconds = 0
		add(b)
	}
	for _, door := range s.Doors {
		add(door)
	}
	for _, lift := range s.Lifts {
		lift.Queue = slices.Sorted(slices.Values(lift.Queue))
		add(lift)
	}
	return lines
}

func TestAStatusThatTheLogDoesNotTellIsFound(t *testing.T) {
	var log told
	log.read(events.Event{Data: events.Stop{}})
	if log.compare(events.Status{Stopped: true}, 1); log.difference != "" {
		t.Errorf("the two agree, but%s", log.difference)
	}
	if log.compare(events.Status{Stopped: true, Alarms: []events.Alarm{{Kind: events.AlarmFire}}}, 2); log.difference == "" {
		t.Error("an alarm that only the service has is not found")
	}
}
