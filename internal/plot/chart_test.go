package plot

import (
	"image/color"
	"testing"

	"github.com/hedgefleet/hedge/site"
)

func TestChartsAreLaidOutInReadingOrder(t *testing.T) {
	filled := func(colour int) *Panel {
		all := site.Rect{Max: site.Point{X: 1, Y: 1}}
		c := NewChart("", "", "", all)
		beyond := all.Grow(5) // to be clipped
		c.Fill("", Pen{Colour: colour}, site.Shape{Rect: &beyond}.Outline()...)
		return c.Panel
	}
	picture := render(t, Stack(Grid(300, 150, 2, filled(0), filled(1)), Grid(300, 150, 2, filled(Red))))
	size := picture.Bounds().Size()
	for i, want := range []color.NRGBA{lineColour(0), lineColour(1), red, paper} {
		if got := color.NRGBAModel.Convert(picture.At(size.X*(1+i%2*2)/4, size.Y*(1+i/2*2)/4)); got != want {
			t.Errorf("quarter %d is %v, want %v", i, got, want)
		}
	}
}
