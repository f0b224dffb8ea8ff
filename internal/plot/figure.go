package plot

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/hedgefleet/hedge/internal/input"
)

// Format is a kind of picture file.
type Format string

// The formats.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
)

// FormatOf tells the format from a file's name.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if format != PNG && format != SVG {
		return "", &input.Error{File: path, Problem: "cannot tell which kind of picture to make", Mend: "end the name in .png or .svg"}
	}
	return format, nil
}

// Figure is a page, measured in points, and a way to draw on it, such as [Panel.Draw].
type Figure struct {
	Width, Height vg.Length
	Draw          func(draw.Canvas)
}

// Write draws the figure as a file.
func (f Figure) Write(w io.Writer, format Format) error {
	const dpi = 144
	var page vg.CanvasWriterTo
	switch format {
	case PNG:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.Width, f.Height), vgimg.UseDPI(dpi))}
	case SVG:
		page = vgsvg.New(f.Width, f.Height)
	default:
		return fmt.Errorf("there is no picture format %q", format)
	}
	c := draw.New(page)
	c.FillPolygon(paper, box(0, 0, f.Width, f.Height))
	f.Draw(c)
	var file bytes.Buffer
	if _, err := page.WriteTo(&file); err != nil {
		return err
	}
	data := file.Bytes()
	if format == SVG { // Arial has the same widths, and more machines have it
		data = bytes.ReplaceAll(data, []byte(`style="font-family:Liberation Sans`), []byte(`style="font-family:Liberation Sans,Arial,sans-serif`))
	}
	_, err := w.Write(data)
	return err
}

// Figure lays out the three panels: the map beside the other two if they are short and it
// is not wide, and otherwise above them.
func (r *Recording) Figure() Figure {
	if len(r.levels) > 1 {
		return r.levelsFigure()
	}
	const width, margin, gap, axisWidth = 900, 16, 18, 34
	const inner, left, highestMap = width - 2*margin, 400, 640
	paths, regions, beliefs := r.Paths(), r.Regions(), r.Beliefs()
	aspect := vg.Length((paths.Y.Max - paths.Y.Min) / (paths.X.Max - paths.X.Min))
	if !paths.toScale {
		aspect = 0.2
	}
	rows, curves := r.rowHeight()*vg.Length(len(r.rows)), vg.Length(130)
	if len(r.beliefs) == 0 {
		curves = 26
	}

	mapWidth, timeWidth := vg.Length(inner), vg.Length(inner)
	beside := aspect > 0.7 && len(r.rows) <= 12
	if beside {
		mapWidth = min(left, axisWidth+highestMap*0.85/aspect)
		timeWidth = inner - mapWidth - gap
	}
	mapHeight := paths.heightFor(mapWidth, min(highestMap, aspect*(mapWidth-axisWidth)))
	regionsHeight, beliefsHeight := regions.heightFor(timeWidth, rows), beliefs.heightFor(timeWidth, curves)
	timeTop := margin + mapHeight + gap
	if beside {
		timeTop = margin
		spare := max(0, mapHeight-regionsHeight-gap-beliefsHeight) // so as to end level with the map
		if len(r.beliefs) > 0 {
			regionsHeight, beliefsHeight = regionsHeight+spare/3, beliefsHeight+spare*2/3
		} else {
			regionsHeight += min(spare, rows)
		}
	}
	height := max(margin+mapHeight, timeTop+regionsHeight+gap+beliefsHeight) + margin
	return Figure{Width: width, Height: height, Draw: func(c draw.Canvas) {
		part := func(x, top, w, h vg.Length) draw.Canvas { return draw.Crop(c, x, x+w-width, height-top-h, -top) }
		paths.Draw(part(margin, margin, mapWidth, mapHeight))
		regions.Draw(part(width-margin-timeWidth, timeTop, timeWidth, regionsHeight))
		beliefs.Draw(part(width-margin-timeWidth, timeTop+regionsHeight+gap, timeWidth, beliefsHeight))
	}}
}
