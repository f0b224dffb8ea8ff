package dashboard

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/examples"
	"github.com/hedgefleet/hedge/internal/browser"
)

// hospital is the example's floor with four porters, one of which waits at the pharmacy to be loaded.
func hospital() string {
	floor, _, _ := strings.Cut(string(must(os.ReadFile("../examples/hospital.yaml"))), "robots:")
	return floor + `signals: {night: {}}
robots:
  ada: {model: porter, start: [1.5, 2, 1.57], charge: 64}
  bo: {model: porter, start: [12.4, 0.8, 1.57], charge: 81}
  cy: {model: porter, start: [13.8, 0.8, 1.57]}
  di: {model: porter, start: [8.5, 2.3, 0], charge: 22}
simulation:
  confirm: 3600
  orders:
    - {robot: ada, reference: RX-2041, deadline: 1, stops: [{visit: pharmacy, do: load, confirm: true}, {visit: ward_a, do: unload, confirm: true}]}
    - {robot: bo, deadline: 900, stops: [{visit: kitchen, do: load, confirm: true}, {visit: pharmacy, do: unload}]}
    - {robot: cy, visit: bay_3}
`
}

func TestEveryScreenOfARunningFleet(t *testing.T) {
	t.Parallel()
	const token = "0123456789abcdef"
	server := serve(t, runLive(t, hospital(), events.Period).Handler(Access{Token: token}))
	page := browser.Open(t, server.URL, "401")
	page.Shows("#login", "needs its token")
	login := page.Look("login")
	page.Type("#login input", "wrong"+kb.Enter)
	page.Shows("#login", "does not open this page")
	page.Type("#login input", token+kb.Enter)
	page.Shows("#orders", "Confirm: loaded")
	page.Shows("#alarms", "late")
	floor := page.Look("dashboard")

	dialog := func(id, opener, text string) browser.Screen {
		t.Helper()
		page.Click(opener)
		page.Shows("#"+id+"[open]", text)
		defer page.Do(chromedp.KeyEvent(kb.Escape))
		return page.Look(id)
	}
	job := dialog("job", "[data-action=newJob]", "New job")
	history := dialog("history", "[data-action=history]", "3 orders")
	retire := dialog("retire", "[data-action=askRetire]", "Retire ada?")
	keys := dialog("keys", "[data-action=help]", "Stop the fleet")

	page.Click("#stations")
	page.Shows("#content", "Choose a station")
	index := page.Look("stations")
	page.Click(`#content a[href$=pharmacy]`)
	page.Shows("#here", "ada is waiting to be loaded")
	station := page.Look("station")

	// The phone on the wall has the station's link, and no token.
	link := browser.Evaluate[string](page, `(localStorage.clear(), document.getElementById("link").value)`)
	page.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	page.Shows("#here", "ada is waiting to be loaded")
	page.Until(`!document.querySelector("#link, #up:not([hidden]), dialog[open]")`)
	page.Look("wall")
	page.Tap("#here .confirm")
	page.Shows("#here", "No robot is waiting")
	page.Tap("#call")
	page.Until(`document.querySelectorAll("#orders li").length + document.querySelectorAll(".here").length === 2`)
	page.Until(`location.hash = location.hash.replace("pharmacy", "lab")`)
	page.Shows("#banner", "This link no longer works")
	page.Look("expired")

	page.Illustrate("operating", floor.Desk)
	page.Illustrate("phones", floor.Phone, job.Phone, history.Phone, retire.Phone, keys.Phone, login.Phone, index.Phone, station.Phone)
}

// It catches a passing moment, which a busy machine may miss.
func TestTheDemoAsItHedges(t *testing.T) {
	browser.OnlyForTheManual(t)
	live := runPaced(t, string(examples.Demo), func(seconds float64) {
		if seconds > 7.5 {
			time.Sleep(events.Period)
		}
		time.Sleep(events.Period)
	})
	page := browser.Open(t, serve(t, live.Handler(Access{})).URL)
	page.Until(`/^adadriving.*If person enters lab9\d%.*Gameopen floor/.test(document.getElementById("why").textContent)`)
	page.Illustrate("dashboard", page.Look("demo").Desk)
}
