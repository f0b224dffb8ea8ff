package dashboard

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/hedgefleet/hedge/internal/need"
)

// tab is a page in headless Chromium. Anything that it logs as an error fails the test.
type tab struct {
	testing.TB
	ctx context.Context
}

// openTab loads a page. Chromium logs each failed request as an error of its own; those
// whose text holds one of the excuses are let pass.
func openTab(t testing.TB, url string, excuses ...string) tab {
	t.Helper()
	if testing.Short() {
		t.Skip("starts a browser")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(need.Program(t, "chromium")), chromedp.NoSandbox)
	ctx, stopWaiting := context.WithTimeout(context.Background(), 5*patience)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var logging sync.WaitGroup
	t.Cleanup(func() { closeTab(); stopBrowser(); stopWaiting(); logging.Wait() })
	messages := chromedp.Console(ctx)
	logging.Go(func() {
		for m, err := range messages {
			if err != nil {
				return
			}
			excused := false
			for _, excuse := range excuses {
				excused = excused || m.Source == "network" && strings.Contains(m.Text, excuse)
			}
			if !excused && (m.IsException() || m.Type == chromedp.ConsoleError || m.Type == chromedp.ConsoleWarning) {
				t.Errorf("%s:%d: %s", m.URL, m.Line+1, m)
			}
		}
	})
	page := tab{t, ctx}
	page.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(url))
	return page
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	check(p, chromedp.Do(p.ctx, actions...))
}

// evaluate returns the value of an expression, in which `floor` is the page's.
func evaluate[T any](p tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](`import("./main.js").then(({floor}) => `+expression+`)`, chromedp.EvalAwaitPromise))
	check(p, err)
	return value
}

func (p tab) until(condition string) {
	p.Helper()
	eventually(p, condition, func() bool { return evaluate[bool](p, "Boolean("+condition+")") })
}

// shows waits for an element to hold a text.
func (p tab) shows(selector, text string) {
	p.Helper()
	read := fmt.Sprintf(`document.querySelector(%q)?.textContent ?? ""`, selector)
	for deadline := time.Now().Add(patience); !strings.Contains(evaluate[string](p, read), text); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("%s shows %q, not %q", selector, evaluate[string](p, read), text)
		}
	}
}

func (p tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// within returns the window's pixel for an expression of a pixel in an element, whose size is `box`.
func (p tab) within(selector, pixel string) (x, y float64) {
	p.Helper()
	at := evaluate[[2]float64](p, fmt.Sprintf(
		`{ const box = document.querySelector(%q).getBoundingClientRect(), [x, y] = %s; return [box.left + x, box.top + y] }`, selector, pixel))
	return at[0], at[1]
}

func (p tab) clickFloor(x, y float64) {
	p.Helper()
	p.do(chromedp.MouseClickXY(p.within("#floor", fmt.Sprintf("floor.camera.toScreen([%g, %g])", x, y))))
}

// painted is an expression for the colour of a canvas at a point of the floor, as [r, g, b, a].
func painted(canvas string, x, y float64) string {
	return fmt.Sprintf(`((copy) => (copy.drawImage(document.getElementById(%q), ...floor.camera.toScreen([%g, %g]).map((v) => -Math.round(v))),
		[...copy.getImageData(0, 0, 1, 1).data]))(new OffscreenCanvas(1, 1).getContext("2d"))`, canvas, x, y)
}
