package report

import (
	"bytes"
	"cmp"
	_ "embed" // for the template
	"encoding/base64"
	"fmt"
	"html/template"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/hedgefleet/hedge/internal/plot"
	"github.com/hedgefleet/hedge/internal/tally"
	"github.com/hedgefleet/hedge/site"
)

//go:embed page.html
var pageText string

// pageWidth is the width of every chart, in the units of its SVG.
const pageWidth = 900

// page is what the template draws.
type page struct {
	Title      string
	Headlines  [][2]string
	Damage     []string
	Throughput chart
	Time, Use  chart
	Key        []keyEntry
	Floors     []floorMap

	Causes, Slowest, Robots, Waits, Closest, Broken section
}

type chart struct {
	Width, Height float64
	Boxes         []box
	Labels        []label
}

type box struct {
	X, Y, Width, Height float64
	Class, Tip          string
	Opacity             float64 // 0 is opaque
}

type label struct {
	X, Y         float64
	Anchor, Text string
}

type keyEntry struct{ Class, Text string }

type floorMap struct {
	chart
	Level    string
	Picture  template.URL
	Fixtures []string // These are the outlines of doors and cabins.
	Outlines []string
	Marks    []box
}

// HTML writes a report as one page, with no script and nothing to fetch.
func HTML(out io.Writer, title string, r tally.Report) error {
	t, err := template.New("").Funcs(template.FuncMap{"n": func(v float64) string { return fmt.Sprintf("%.5g", v) }}).Parse(pageText)
	if err != nil {
		return err
	}
	p := page{
		Title: title, Headlines: headlines(r), Damage: r.Damage, Throughput: throughput(r),
		Causes: causes(r.Orders.Parts), Slowest: slowest(r), Robots: robots(r), Waits: waits(r), Closest: closest(r), Broken: broken(r),
	}
	p.addBars(r)
	for _, level := range r.Levels {
		floor, err := drawFloor(r, level)
		if err != nil {
			return err
		}
		p.Floors = append(p.Floors, floor)
	}
	return t.Execute(out, p)
}

func throughput(r tally.Report) chart {
	const height, left, top, bottom = 170, 40, 12, 24
	t := r.Orders.Throughput
	c := chart{Width: pageWidth, Height: height}
	most := max(slices.Max(t.Done), 1)
	step, scale := (pageWidth-left-30)/float64(len(t.Done)), (height-top-bottom)/float64(most)
	for i, n := range t.Done {
		from := r.From + float64(i)*t.Seconds
		c.Boxes = append(c.Boxes, box{
			X: left + float64(i)*step + 1, Y: height - bottom - float64(n)*scale, Width: step - 2, Height: float64(n)*scale + 1,
			Class: string(tally.Driving), Tip: fmt.Sprintf("%d done in the %s from %s", n, duration(t.Seconds), duration(from)),
		})
		if i%((len(t.Done)+7)/8) == 0 {
			c.Labels = append(c.Labels, label{left + float64(i)*step, height - 6, "start", duration(from)})
		}
	}
	c.Labels = append(c.Labels, label{left - 8, top + 5, "end", fmt.Sprint(most)}, label{left - 8, height - bottom, "end", "0"})
	return c
}

// addBars splits the orders' time, and each robot's, by cause.
func (p *page) addBars(r tally.Report) {
	ordered := map[tally.Cause]float64{}
	for _, part := range r.Orders.Parts {
		ordered[part.Cause] += part.Seconds
	}
	p.Time.addBar("orders done", ordered)
	for _, a := range r.Robots {
		p.Use.addBar(a.Name, a.Seconds)
	}
	for _, cause := range tally.Causes {
		shown := func(b box) bool { return b.Class == string(cause) }
		if slices.ContainsFunc(p.Time.Boxes, shown) || slices.ContainsFunc(p.Use.Boxes, shown) {
			p.Key = append(p.Key, keyEntry{string(cause), wordsFor(cause)})
		}
	}
}

func (c *chart) addBar(name string, seconds map[tally.Cause]float64) {
	const left, pitch, thickness = 120.0, 24, 18
	total := 0.0
	for _, cause := range tally.Causes {
		total += seconds[cause]
	}
	x := left
	for _, cause := range tally.Causes {
		if s := seconds[cause]; s > 0 {
			width := (pageWidth - left) * s / total
			tip := fmt.Sprintf("%s: %s, %s (%s)", name, wordsFor(cause), duration(s), percent(s, total))
			c.Boxes, x = append(c.Boxes, box{X: x, Y: c.Height, Width: width, Height: thickness, Class: string(cause), Tip: tip}), x+width
		}
	}
	c.Labels = append(c.Labels, label{left - 8, c.Height + 14, "end", name})
	c.Width, c.Height = pageWidth, c.Height+pitch
}

func drawFloor(r tally.Report, level tally.Level) (floorMap, error) {
	const mostCells, mostHeight, mostSquares, mostNames, leastSquare = 1200, 620, 4000, 60, 5
	picture, bounds := plot.Raster(level.Site, mostCells)
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return floorMap{}, err
	}
	size := bounds.Max.Sub(bounds.Min)
	scale := min(pageWidth/size.X, mostHeight/size.Y)
	place := func(p site.Point) (x, y float64) { return (p.X - bounds.Min.X) * scale, (bounds.Max.Y - p.Y) * scale }
	m := floorMap{Level: level.Name, chart: chart{Width: size.X * scale, Height: size.Y * scale}}
	m.Picture = template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes())) //nolint:gosec // Made just above.
	outline := func(corners ...site.Point) string {
		var points strings.Builder
		for _, p := range corners {
			x, y := place(p)
			fmt.Fprintf(&points, "%.1f,%.1f ", x, y)
		}
		return points.String()
	}
	fixtures := plot.FixturesOn(r.Config, level.Name)
	for _, door := range fixtures.Doors {
		m.Fixtures = append(m.Fixtures, outline(door.From, door.To))
	}
	for _, cabin := range fixtures.Cabins {
		m.Fixtures = append(m.Fixtures, outline(cabin.Outline()...))
	}
	regions := slices.Concat(level.Site.Regions(), fixtures.Cabins)
	for _, region := range regions {
		m.Outlines = append(m.Outlines, outline(region.Outline()...))
		if b := region.Bounds(); len(regions) <= mostNames {
			x, y := place(b.Min.Lerp(b.Max, 0.5))
			m.Labels = append(m.Labels, label{x, y + 4, "middle", region.Name})
		}
	}
	side := max(tally.WaitCell*scale, leastSquare)
	for _, w := range r.Waits[:min(len(r.Waits), mostSquares)] {
		if w.Level != level.Name {
			continue
		}
		x, y := place(w.At)
		m.Boxes = append(m.Boxes, box{
			X: x - side/2, Y: y - side/2, Width: side, Height: side, Class: "wait",
			Opacity: 0.1 + 0.8*math.Sqrt(w.Seconds/cmp.Or(r.Waits[0].Seconds, 1)), Tip: "waited " + duration(w.Seconds),
		})
	}
	for _, a := range top(r.Closest) {
		if a.Level != level.Name {
			continue
		}
		x, y := place(a.Place)
		m.Marks = append(m.Marks, box{X: x, Y: y, Tip: fmt.Sprintf("%s and %s, %.2f m apart at %.2f s", a.Robot, a.Other, a.Gap, a.At)})
	}
	return m, nil
}
