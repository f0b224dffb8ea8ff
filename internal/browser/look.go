package browser

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"
)

var shots = flag.String("shots", "", "save a picture of every screen in this `folder`, at a desk's size and a phone's")

func desk() chromedp.Action[chromedp.Void] { return chromedp.EmulateViewport(1500, 900) }

func phone() chromedp.Action[chromedp.Void] {
	return chromedp.EmulateViewport(390, 844, chromedp.EmulateMobile, chromedp.EmulateTouch)
}

// Screen is a page at both sizes. The pictures are nil unless a flag asks for them.
type Screen struct{ Desk, Phone image.Image }

// laidOut resolves once the page has been drawn at its present size.
const laidOut = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))`

// outOfReach lists what is cut off at the side of the window, a panel or a dialog, and cannot be scrolled to.
// A phone widens its window to hold what sticks out, so the body is the measure.
const outOfReach = laidOut + `.then(() =>
	[...document.querySelectorAll("button, a, input, select, h2, p, dd, .pill")].filter((e) => e.checkVisibility()).filter((e) => {
		const [box, ...frames] = [e, e.closest("aside, dialog") ?? e, document.body].map((part) => part.getBoundingClientRect());
		const cut = frames.some((frame) => box.left < frame.left - 1 || box.right > frame.right + 1) || e.matches("button, a") && e.scrollWidth > e.clientWidth + 1;
		return cut && !e.closest("#toolbar, #levels");
	}).map((e) => e.outerHTML.slice(0, 120)))`

// Look checks that nothing on the page is cut off, at a desk or on a phone, and leaves it at the desk's size.
func (p Tab) Look(name string) Screen {
	p.Helper()
	at := func(size chromedp.Action[chromedp.Void], name string) image.Image {
		p.Helper()
		p.Do(size)
		if cut := Evaluate[[]string](p, outOfReach); len(cut) > 0 {
			p.Errorf("%s cuts off %q", name, cut)
		}
		return p.shoot(name)
	}
	screen := Screen{at(desk(), name), at(phone(), name+"-phone")}
	p.Do(desk())
	Evaluate[bool](p, laidOut+".then(() => true)")
	return screen
}

func (p Tab) shoot(name string) image.Image {
	p.Helper()
	if *shots == "" && !*manual {
		return nil
	}
	data, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
	p.check(err)
	if *shots != "" {
		p.check(os.WriteFile(filepath.Join(*shots, name+".png"), data, 0o666))
	}
	picture, err := png.Decode(bytes.NewReader(data))
	p.check(err)
	return picture
}
