package plot

import (
	"image/color"
	"math"
	"strconv"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	ink      = rgb(0x22272e)
	muted    = rgb(0x667080)
	faint    = rgb(0xe4e7eb)
	paper    = rgb(0xffffff)
	solid    = rgb(0x3d4450)
	unknown  = rgb(0xd3d7dd)
	keepOut  = rgb(0xcbbfe0)
	narrow   = rgb(0xf2a541)
	cutOff   = rgb(0xb9d7f2)
	unmapped = rgb(0xa58a68)
	red      = rgb(0xe01b24)

	// Neither list has a red.
	lineColours   = []uint32{0x1f6fc5, 0xe08a00, 0x14935f, 0x8a4fc7, 0x00a0b5, 0x8a6a3b, 0x27348b, 0x7f9a12, 0xc060c0, 0x0b5e56}
	regionColours = []uint32{0x9cc7f0, 0xf7d683, 0xa6dbab, 0xcdb6ec, 0x93dbd8, 0xdcc3a3, 0xd3e08c, 0xb3bcea, 0xc2cfd6, 0xf3e9a6}

	dashed = []vg.Length{4, 2.5}
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

func lineColour(i int) color.NRGBA   { return rgb(lineColours[i%len(lineColours)]) }
func regionColour(i int) color.NRGBA { return rgb(regionColours[i%len(regionColours)]) }

// lettering is centred on its point.
func lettering(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: text.XCenter, YAlign: text.YCenter, Handler: gonum.DefaultTextHandler,
	}
}

func stroke(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func box(x0, y0, x1, y1 vg.Length) []vg.Point {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

func closed(corners []vg.Point) []vg.Point {
	return append(corners[:len(corners):len(corners)], corners[0])
}

func dot(c draw.Canvas, at vg.Point, radius vg.Length, colour color.Color) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

func ring(c draw.Canvas, at vg.Point, radius vg.Length, colour color.Color) {
	dot(c, at, radius, colour)
	dot(c, at, max(radius*0.6, radius-1.5), paper)
}

func cross(c draw.Canvas, at vg.Point) {
	const arm = 4
	c.StrokeLine2(stroke(red, 2), at.X-arm, at.Y-arm, at.X+arm, at.Y+arm)
	c.StrokeLine2(stroke(red, 2), at.X-arm, at.Y+arm, at.X+arm, at.Y-arm)
}

// shorten cuts a text to a width.
func shorten(style text.Style, words string, width vg.Length) string {
	runes := []rune(words)
	for n := len(runes); n > 0 && style.Width(words) > width; n = n * 9 / 10 {
		words = string(runes[:n*9/10]) + "…"
	}
	return words
}

// roundTicks marks an axis at about that many round numbers.
func roundTicks(about int) gonum.Ticker {
	return gonum.TickerFunc(func(low, high float64) (ticks []gonum.Tick) {
		rough := (high - low) / float64(about)
		decade := math.Floor(math.Log10(rough))
		step := math.Pow(10, decade)
		for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5, 10
			if step*1.3 < rough {
				step *= factor
			}
		}
		for i := math.Ceil(low/step - 1e-9); i*step <= high+step*1e-9; i++ {
			ticks = append(ticks, gonum.Tick{Value: i * step, Label: strconv.FormatFloat(i*step+0, 'f', max(0, int(-math.Floor(math.Log10(step)+1e-9))), 64)})
		}
		return ticks
	})
}
