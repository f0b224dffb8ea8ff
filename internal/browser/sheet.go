package browser

import (
	"bytes"
	"cmp"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hedgefleet/hedge/internal/need"
)

var manual = flag.Bool("manual", false, "write the manual's pictures of the pages anew")

// OnlyForTheManual skips a test unless it was run with -manual.
func OnlyForTheManual(t testing.TB) {
	if !*manual {
		t.Skip("only takes a picture; give -manual")
	}
}

// Illustrate writes pictures of one size to docs/images as one sheet, four to a row, if the test was run with -manual.
func (p Tab) Illustrate(name string, pictures ...image.Image) {
	p.Helper()
	if !*manual {
		return
	}
	const gap = 16 // pixels
	columns, each := min(4, len(pictures)), pictures[0].Bounds().Size().Add(image.Pt(gap, gap))
	sheet := image.NewRGBA(image.Rect(0, 0, columns*each.X-gap, (len(pictures)+columns-1)/columns*each.Y-gap))
	draw.Draw(sheet, sheet.Rect, image.NewUniform(color.Gray{Y: 0x90}), image.Point{}, draw.Src)
	for i, picture := range pictures {
		draw.Draw(sheet, picture.Bounds().Add(image.Pt(i%columns*each.X, i/columns*each.Y)), picture, image.Point{}, draw.Src)
	}
	small := image.NewPaletted(sheet.Rect, commonColours(sheet))
	draw.Draw(small, small.Rect, sheet, image.Point{}, draw.Src)
	var file bytes.Buffer
	p.check((&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, small))
	p.check(os.WriteFile(filepath.Join(need.Checkout(p), "docs", "images", name+".png"), file.Bytes(), 0o666))
}

// commonColours is a palette, which makes a file a third of the size. It takes the commonest colours,
// but passes over a rare one that is close to one that it has.
func commonColours(picture *image.RGBA) color.Palette {
	const most, rarePixels, closeLevels = 256, 2000, 14
	counts := map[color.RGBA]int{}
	for pixel := range slices.Chunk(picture.Pix, 4) {
		counts[color.RGBA{pixel[0], pixel[1], pixel[2], pixel[3]}]++
	}
	apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	var palette color.Palette
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return cmp.Compare(counts[b], counts[a]) }) {
		near := func(other color.Color) bool {
			d := other.(color.RGBA)
			return max(apart(c.R, d.R), apart(c.G, d.G), apart(c.B, d.B)) < closeLevels
		}
		if len(palette) < most && (counts[c] > rarePixels || !slices.ContainsFunc(palette, near)) {
			palette = append(palette, c)
		}
	}
	return palette
}
