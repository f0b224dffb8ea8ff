// Package browser drives hedge's pages in headless Chromium, for tests.
package browser

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
)

const patience = 2 * time.Minute

// keepHints notes all that the line over the floor has said, since it says it for only a few seconds.
const keepHints = `window.hints = "";
	new MutationObserver(() => {
		const hint = document.getElementById("hint")?.textContent ?? "";
		if (!hints.endsWith(hint)) hints += "\n" + hint;
	}).observe(document, {subtree: true, childList: true, characterData: true})`

// Tab is a page. Anything that it logs as an error fails the test.
type Tab struct {
	testing.TB
	ctx context.Context
}

// Open loads a page. Chromium logs each failed request as an error of its own; those
// whose text holds one of the excuses are let pass.
func Open(t testing.TB, url string, excuses ...string) Tab {
	t.Helper()
	if testing.Short() {
		t.Skip("starts a browser")
	}
	ctx, stopWaiting := context.WithTimeout(chromium(t), 4*patience)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithNewBrowserContext()) // It has a window and storage of its own.
	var logging sync.WaitGroup
	t.Cleanup(func() { closeTab(); stopWaiting(); logging.Wait() })
	// Chromium drops its requests when the machine gains a network, as when Docker starts one. A page that does not recover fails the test anyway.
	excuses = append(slices.Clip(excuses), "ERR_NETWORK_CHANGED")
	messages := chromedp.Console(ctx)
	logging.Go(func() {
		for m, err := range messages {
			if err != nil {
				return
			}
			excused := m.Source == "network" && slices.ContainsFunc(excuses, func(excuse string) bool { return strings.Contains(m.Text, excuse) })
			if !excused && (m.IsException() || m.Type == chromedp.ConsoleError || m.Type == chromedp.ConsoleWarning) {
				t.Errorf("%s:%d: %s", m.URL, m.Line+1, m)
			}
		}
	})
	tab := Tab{t, ctx}
	tab.Do(desk())
	_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: keepHints})
	tab.check(err)
	_, err = chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	tab.check(err)
	tab.Do(chromedp.Navigate(url))
	return tab
}

func (p Tab) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

// Do runs actions in turn.
func (p Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	p.check(chromedp.Do(p.ctx, actions...))
}

func evaluate[T any](p Tab, expression string) (T, error) {
	return chromedp.Run(p.ctx, chromedp.Evaluate[T](`import(document.querySelector("script").src).then(({floor}) => `+expression+`)`, chromedp.EvalAwaitPromise))
}

// Evaluate returns the value of an expression, in which `floor` is what the page's script exports by that name.
func Evaluate[T any](p Tab, expression string) T {
	p.Helper()
	value, err := evaluate[T](p, expression)
	p.check(err)
	return value
}

// await tries an expression until its value will do. It bears with errors, which come while one page gives way to another.
func await[T any](p Tab, expression string, want func(T) bool) (T, bool) {
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		if value, err := evaluate[T](p, expression); err == nil && want(value) || time.Now().After(deadline) {
			return value, err == nil && want(value)
		}
	}
}

// Until waits for an expression to be true.
func (p Tab) Until(condition string) {
	p.Helper()
	if _, ok := await(p, "Boolean("+condition+")", func(holds bool) bool { return holds }); !ok {
		p.Fatalf("gave up waiting until %s", condition)
	}
}

// Shows waits for an element to hold a text.
func (p Tab) Shows(selector, text string) {
	p.Helper()
	if got, ok := await(p, fmt.Sprintf(`document.querySelector(%q)?.textContent ?? ""`, selector), func(got string) bool { return strings.Contains(got, text) }); !ok {
		p.shoot("failure")
		p.Fatalf("%s shows %q, not %q", selector, got, text)
	}
}

// Hints waits until the line over the floor has held a text, since the last call.
func (p Tab) Hints(text string) {
	p.Helper()
	p.Until(fmt.Sprintf(`hints.includes(%q) && !(hints = "")`, text))
}

// Click clicks an element with the mouse.
func (p Tab) Click(selector string) {
	p.Helper()
	p.press(selector, chromedp.Click(chromedp.CSS(selector)))
}

// Tap touches an element with a finger.
func (p Tab) Tap(selector string) {
	p.Helper()
	p.Do(phone())
	p.press(selector, chromedp.Tap(chromedp.CSS(selector)))
}

// press aims again if a live page has moved the element meanwhile, and keeps the miss from the page.
func (p Tab) press(selector string, aim chromedp.Action[chromedp.Void]) {
	p.Helper()
	const tries = 5
	for range tries {
		p.Until(fmt.Sprintf(`document.querySelector(%q)?.matches(":not(:disabled)") && (window.pressed = "", addEventListener("click", (event) => {
			pressed = event.target.closest(%[1]q) ? "hit" : "missed";
			if (pressed === "missed") event.preventDefault(), event.stopPropagation();
		}, {capture: true, once: true}), true)`, selector))
		p.Do(aim)
		// After a link, the next page knows of no press.
		if result, ok := await(p, `window.pressed ?? "hit"`, func(result string) bool { return result != "" }); ok && result == "hit" {
			return
		}
	}
	p.Fatalf("%s cannot be pressed", selector)
}

// Type presses keys in an element, over whatever it held.
func (p Tab) Type(selector, keys string) {
	p.Helper()
	p.Do(chromedp.Focus(chromedp.CSS(selector)))
	Evaluate[bool](p, `(document.activeElement.select?.(), true)`)
	p.Do(chromedp.KeyEvent(keys))
}

// Within returns the window's pixel for an expression of a pixel in an element, whose size is `box`.
func (p Tab) Within(selector, pixel string) (x, y float64) {
	p.Helper()
	at := Evaluate[[2]float64](p, fmt.Sprintf(
		`{ const box = document.querySelector(%q).getBoundingClientRect(), [x, y] = %s; return [box.left + x, box.top + y] }`, selector, pixel))
	return at[0], at[1]
}

func (p Tab) onFloor(x, y float64) (float64, float64) {
	p.Helper()
	return p.Within("#floor", fmt.Sprintf("floor.camera.toScreen([%g, %g])", x, y))
}

// ClickFloor clicks a point of the floor, in metres.
func (p Tab) ClickFloor(x, y float64) {
	p.Helper()
	p.Do(chromedp.MouseClickXY(p.onFloor(x, y)))
}

// DragFloor drags from one point of the floor to another.
func (p Tab) DragFloor(x0, y0, x1, y1 float64) {
	p.Helper()
	x0, y0 = p.onFloor(x0, y0)
	x1, y1 = p.onFloor(x1, y1)
	p.Do(chromedp.MouseEvent(chromedp.MousePressed, x0, y0, chromedp.ButtonLeft), chromedp.MouseEvent(chromedp.MouseMoved, x1, y1, chromedp.ButtonLeft),
		chromedp.MouseEvent(chromedp.MouseReleased, x1, y1, chromedp.ButtonLeft))
}

// Swipe moves some fingers across the floor together. Each has x and y where it lands, and then where it is lifted.
func (p Tab) Swipe(fingers ...[4]float64) {
	p.Helper()
	touch := func(kind input.DispatchTouchEventType, points []*input.TouchPoint) {
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
		p.check(err)
	}
	var from, to []*input.TouchPoint
	for i, finger := range fingers {
		x0, y0 := p.onFloor(finger[0], finger[1])
		x1, y1 := p.onFloor(finger[2], finger[3])
		from, to = append(from, &input.TouchPoint{ID: new(float64(i + 1)), X: x0, Y: y0}), append(to, &input.TouchPoint{ID: new(float64(i + 1)), X: x1, Y: y1})
	}
	touch("touchStart", from)
	touch("touchMove", to)
	touch("touchEnd", []*input.TouchPoint{})
}

// Painted is an expression for the colour of a canvas at a point of the floor, as [r, g, b, a].
func Painted(canvas string, x, y float64) string {
	return fmt.Sprintf(`((copy) => (copy.drawImage(document.getElementById(%q), ...floor.camera.toScreen([%g, %g]).map((v) => -Math.round(v))),
		[...copy.getImageData(0, 0, 1, 1).data]))(new OffscreenCanvas(1, 1).getContext("2d"))`, canvas, x, y)
}

// CPUSeconds is what the page's process has used, which a busy machine changes little.
func (p Tab) CPUSeconds() float64 {
	p.Helper()
	_, err := chromedp.Call(p.ctx, performance.Enable, performance.EnableParams{})
	p.check(err)
	got, err := chromedp.Call(p.ctx, performance.GetMetrics, cdp.Empty{})
	p.check(err)
	for _, metric := range got.Metrics {
		if metric.Name == "ProcessTime" {
			return metric.Value
		}
	}
	p.Fatal("Chromium reports no ProcessTime")
	return 0
}
