package service_test

import (
	"os"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/hedgefleet/hedge/context/service"
	"github.com/hedgefleet/hedge/events"
)

func TestTheManualsMessagesWork(t *testing.T) {
	r := newRig(t)
	manual, err := os.ReadFile("../../docs/events.md")
	r.must(err)
	examples := regexp.MustCompile("```json\\s+(.*)\\s+```").FindAllSubmatch(manual, -1)
	order, sighting := examples[0][1], examples[1][1]

	s := r.start(service.Options{Floor: r.floor})
	for range 2 {
		_, err := r.conn.NATS().Request("hedge.fact.operator.test.order", order, time.Minute)
		r.must(err)
	}
	r.must(r.conn.NATS().Publish("hedge.seen.1.0.test", sighting))
	for range 2 * events.AbsentAfter / service.ClockPeriod {
		r.must(r.beat(s))
	}
	if orders := s.Status().Orders; len(orders) != 1 || orders[0].Stage != events.Queued {
		t.Errorf("orders: %+v", orders)
	}
	var regions [][]string
	for _, e := range r.facts() {
		if sighted, ok := e.Data.(events.Sighted); ok {
			regions = append(regions, sighted.In)
		}
	}
	if !slices.EqualFunc(regions, [][]string{{"far"}, nil}, slices.Equal) {
		t.Errorf("the visitor was in %v; want far, and then gone", regions)
	}
}
