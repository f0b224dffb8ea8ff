package dashboard

import (
	"net/url"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hedgefleet/hedge/events"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/site"
)

const stores = `
version: 1
site: {size: [5, 3], walls: [[4, 0, 4.1, 3]]}
models:
  cart: {radius: 0.3, speed: 1, turn: 2, acceleration: 1, battery: {endurance: 360000, charging: 3600}}
regions:
  bay: {circle: [2, 1, 0.4]}
  plug: {circle: [0.6, 2.3, 0.4], charger: true}
  shut: {circle: [4.55, 1, 0.3]}
  "` + markup + `": {circle: [3.2, 2, 0.4]}
robots:
  a: {start: [1, 1], model: cart, charge: 89.4}
`

func TestOperatingAShift(t *testing.T) {
	server := serveOn(t, anyPort, runLive(t, stores, events.Period).Handler(Access{}))
	page := browser.Open(t, server.URL, "422")
	page.Shows("#fleet .battery", "89%")
	page.Until(browser.Painted("action", 1, 1.27) + "[3] && !" + browser.Painted("action", 1, 1.36) + "[3]") // Its radius is 0.3 m.

	// By keyboard alone: a job that is refused, and then mended. It will be late.
	page.Do(chromedp.KeyEvent("n"))
	page.Type("#job [name=visit0]", kb.ArrowDown+kb.ArrowDown+kb.Tab+"l"+kb.Tab+kb.Tab+" ")
	page.Type("#job [name=visit1]", "s"+kb.Tab+"u")
	page.Type("#job [name=deadline]", "0.1"+kb.Tab+"PO-17"+kb.Enter)
	page.Shows("#job [role=alert]", "No robot can serve it")
	page.Type("#job [name=visit1]", kb.Home+kb.ArrowDown)
	page.Type("#job [name=reference]", kb.End+kb.Enter)
	page.Shows("#orders", "a → bay (load) → "+markup+" (unload)")
	page.Shows("#orders", " old")
	page.Shows("#fleet .robots", "loaded")
	page.Click("#alarms [data-action=acknowledge]")
	page.Shows("#alarms", "acknowledged")
	page.Shoot("shift")
	page.Click("#orders .confirm")
	page.Shows("#orders", "latedone")

	page.Do(chromedp.Navigate(server.URL + "/station.html#station=" + url.QueryEscape(markup)))
	page.Shows("#name", markup)
	page.Click("#call")
	page.Shows("#here", "a is waiting.")
	page.Click("#here .confirm")
	page.Shows("#here", "No robot is waiting")
	page.Until("document.images.length === 0")

	page.Do(chromedp.Navigate(server.URL))
	page.Click("[data-action=history]")
	page.Shows("#found", "3 orders")
	page.Shoot("history")
	page.Type("#orderSearch", "po-17 done")
	page.Shows("#found", "1 order.")
	page.Click("#history form button")
	page.Click("#why [data-action=charge]")
	page.Shows("#fleet .robots", "charging")
	page.Click("#why [data-action=askRetire]")
	page.Click("#retire .danger")
	page.Shows("#fleet .robots", "retired")
}

func TestStationsAreNamedAtAnyZoom(t *testing.T) {
	page := browser.Open(t, serveOn(t, anyPort, still(t, "version: 1\nsite: {size: [60, 30]}\nrobots: {a: {start: [1, 1]}}", func(l *site.Layout) {
		for i := range 11 {
			l.Regions = append(l.Regions, site.Region{Name: "station " + string(rune('a'+i)), Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 25 + float64(i), Y: 15}, Radius: 0.3}}})
		}
	})).URL)
	page.Until("floor.drawn")
	for _, zoom := range []string{"0.01", "0.2", "1", "4"} {
		named := browser.Evaluate[int](page, `{
			const [names, pen] = [new Set(), Object.create(floor.pen, {label: {value: (name) => names.add(name)}, widthOf: {value: (name) => floor.pen.widthOf(name)}, write: {value() {}}})];
			floor.fit(), floor.zoom(`+zoom+`), floor.ground.draw(pen);
			return names.size }`)
		if named != 11 {
			t.Errorf("at a zoom of %s, %d of 11 stations are named", zoom, named)
		}
	}
}

func TestABacklogHidesNoOrderThatHasBegun(t *testing.T) {
	orders := slices.Repeat([]events.OrderStatus{{Progress: events.Progress{Stage: events.Queued}}}, 2*mostOrders)
	orders[mostOrders+7].Stage = events.Arrived
	if f := newFrame(0, events.Status{Orders: orders}, ""); f.Open != len(orders) || len(f.Orders) != mostOrders+1 || f.Orders[mostOrders].Stage != events.Arrived {
		t.Errorf("the frame lists %d of %d", len(f.Orders), f.Open)
	}
}
