package browser

import (
	"context"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hedgefleet/hedge/internal/need"
)

// shared is the Chromium of the tests that are running. Starting it costs as much as a short test.
var shared struct {
	sync.Mutex
	users int
	ctx   context.Context
	stop  func()
}

// chromium starts the browser unless it runs, and stops it when the last test that uses it ends.
func chromium(t testing.TB) context.Context {
	t.Helper()
	path := need.Program(t, "chromium")
	shared.Lock()
	defer shared.Unlock()
	if shared.users == 0 {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox, chromedp.WSURLReadTimeout(patience))
		ctx, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
		ctx, closeTab := chromedp.NewContext(ctx)
		shared.ctx, shared.stop = ctx, func() { closeTab(); stopProcess() }
		if err := chromedp.Do(ctx); err != nil {
			shared.stop()
			t.Fatal(err)
		}
	}
	shared.users++
	t.Cleanup(func() {
		shared.Lock()
		defer shared.Unlock()
		if shared.users--; shared.users == 0 {
			shared.stop()
		}
	})
	return shared.ctx
}
