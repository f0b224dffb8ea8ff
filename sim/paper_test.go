package sim_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/replay"
	"github.com/hedgefleet/hedge/sim"
)

const paper = "../examples/paper.yaml"

func TestContingencyKeepsTheRuleThatTheBaselineBreaks(t *testing.T) {
	f := load(t, paper)
	contingency := run(t, f, sim.Options{})
	contingency.mustHold(t)

	f.Tuning.Controller = fleet.MPC
	baseline := run(t, f, sim.Options{})
	if baseline.OK() || len(baseline.Broken) != 1 || !strings.Contains(baseline.Broken[0].Rule, "at(ru, q1)") {
		t.Fatalf("the baseline broke %+v, want the rule about q1", baseline.Broken)
	}
	if got, want := contingency.Orders[0].Ended, baseline.Orders[0].Ended; got >= want {
		t.Errorf("anticipating that ru leaves served the order at %v s, and the baseline at %v s", got, want)
	}
}

func TestASeedGivesOneTrace(t *testing.T) {
	f := load(t, paper)
	f.Simulation.Noise, f.Simulation.Latency = 0.02, 0.1
	first := run(t, f, sim.Options{Seed: 1})
	first.mustHold(t)
	if !bytes.Equal(first.trace, run(t, f, sim.Options{Seed: 1, Record: true}).trace) {
		t.Error("the same seed gave another trace")
	}
	if bytes.Equal(first.trace, run(t, f, sim.Options{Seed: 2}).trace) {
		t.Error("another seed gave the same trace")
	}
}

func TestVerifyNamesAnAlteredEvent(t *testing.T) {
	o := run(t, load(t, paper), sim.Options{Record: true})
	o.mustVerify(t)
	for name, alter := range map[string]func(events.Payload) events.Payload{
		"transition": func(data events.Payload) events.Payload {
			if transition, ok := data.(events.Transition); ok && len(transition.Plan.Avoid) > 0 {
				transition.Plan.Avoid = nil
				return transition
			}
			return nil
		},
		"decision": func(data events.Payload) events.Payload {
			if ticks, ok := data.(events.Ticks); ok && ticks.First == 100 {
				ticks.Ticks[7].Decided.Command.Turn += 0.0001
				return ticks
			}
			return nil
		},
	} {
		var altered events.Event
		v, err := replay.Verify(func(yield func(events.Event, error) bool) {
			for e, err := range events.Read("log", bytes.NewReader(o.log)) {
				if data := alter(e.Data); data != nil && altered.Data == nil {
					e.Data, altered = data, e
				}
				if !yield(e, err) {
					return
				}
			}
		})
		if err != nil || !slices.EqualFunc(v.Differences, []events.Event{altered}, func(d replay.Difference, e events.Event) bool { return d.Event == e.ID }) {
			t.Errorf("%s: got %s, %v; want event %s alone", name, v.Differences, err, altered.ID)
		}
	}
}

// BenchmarkPaperTick times a whole agent tick, from sensing to the messages to send, over the paper's scenario.
func BenchmarkPaperTick(b *testing.B) {
	for _, controller := range []string{fleet.Contingency, fleet.MPC} {
		b.Run(controller, func(b *testing.B) {
			f := load(b, paper)
			f.Tuning.Controller = controller
			var o outcome
			for b.Loop() {
				o = run(b, f, sim.Options{Record: true})
			}
			b.ReportMetric(o.Ticks.Mean, "ms/tick")
			b.ReportMetric(o.Solves.Mean, "ms/solving-tick")
			b.ReportMetric(o.Ticks.P99, "p99-ms")
		})
	}
}
