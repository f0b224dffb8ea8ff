package sim

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/fleet/domain"
)

// instant absorbs rounding when times are compared.
const instant = 1e-9

// script plays the operator, and says which faults are in force.
type script struct {
	requests     []request                  // still to be made, in order
	answers      map[string][]fleet.Outcome // by a robot's action: for its attempts to come
	confirmAfter float64
	faults       []fleet.Fault
	end          float64 // of the last path, request or fault
	latency      float64
	blank        bool // it has no orders and no visitors, so the robots follow their rules for the whole duration
}

type request struct {
	at   float64
	data events.Payload
}

func newScript(scenario fleet.Simulation) script {
	s := script{faults: scenario.Faults, latency: scenario.Latency}
	for _, change := range scenario.Signals {
		s.requests = append(s.requests, request{change.At, events.Switch{Signal: change.Signal, On: change.On}})
	}
	for _, o := range scenario.Orders {
		s.requests = append(s.requests, request{o.At, o.Request()})
	}
	s.confirmAfter = cmp.Or(scenario.Confirm, 5)
	s.answers = map[string][]fleet.Outcome{}
	for _, o := range scenario.Outcomes {
		o.Action, _ = domain.Literal(o.Action)
		if o.At > 0 {
			s.requests = append(s.requests, request{o.At, events.Outcome{Action: o.Action, With: o.With}})
		} else {
			s.answers[o.Action] = append(s.answers[o.Action], o)
		}
	}
	slices.SortStableFunc(s.requests, func(a, b request) int { return cmp.Compare(a.at, b.at) })
	for _, r := range s.requests {
		s.end = max(s.end, r.at)
	}
	for _, path := range scenario.Paths {
		s.end = max(s.end, path.Points[len(path.Points)-1].T)
	}
	for _, fault := range scenario.Faults {
		s.end = max(s.end, fault.At+fault.For)
	}
	s.blank = len(scenario.Orders)+len(scenario.Paths) == 0
	return s
}

// schedule adds a request, after those that are due no later.
func (s *script) schedule(at float64, data events.Payload) {
	i := sort.Search(len(s.requests), func(i int) bool { return s.requests[i].at > at })
	s.requests = slices.Insert(s.requests, i, request{at, data})
}

func (s *script) over(t float64) bool { return len(s.requests) == 0 && t >= s.end-instant }

// delay is the ticks from a robot or the tracker speaking until it is heard.
func (s *script) delay() int { return int(math.Round(s.latency / events.Period.Seconds())) }

// outages is what is wrong at one time, by the name of the robot or part.
type outages struct{ killed, cut, estopped map[string]bool }

func (s *script) down(t float64) outages {
	o := outages{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, fault := range s.faults {
		if fault.Lasts(t) {
			o.killed[fault.Kill], o.cut[fault.Cut], o.estopped[fault.Estop] = true, true, true
		}
	}
	return o
}

// act makes the requests that are due and reports the visitors. While the broker is down
// requests wait, as a person would try again, and sightings are lost.
func (s *Sim) act(ctx context.Context) error {
	for _, confirm := range s.referee.takeConfirms() {
		s.script.schedule(s.world.Time()+s.script.confirmAfter, confirm)
	}
	for _, action := range s.referee.takeActions() {
		s.script.answer(action, s.world.Time())
	}
	news := s.track()
	if s.operator == nil {
		return nil
	}
	var facts []events.Event
	for ; len(s.script.requests) > 0 && s.script.requests[0].at <= s.world.Time()+instant; s.script.requests = s.script.requests[1:] {
		facts = append(facts, events.New(s.operator.Source(), s.now(), s.script.requests[0].data))
	}
	s.referee.expect(facts)
	if err := s.append(ctx, s.operator, facts); err != nil {
		return err
	}
	return s.tell(news)
}
