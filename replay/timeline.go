package replay

import (
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/input"
)

// Filter picks events for a timeline. The zero value picks the noteworthy ones.
type Filter struct {
	Range
	Robots []string      // what is about one of these, or about the whole fleet
	Types  []events.Type // in place of the noteworthy ones
}

// Entry is one line of a timeline.
type Entry struct {
	Event       events.Event // of ticks, an entry has just one, and its time
	Seconds     float64      // since the log began
	Robot, Text string
}

// Noteworthy leaves out the types that come several times a second.
func Noteworthy(t events.Type) bool {
	switch t {
	case events.Clock{}.Type(), events.Report{}.Type(), events.Claim{}.Type(), events.Grant{}.Type(), events.Ticks{}.Type(), events.Exchange{}.Type():
		return false
	}
	return slices.Contains(knownTypes, t)
}

var knownTypes = events.Types()

// Timeline yields the events that a filter picks, and an error at each place where the log is damaged.
func Timeline(log Log, filter Filter) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		if err := filter.checkTypes(); err != nil {
			yield(Entry{}, err)
			return
		}
		var c course
		var robots roster
		for e, err := range c.follow(log) {
			if err == nil && len(filter.Robots) > 0 {
				robots.read(e)
			}
			if err == nil && !filter.mayPick(e, c.began) {
				continue
			}
			if err == nil {
				e, err = e.Decoded()
			}
			if err != nil {
				if !yield(Entry{}, err) || fatal(err) {
					return
				}
				continue
			}
			for _, entry := range entries(e) {
				entry.Seconds = c.seconds(entry.Event.Time)
				if filter.picks(entry, c.began) && !yield(entry, nil) {
					return
				}
			}
		}
		if err := robots.check(filter.Robots...); err != nil {
			yield(Entry{}, err)
		}
	}
}

func (f Filter) checkTypes() error {
	var names []string
	for _, t := range knownTypes {
		names = append(names, string(t))
	}
	for _, t := range f.Types {
		if !slices.Contains(knownTypes, t) {
			return &input.Error{Problem: fmt.Sprintf("there is no type of event %q", t), Mend: input.Suggest(string(t), names)}
		}
	}
	return nil
}

// mayPick decides what it can before an event is decoded.
func (f Filter) mayPick(e events.Event, began time.Time) bool {
	if t := e.Data.Type(); len(f.Types) == 0 && !Noteworthy(t) || len(f.Types) > 0 && !slices.Contains(f.Types, t) {
		return false
	}
	if e.Source.Role == events.RoleRobot && len(f.Robots) > 0 && !slices.Contains(f.Robots, e.Source.Name) {
		return false
	}
	return !f.startsAfter(e.Time, began) && !f.endsBefore(e.Time.Add(-longestBatch), began)
}

// longestBatch is how long before a batch's time its first tick may be.
const longestBatch = 5 * time.Second

func (f Filter) picks(entry Entry, began time.Time) bool {
	if t := entry.Event.Time; f.startsAfter(t, began) || f.endsBefore(t, began) {
		return false
	}
	switch entry.Event.Data.(type) {
	case events.Order, events.Progress, events.Cancel: // without a robot they are nobody's yet
	default:
		if entry.Robot == "" {
			return true
		}
	}
	return len(f.Robots) == 0 || slices.Contains(f.Robots, entry.Robot)
}

func entries(e events.Event) []Entry {
	batch, ok := e.Data.(events.Ticks)
	if !ok {
		robot, text := Describe(e)
		return []Entry{{Event: e, Robot: robot, Text: text}}
	}
	list := make([]Entry, len(batch.Ticks))
	for i, tick := range batch.Ticks {
		e.Time = timeOf(tick)
		e.Data = events.Ticks{Boot: batch.Boot, First: batch.First + int64(i), Config: batch.Config, Build: batch.Build, Ticks: batch.Ticks[i : i+1]}
		list[i] = Entry{Event: e, Robot: e.Source.Name, Text: describeDecision(tick.Decided)}
	}
	return list
}

func timeOf(tick events.Tick) time.Time { return time.UnixMilli(tick.Saw.Time).UTC() }
