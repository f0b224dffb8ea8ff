package report

import (
	"strings"
	"testing"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/site"
)

func TestUsersTextStaysTextOnThePage(t *testing.T) {
	const text = `"><img src=x onerror=alert(1)>`
	floor, err := site.New(site.Layout{Size: &site.Point{X: 3, Y: 2}})
	if err != nil {
		t.Fatal(err)
	}
	slow := tally.Order{OrderStatus: events.OrderStatus{Asked: events.Order{Visit: []string{text}}}}
	var page strings.Builder
	err = HTML(&page, text, tally.Report{
		Levels: []tally.Level{{Site: floor}}, Damage: []string{text}, Broken: []tally.Broken{{Robot: text, Rule: text}}, Closest: []tally.Approach{{Robot: text, Other: text}},
		Orders: tally.Orders{Slowest: []tally.Order{slow}, Throughput: tally.Throughput{Seconds: 10, Done: []int{0}}},
		Robots: []tally.RobotAccount{{Name: text, Seconds: map[tally.Cause]float64{tally.Idle: 1}}},
		Waits:  []tally.Wait{{In: []string{text}, Seconds: 1}},
	})
	if got := page.String(); err != nil || strings.Contains(got, "<img") || strings.Contains(got, "NaN") || strings.Count(got, "&lt;img") < 12 {
		t.Errorf("%v\n%s", err, got)
	}
}

func TestEveryCauseHasAColour(t *testing.T) {
	for _, cause := range tally.Causes {
		if !strings.Contains(pageText, "."+string(cause)+" {") && !strings.Contains(pageText, "."+string(cause)+", ") {
			t.Errorf("page.html has no colour for %s", cause)
		}
	}
}

func TestDurations(t *testing.T) {
	for seconds, want := range map[float64]string{0: "0.0 s", 99.9: "99.9 s", 119.6: "2 min 00 s", 3599.7: "1 h 00 min", 7180: "2 h 00 min"} {
		if got := duration(seconds); got != want {
			t.Errorf("%g is %q, not %q", seconds, got, want)
		}
	}
}
