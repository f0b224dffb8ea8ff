package dashboard

import (
	"math"
	"net/http"
	"slices"
	"sort"
	"strconv"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/status"
	"github.com/hedgefleet/hedge/internal/web"
)

// mostMarks is how many alarms, and how many broken rules, the timeline tells apart.
const mostMarks = 500

// position is where a frame lies in its log.
type position struct {
	Origin   int64                `json:"origin"` // the time from which t counts
	Begin    int64                `json:"begin"`
	End      int64                `json:"end"`
	Reading  bool                 `json:"reading,omitempty"` // End is still growing
	Flaw     string               `json:"flaw,omitempty"`
	Previous map[events.Type]mark `json:"previous"`
	Next     map[events.Type]mark `json:"next"`
}

// Handler serves the page and its API.
func (r *Recording) Handler(access Access) http.Handler {
	api := http.NewServeMux()
	api.HandleFunc("GET /api/frame", atMoment(func(w http.ResponseWriter, request *http.Request, offset int64) {
		if f, err := r.frame(offset, request.FormValue("robot")); err != nil {
			web.Refuse(w, http.StatusInternalServerError, err.Error())
		} else {
			web.Answer(w, request, f)
		}
	}))
	api.HandleFunc("GET /api/fleet", atMoment(func(w http.ResponseWriter, request *http.Request, offset int64) {
		r.mu.RLock()
		s := r.settingAt(r.moment(offset))
		r.mu.RUnlock()
		answerSetting(w, request, s)
	}))
	api.HandleFunc("GET /api/marks", func(w http.ResponseWriter, request *http.Request) { web.Answer(w, request, r.timeline()) })
	return web.Serve(api, web.Access(access))
}

// atMoment reads the parameter t, seconds into the log, as milliseconds.
func atMoment(handle func(http.ResponseWriter, *http.Request, int64)) http.HandlerFunc {
	const longest = 1e10 // seconds
	return func(w http.ResponseWriter, r *http.Request) {
		var seconds float64
		if text := r.FormValue("t"); text != "" {
			var err error
			if seconds, err = strconv.ParseFloat(text, 64); err != nil || math.IsNaN(seconds) {
				web.Refuse(w, http.StatusBadRequest, "t must be a number of seconds into the log")
				return
			}
		}
		handle(w, r, int64(math.Round(min(max(seconds, 0), longest)*1000)))
	}
}

// until returns the items that are no later than a time.
func until[T any](items []T, at int64, time func(T) int64) []T {
	return items[:sort.Search(len(items), func(i int) bool { return time(items[i]) > at })]
}

// moment is the time so many milliseconds into the log, or the nearest that there is.
func (r *Recording) moment(offset int64) int64 { return min(max(r.origin+offset, r.begin), r.end) }

func (r *Recording) settingAt(at int64) *setting {
	if past := until(r.settings, at, func(s timed[*setting]) int64 { return s.time }); len(past) > 0 {
		return past[len(past)-1].value
	}
	return nil
}

func (r *Recording) ledgerAt(at int64) *status.Ledger {
	pages := until(r.pages, at, func(p page) int64 { return p.time })
	last := pages[len(pages)-1]
	l := last.before.Clone()
	for _, f := range until(last.facts, at, func(f status.Fact) int64 { return f.Time }) {
		l.Apply(f)
	}
	return l
}

func (r *Recording) frame(offset int64, chosen string) (frame, error) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	at := r.moment(offset)
	s := r.settingAt(at)
	if s == nil {
		f := newFrame(at, events.Status{}, "")
		f.Replay = r.position(at, "")
		return f, nil
	}
	l := r.ledgerAt(at)
	f := newFrame(at, l.Status(s.robots), chosen)
	for i := range f.Robots {
		r.place(&f.Robots[i], l, at)
	}
	f.Fleet, f.Visitors, f.Replay = s.ID, r.glimpses.at(at), r.position(at, chosen)
	f.Notes = list(latest(until(r.notes, at, func(n note) int64 { return n.Time }), mostNotes))
	if !s.hasRobot(chosen) {
		return f, nil
	}
	thoughts, err := r.reels[chosen].thoughts(at)
	f.Mind = newMind(chosen, thoughts, at)
	return f, err
}

// place gives a robot the pose of its last tick or its last report, whichever is newer.
func (r *Recording) place(robot *robot, l *status.Ledger, at int64) {
	report, reportedAt := l.Report(robot.Name)
	if s, ok := r.reels[robot.Name].sample(at); ok && (report == nil || s.time >= reportedAt) {
		robot.heard(s.pose, s.speed, at-s.time)
	} else if report != nil {
		robot.heard(report.Pose, 0, at-reportedAt)
	}
}

func (r *Recording) position(at int64, chosen string) *position {
	p := &position{Origin: r.origin, Begin: r.begin, End: r.end, Reading: r.reading, Previous: map[events.Type]mark{}, Next: map[events.Type]mark{}}
	if r.flaw != nil {
		p.Flaw = r.flaw.Error()
	}
	for kind, marks := range r.marks {
		// Transitions are many, so only the chosen robot's count.
		counts := func(m mark) bool { return kind != (events.Transition{}).Type() || chosen == "" || m.Robot == chosen }
		ahead := marks[len(until(marks, at, mark.when)):]
		if i := slices.IndexFunc(ahead, counts); i >= 0 {
			p.Next[kind] = ahead[i]
		}
		for _, m := range slices.Backward(until(marks, at-1, mark.when)) {
			if counts(m) {
				p.Previous[kind] = m
				break
			}
		}
	}
	return p
}

func (m mark) when() int64 { return m.Time }

// timeline lists the alarms and the broken rules, but for those too close to tell apart.
func (r *Recording) timeline() map[events.Type][]mark {
	r.mu.RLock()
	defer r.mu.RUnlock()
	line := map[events.Type][]mark{}
	for _, kind := range []events.Type{events.Alarm{}.Type(), events.Breach{}.Type()} {
		kept := []mark{}
		for _, m := range r.marks[kind] {
			if len(kept) == 0 || m.Time-kept[len(kept)-1].Time > (r.end-r.begin)/mostMarks {
				kept = append(kept, m)
			}
		}
		line[kind] = kept
	}
	return line
}
