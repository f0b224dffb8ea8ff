package dashboard

import (
	"fmt"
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
	t.Parallel()
	server := serve(t, runLive(t, stores, events.Period/2).Handler(Access{}))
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
	page.Shows("#fleet .robots", "loading")
	page.Click("#alarms [data-action=acknowledge]")
	page.Shows("#alarms", "acknowledged")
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
	t.Parallel()
	page := browser.Open(t, serve(t, still(t, "version: 1\nsite: {size: [60, 30]}\nrobots: {porter: {start: [30, 15]}}", func(l *site.Layout) {
		for i := range 11 {
			l.Regions = append(l.Regions, site.Region{Name: "station " + string(rune('a'+i)), Shape: site.Shape{Circle: &site.Circle{Centre: site.Point{X: 25 + float64(i), Y: 15}, Radius: 0.3}}})
		}
	})).URL)
	page.Shows("#why h2", "porter")
	// The page notes where it last wrote each name, as left, right, top and bottom.
	browser.Evaluate[bool](page, `{
		const pen = Object.getPrototypeOf(floor.pen);
		for (const method of ["label", "write"]) {
			const original = pen[method];
			pen[method] = function (text, [x, y], style) {
				if (/^(station|porter)/.test(text)) window.names?.set(text, [x - this.widthOf(text) / 2 + 2, x + this.widthOf(text) / 2 - 2, y - 5, y + 5]);
				original.call(this, text, [x, y], style);
			};
		}
		return true }`)
	for width, zooms := range map[int64][]float64{1500: {0.01, 0.2, 1, 4}, 390: {0.2, 1, 3}} {
		page.Do(chromedp.EmulateViewport(width, 844))
		page.Until(fmt.Sprint("floor.camera.width === floor.element.clientWidth && innerWidth === ", width))
		for _, zoom := range zooms {
			names := browser.Evaluate[map[string][4]float64](page, fmt.Sprintf(
				`(window.names = new Map(), floor.fit(), floor.zoom(%g), floor.pan(1, 0), new Promise(requestAnimationFrame).then(() => Object.fromEntries(names)))`, zoom))
			if len(names) != 12 {
				t.Errorf("%d pixels wide at a zoom of %g, only these are named: %v", width, zoom, names)
			}
			for name, a := range names {
				for other, b := range names {
					if name < other && a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3] {
						t.Errorf("%d pixels wide at a zoom of %g, %s covers %s", width, zoom, name, other)
					}
				}
			}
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
