package dashboard

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/fleet/fleetfile"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/site"
)

func serve(t testing.TB, handler http.Handler) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

func TestOperatingByMouseAndKeyboard(t *testing.T) {
	t.Parallel()
	live := runLive(t, yard, events.Period/2)
	page := browser.Open(t, serve(t, live.Handler(Access{})).URL)
	page.Shows("#summary", "Live")
	page.Until(browser.Painted("action", 1, 1) + "[3]")

	page.ClickFloor(5.5, 1) // no robot has been clicked, so this must send none
	page.ClickFloor(1, 1)
	page.Shows("#hint", "send b")
	page.ClickFloor(1.9, 1)
	page.Shows("#orders", "1b → neardone")
	if r := live.frame("").Robots[1]; r.Pose.Point().Dist(site.Point{X: 1.8, Y: 1}) > 0.3 {
		t.Errorf("b is at %v", r.Pose)
	}

	page.Click("#stop")
	page.Shows("#banner", "The fleet is stopped")
	page.Shows("#why", "Stopped: by the operator")
	page.Look("stopped")

	page.Do(chromedp.KeyEvent("k"))
	page.Shows("#why h2", "a")
	page.Do(chromedp.Focus(chromedp.CSS("#why select")), chromedp.KeyEvent(kb.ArrowDown+kb.Tab+kb.Enter))
	page.Shows("#orders", "a → "+markup)
	page.Until(`document.images.length === 1`) // the logo
	page.Click(`#orders [data-action=cancel]`)
	page.Shows("#orders", "cancelled")

	page.Click("#resume")
	page.Until(`!document.getElementById("banner").textContent`)
	page.Click(`#signals button`)
	page.Shows("#signals", "alarmonClear")
}

func TestLosingAndRegainingTheServer(t *testing.T) {
	t.Parallel()
	handler := runLive(t, yard, events.Period).Handler(Access{Token: "0123456789abcdef"})
	var gone, hung atomic.Bool
	page := browser.Open(t, serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if hung.Load() {
			<-r.Context().Done()
		} else if gone.Load() {
			panic(http.ErrAbortHandler)
		}
		handler.ServeHTTP(w, r)
	})).URL+"/#token=0123456789abcdef", "net::ERR_")
	page.Shows("#summary", "● Live")

	gone.Store(true)
	page.Shows("#banner", "Connection lost")
	page.Shows("#summary", "Not live")
	page.Until(`getComputedStyle(document.querySelector("main")).filter === "grayscale(1)"`)
	page.Click("#stop")
	page.Hints("may not have arrived")
	page.Look("lost")

	gone.Store(false)
	page.Shows("#summary", "● Live")
	page.Until(`!document.getElementById("banner").textContent && !document.body.classList.contains("stale")`)
	hung.Store(true) // A server that takes requests and never answers them is lost too.
	page.Shows("#banner", "Connection lost")
}

func TestScrubbingToABrokenRule(t *testing.T) {
	t.Parallel()
	url := serve(t, load(t, record(t, ambush, nil)).Handler(Access{})).URL
	page := browser.Open(t, url+"/#robot=b&t=1.5")
	page.Shows("#clock", "0:01.50")
	page.Shows("#why h2", "b")
	page.Until(`!document.getElementById("stop") && document.querySelectorAll("#marks .breach").length === 1`)

	page.Click(`[data-action=next][value=breach]`)
	page.Shows("#alarms", "a: guarantee broken by guest")
	page.Shows("#rules", "broken")
	page.Shows("#why .edges", "roomunsafe")
	page.Until(browser.Painted("action", 4.8, 0.3) + "[3] && !" + browser.Painted("action", 2.8, 2.9) + "[3]") // only the room is hatched
	page.Until(`location.hash.startsWith("#robot=a&t=8")`)
	page.Look("breach")
	page.Do(chromedp.KeyEvent(","))
	page.Shows("#rules", "kept")

	// Drag the scrubber from the start to just after the breach.
	share := 8.4 / browser.Evaluate[float64](page, `Number(document.getElementById("scrub").max)`)
	x0, y := page.Within("#scrub", "[8, box.height / 2]")
	x1, _ := page.Within("#scrub", fmt.Sprintf("[8 + (box.width - 16) * %g, 0]", share))
	page.Do(chromedp.MouseClickXY(x0, y))
	page.Shows("#clock", "0:00.00")
	page.Do(chromedp.MouseEvent(chromedp.MousePressed, x0, y, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, x1, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, x1, y, chromedp.ButtonLeft))
	page.Shows("#rules", "broken")

	page.Do(chromedp.KeyEvent("a"))
	page.Shows("#alarms", "silent")
	page.Do(chromedp.SendKeys(chromedp.CSS("#speed"), kb.End+"0"))
	page.Click(`[data-action=play]`)
	page.Until(`(({value, max}) => max - value < 0.05)(document.getElementById("scrub"))`)
	page.Shows("#controls", "Play")
}

// still is a log of one moment, with a robot at its start.
func still(t testing.TB, file string, change func(*site.Layout)) http.Handler {
	config := must(fleetfile.Parse("fleet.yaml", []byte(file))).Config
	change(&config.Site)
	robot := config.Robots[0]
	return load(t, []events.Event{
		events.New(events.Service, time.Unix(0, 0), events.Configured{Fleet: must(json.Marshal(config))}),
		events.New(events.Source{Role: events.RoleRobot, Name: robot.Name}, time.Unix(0, 0), events.Report{Pose: robot.Start, Doing: events.Idle}),
	}).Handler(Access{})
}

func TestFloors(t *testing.T) {
	t.Parallel()
	// A map turned a quarter turn about (4, 0), whose first cell alone is solid.
	page := browser.Open(t, serve(t, still(t, "version: 1\nsite: {size: [4, 4]}\nrobots: {a: {start: [1, 1]}}", func(l *site.Layout) {
		l.Size, l.Grid = nil, &site.Grid{Width: 3, Height: 4, Resolution: 1, Origin: site.Pose{X: 4, Yaw: math.Pi / 2}, Cells: make([]site.Cell, 12)}
		l.Grid.Cells[0] = site.Occupied
	})).URL)
	page.Until(browser.Painted("ground", 3.5, 2.5) + "[0] === 255 && " + browser.Painted("ground", 0.5, 0.5) + "[0] === 255 && " + browser.Painted("ground", 3.5, 0.5) + "[0] < 128")
	page.Click("#theme")
	page.Until(browser.Painted("ground", 3.5, 2.5) + "[0] < 64")
	page.Look("dark")

	// A road lies along the screen, and the view follows the robot.
	road := still(t, "version: 1\nsite: {size: [10.5, 2000]}\nrobots: {a: {start: [5, 1500]}}", func(*site.Layout) {})
	page.Do(chromedp.Navigate(serve(t, road).URL))
	page.Until(`String(floor.camera.centre) === "5,1500" && floor.camera.toScreen([5, 1505])[0] > floor.camera.width / 2 + 20`)
}
