package fold_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/site"
)

func TestARobotThatParksKeepsOnePlanInAndOutOfItsPlace(t *testing.T) {
	r := newRig(t, hall+`    guarantee: ["F G at(self, desk)"]`)
	outside := r.Brief("a").Transition.Plan
	r.move("a", "desk")
	if inside := r.Brief("a").Transition.Plan; !inside.Park || len(inside.Avoid) > 0 || !inside.Equal(outside) {
		t.Errorf("outside it plans %+v, and inside %+v", outside, inside)
	}
}

func TestAnIdleRobotIsKeptFromWhereItWouldLoseAnOrder(t *testing.T) {
	r := newRig(t, hall+`    guarantee: ["G (at(self, shelf) -> G !at(self, dock))"]`)
	if got := fmt.Sprint(r.Brief("a").Transition.Plan.Detour); got != "[shelf]" {
		t.Errorf("its detours are %s", got)
	}
}

func TestARobotThatIsShutOutOfOnePlaceTriesTheOther(t *testing.T) {
	pads := "regions:\n  near: {circle: [2.5, 0.5, 0.2]}\n  far: {circle: [5, 1.5, 0.2]}\n"
	r := newRig(t, strings.Replace(hall, "regions:\n", pads, 1)+`    guarantee: ["F (at(self, near) | at(self, far))"]`)
	first := r.Brief("a").Transition.Plan
	r.as("a", events.Claim{Boot: 1, Number: 1, Pose: r.reports["a"].Pose, Plan: first, Obstacles: []site.Point{{X: 2.5, Y: 0.5}}})
	r.pass(2)
	if got := fmt.Sprint(first.Goal.In, r.Brief("a").Transition.Plan.Goal.In); got != "[near] [far]" {
		t.Errorf("its goals are %s", got)
	}
}
