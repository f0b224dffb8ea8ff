package editor

import (
	"bytes"
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hedgefleet/hedge/dashboard"
	"github.com/hedgefleet/hedge/fleet"
	"github.com/hedgefleet/hedge/internal/browser"
	"github.com/hedgefleet/hedge/internal/need"
)

func visit(t testing.TB, e *Editor, excuses ...string) browser.Tab {
	t.Helper()
	server := httptest.NewServer(e.Handler(dashboard.Access{}))
	t.Cleanup(func() { server.Close(); e.Close() })
	page := browser.Open(t, server.URL, excuses...)
	page.Until("floor.drawn")
	return page
}

// place uses a tool with one click, and names what it has made.
func place(page browser.Tab, tool string, x, y float64, name string) {
	page.Helper()
	page.Click("[data-action=take][value=" + tool + "]")
	page.ClickFloor(x, y)
	page.Until(`document.querySelector("#settings [name=name]")?.value === "` + tool + `1"`)
	page.Type("#settings [name=name]", name+kb.Enter)
	page.Shows("#list [aria-pressed=true]", name)
}

func TestFromAMapToAConfirmedDelivery(t *testing.T) {
	t.Parallel()
	path, depot := filepath.Join(t.TempDir(), "fleet.yaml"), filepath.Join(need.Shared(t), "sites", "nav2", "tb4_depot", "depot.yaml")
	blank := must(Blank(path, depot, 0))
	page := visit(t, must(Open(path, blank, func(context.Context, *fleet.Fleet, bool) (Verdict, error) {
		return Verdict{Text: "adds region \"aisle1\"\nadds robot \"bo\"\n"}, nil
	})))
	place(page, "station", -5, 1, "stores")
	place(page, "station", -3.8, 1, "ward 2")
	place(page, "charger", -12, -6, "plug")
	page.Click("[data-action=take][value=aisle]")
	page.DragFloor(1, -0.3, 12, -1.4)
	page.Shows("#list", "aisle1one-way")
	place(page, "robot", -5.8, 1, "ada")
	place(page, "robot", -10, -3, "bo")

	page.Click(`[data-action=newRule][value=bo]`)
	page.Type("#recipe [name=place]", "w")
	page.Shows("#recipe", `G !at(self, "ward 2")`)
	rule := page.Look("rule")
	page.Click("#recipe .primary")
	page.Shows("#findings", "bo → ward 2")
	page.Click("[data-action=save]")
	page.Hints("Saved")
	if got, want := string(must(os.ReadFile(path))), string(blank)+`regions:
  stores: {circle: [-5, 1, 0.4]}
  "ward 2": {circle: [-3.8, 1, 0.4]}
  plug: {circle: [-12, -6, 0.4], charger: true, exclusive: true}
  aisle1: {rect: [1, -1.4, 12, -0.3], direction: 0}
robots:
  ada: {start: [-5.8, 1, 0]}
  bo: {start: [-10, -3, 0], guarantee: ['G !at(self, "ward 2")']}
`; got != want {
		t.Errorf("the file is\n%s\nnot\n%s", got, want)
	}
	page.ClickFloor(6, -0.8)
	page.Shows("#details h3", "region")
	drawn := page.Look("editor")
	page.Click("[data-action=help]")
	page.Shows("#keys[open]", "Measure")
	keys := page.Look("editor-keys")
	page.Do(chromedp.KeyEvent(kb.Escape))
	page.Click("[data-action=preview]")
	page.Shows("#apply", "Apply to the running fleet?")
	apply := page.Look("apply")
	page.Do(chromedp.KeyEvent(kb.Escape))
	page.Illustrate("editor", drawn.Desk)
	page.Illustrate("editor-phones", drawn.Phone, rule.Phone, apply.Phone, keys.Phone)

	page.Click("[data-action=simulate]")
	page.Shows("#summary", "Live")
	page.Click("[data-action=newJob]")
	for row, keys := range []string{"st" + kb.Tab + "l", "w" + kb.Tab + "u"} {
		page.Type(fmt.Sprintf("#job [name=visit%d]", row), keys)
		page.Click(fmt.Sprintf("#job [name=confirm%d]", row))
	}
	page.Click("#job .primary")
	page.Shows("#orders", "ada → stores (load) → ward 2 (unload)")
	page.Shows("#orders", "Confirm: loaded")
	page.Shows("#orders", "old · last stop in")
	page.Look("trial")
	page.Click("#orders .confirm")
	page.Shows("#orders", "ada → ward 2 (unload)")

	page.Click("#stations")
	page.Shows("#content", "Choose a station")
	page.Click(`#content a[href$="ward+2"]`)
	page.Shows("#here", "ada is waiting to be unloaded")
	page.Click("#here .confirm")
	page.Shows("#here", "No robot is waiting")
	page.Click("#up")
	page.Shows("#up", "Dashboard")
	page.Click("#up")
	page.Shows("#orders", "ada → stores (load) → ward 2 (unload)done")
}

func TestEditingByKeyboardMouseAndTouch(t *testing.T) {
	t.Parallel()
	const markup = `<img src=x onerror=alert(1)>`
	d := openDesk(t, ward)
	page := visit(t, d.Editor, "409", "422")
	holds := func(text string) {
		t.Helper()
		page.Until(fmt.Sprintf(`floor.plan && JSON.stringify(floor.plan.file).replaceAll('"', "").includes(%q)`, text))
	}
	page.Shows("#findings", "bo → lab")
	page.Until(browser.Painted("ground", 4.7, 0.5) + "[0] < 200") // It is cut off from the cart.
	page.Look("check")

	// The middle of the floor is (4, 2). A station goes three steps to the left of it.
	page.Type("#floor", "s")
	for range 3 {
		page.Do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(8))) // with Shift
	}
	page.Do(chromedp.KeyEvent(kb.Enter))
	holds("station1:{circle:[3.7,2,0.4]}")
	page.Do(chromedp.KeyEvent(kb.ArrowUp + kb.ArrowUp))
	holds("circle:[3.7,2.2,0.4]")
	page.Type("#settings [name=name]", markup+kb.Tab+"3"+kb.Tab) // The second change waits behind the renaming.
	holds(markup + ":{circle:[3,2.2,0.4]}")
	page.Shows("#list", markup)
	page.Until("document.images.length === 1") // the logo
	page.Type("#settings [name=heading]", "90"+kb.Enter)
	holds("heading:1.571")
	page.Type("#settings [name=name]", "lab"+kb.Enter)
	page.Hints("is taken")
	page.Type("#floor", kb.Delete)
	page.Until("floor.plan.regions.length === 2")
	page.Do(chromedp.KeyEvent("z", chromedp.KeyModifiers(2))) // with Control
	holds(markup)
	for range 6 {
		page.Click("[data-action=undo]")
	}
	page.Shows("#summary", "fleet.yamlsaved")

	page.DragFloor(1, 1, 2, 0.52)
	holds("start:[2,0.5]")
	page.ClickFloor(6, 1)
	page.DragFloor(5, 0, 4.12, 1.02) // Its corner snaps to the wall.
	holds("rect:[4.1,1,8,4]")
	page.Type("#floor", "w")
	page.DragFloor(2, 3, 2, 3.8)
	holds("[1.95,3,2.05,3.8]")
	page.Type("#floor", "p")
	for _, corner := range [][2]float64{{6, 0.2}, {7, 0.2}, {7, 0.8}, {6, 0.2}} {
		page.ClickFloor(corner[0], corner[1])
	}
	holds("polygon:[[6,0.2],[7,0.2],[7,0.8]]")
	page.DragFloor(6.5, 0.5, 6, 0.8) // The middle of a side becomes a corner.
	holds("polygon:[[6,0.2],[7,0.2],[7,0.8],[6,0.8]]")
	page.Type(`[data-action=addCorner][value="0"]`, kb.Enter)
	holds("polygon:[[6,0.2],[6.5,0.2],[7,0.2],[7,0.8],[6,0.8]]")
	page.DragFloor(7, 0.2, 7, 0.8) // A corner that is dropped on the next is gone.
	holds("polygon:[[6,0.2],[6.5,0.2],[7,0.8],[6,0.8]]")
	page.Type(`[data-action=removeCorner][value="0"]`, kb.Enter)
	holds("polygon:[[6.5,0.2],[7,0.8],[6,0.8]]")
	page.Click("[data-action=fit]")
	page.Look("polygon")
	page.Type("#floor", "m")
	page.DragFloor(0.5, 0.5, 3.5, 0.5)
	page.Hints("3.00 m")

	// On a tablet one finger draws, and two zoom, even with a tool in hand.
	page.Do(chromedp.EmulateViewport(1024, 768, chromedp.EmulateMobile, chromedp.EmulateTouch))
	page.Until("floor.camera.width < 800")
	page.Click("[data-action=take][value=area]")
	scale := browser.Evaluate[float64](page, "floor.camera.scale")
	page.Swipe([4]float64{3, 2, 2.8, 2}, [4]float64{5, 2, 5.2, 2})
	page.Until(fmt.Sprint("floor.camera.scale > ", 1.1*scale))
	page.Swipe([4]float64{2.5, 1, 3.5, 1.5})
	holds("area2:{rect:[2.5,1,3.5,1.5]}")

	page.Click("[data-action=preview]")
	page.Shows("#apply", "2 robots")
	d.write(ward + "# theirs\n")
	page.Click("#apply .primary")
	page.Shows("#banner", "has changed since it was read")
	page.Look("conflict")
	page.Click("[data-action=reload]")
	page.Shows("#summary", "fleet.yamlsaved")
}

// BenchmarkPan drags a map of 100 by 100 m at 5 cm with 500 regions, by a few pixels for each frame that Chromium offers.
func BenchmarkPan(b *testing.B) {
	const side = 2000
	folder, pixels := b.TempDir(), bytes.Repeat([]byte{254}, side*side)
	for i := range pixels {
		if x, y := i%side, i/side; x%80 > 50 && y%100 > 30 { // racks
			pixels[i] = 0
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\nsite: {map: %q}\nrobots: {a: {start: [1, 1]}}\nregions:\n", filepath.Join(folder, "map.yaml"))
	for i := range 500 {
		x, y := 1+4*(i%25), 2+5*(i/25)
		fmt.Fprintf(&text, "  place%d: "+[]string{"{circle: [%d, %d, 0.4], heading: 0}\n", "{rect: [%d, %d, %[2]d.9, %[3]d.9]}\n"}[i%2], i, x, y)
	}
	for name, data := range map[string][]byte{
		"map.pgm":  append(fmt.Appendf(nil, "P5 %d %[1]d 255\n", side), pixels...),
		"map.yaml": []byte("{image: map.pgm, resolution: 0.05, origin: [0, 0, 0], negate: 0, free_thresh: 0.196, occupied_thresh: 0.65}"),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	page := visit(b, openDesk(b, text.String()).Editor)
	page.Shows("#summary", "check passes")
	page.Look("large")
	for _, zoom := range []int{1, 4} {
		b.Run(fmt.Sprint("zoom", zoom), func(b *testing.B) {
			browser.Evaluate[bool](page, fmt.Sprintf("(floor.fit(), floor.zoom(%d), true)", zoom))
			drawn, used := browser.Evaluate[float64](page, "floor.drawn"), page.CPUSeconds()
			for b.Loop() {
				browser.Evaluate[bool](page, `(async () => {
					for (let i = 0; i < 60; i++) { floor.pan(10 * Math.cos(i * Math.PI / 30), 10 * Math.sin(i * Math.PI / 30)); await new Promise(requestAnimationFrame) }
					return true })()`)
			}
			drawn, used = browser.Evaluate[float64](page, "floor.drawn")-drawn, page.CPUSeconds()-used
			b.ReportMetric(drawn/b.Elapsed().Seconds(), "frames/s")
			b.ReportMetric(1000*used/drawn, "cpu-ms/frame")
		})
	}
}
