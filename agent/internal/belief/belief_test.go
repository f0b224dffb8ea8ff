package belief

import (
	"math"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func TestABeliefChangesItsMind(t *testing.T) {
	p := Prior
	for _, phase := range []struct {
		ratio, seconds float64
		credible       bool
	}{{Against, 600, false}, {For, 1, true}, {For, 600, true}, {Against, 1.5, false}} {
		for range int(phase.seconds / 0.05) {
			p = Update(p, phase.ratio, 0.05)
		}
		if p > 0.25 != phase.credible || p <= 0 || p >= 1 {
			t.Fatalf("after %+v the belief is %v", phase, p)
		}
	}
}

func TestBranchingComesSoonerWhenABeliefIsNearlySettled(t *testing.T) {
	if open, settled := StepsToKnow(0.5, 0.2, 15), StepsToKnow(0.95, 0.2, 15); settled != 1 || open <= settled || open >= 15 {
		t.Errorf("got %d steps at 0.5 and %d at 0.95", open, settled)
	}
}

func TestCrossing(t *testing.T) {
	room := site.Shape{Rect: &site.Rect{Min: site.Point{X: 4}, Max: site.Point{X: 6, Y: 2}}}
	for _, c := range []struct {
		name           string
		enters         bool
		at, velocity   site.Point
		ratio, seconds float64
	}{
		{"heads for it", true, site.Point{Y: 1}, site.Point{X: 0.5}, For, 8},
		{"heads for it at a slant", true, site.Point{X: 3, Y: 3}, site.Point{X: 1, Y: -0.5}, For, 2},
		{"walks away", true, site.Point{Y: 1}, site.Point{X: -0.5}, Against, 8},
		{"stands", true, site.Point{X: 3.9, Y: 1}, site.Point{}, Against, math.Inf(1)},
		{"walks out", false, site.Point{X: 5.5, Y: 1}, site.Point{X: -1}, For, 1.5},
	} {
		if ratio, seconds := Crossing(room, c.enters, c.at, c.velocity); ratio != c.ratio || seconds != c.seconds && math.Abs(seconds-c.seconds) > 0.03 {
			t.Errorf("%s: got a ratio of %v in %v s", c.name, ratio, seconds)
		}
	}
}
