package dashboard

import (
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/sim"
)

func TestADeliveryByLift(t *testing.T) {
	t.Parallel()
	var inShaft, leaving float64 // These are the seconds at which the porter truly last was so.
	log := record(t, string(must(os.ReadFile("../examples/lift.yaml"))), func(s *sim.Sim) {
		w := s.World()
		porter, lift := w.Robots[0], w.Lifts[0]
		switch at := porter.Pose.Point(); {
		case lift.Cabin.Contains(at) && lift.State().Moving:
			inShaft = w.Time()
		case porter.Level == "first" && lift.Cabin.Distance(at) < 0.1:
			leaving = w.Time()
		}
	})
	page := browser.Open(t, serve(t, load(t, log).Handler(Access{})).URL)
	goTo := func(seconds float64) {
		page.Until(fmt.Sprintf(`location.hash = "robot=porter&t=%.2f"`, seconds))
	}
	const shown = "#levels [aria-pressed=true]"
	page.Shows(shown, "ground1")
	page.Until(browser.Painted("action", 3.1, 1.3) + "[3] === 255") // The pharmacy's door is shut.
	page.Until(browser.Painted("action", 5.5, 3.8) + "[3] === 0")   // The runner is on another level.
	page.Do(chromedp.KeyEvent("l"))
	page.Shows(shown, "first1")
	page.Until(browser.Painted("action", 5.5, 3.8) + "[3] === 255")
	page.Click("#levels [value=ground]")

	goTo(inShaft - 1)
	page.Shows("#why", "in lift main")
	page.Shows(shown, "ground2")
	goTo(leaving)
	page.Shows(shown, "first1")
	page.Until(browser.Painted("action", 7.3, 2.45) + "[3] === 255")
	page.Illustrate("replay", page.Look("replay").Desk)
}
