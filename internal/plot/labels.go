package plot

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/hedgefleet/hedge/site"
)

// labeller writes on a map where that hides least.
type labeller struct {
	view
	walls   *site.Site           // nil if there are none to keep off
	taken   []vg.Rectangle       // by labels and marks
	crossed map[image.Point]bool // the squares of the page that a path goes through
}

func squareAt(at vg.Point) image.Point {
	const side = 2 // points
	return image.Pt(int(at.X/side), int(at.Y/side))
}

// avoid has labels keep off a line where they can.
func (l *labeller) avoid(line []vg.Point) {
	for i := 1; i < len(line); i++ {
		way := line[i].Sub(line[i-1])
		steps := 1 + int(math.Sqrt(float64(way.Dot(way))))
		for step := range steps + 1 {
			l.crossed[squareAt(line[i-1].Add(way.Scale(vg.Length(step)/vg.Length(steps))))] = true
		}
	}
}

// reserve has labels keep off a mark.
func (l *labeller) reserve(at vg.Point, radius vg.Length) {
	half := vg.Point{X: radius, Y: radius}
	l.taken = append(l.taken, vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)})
}

func (l *labeller) free(room vg.Rectangle) bool {
	return l.Contains(room.Min) && l.Contains(room.Max) && !slices.ContainsFunc(l.taken, func(t vg.Rectangle) bool {
		return t.Min.X < room.Max.X && room.Min.X < t.Max.X && t.Min.Y < room.Max.Y && room.Min.Y < t.Max.Y
	})
}

// hidden counts the squares of path, and the corners of wall, that a label would cover.
func (l *labeller) hidden(room vg.Rectangle) (count int) {
	low, high := squareAt(room.Min), squareAt(room.Max)
	for x := low.X; x <= high.X; x++ {
		for y := low.Y; y <= high.Y; y++ {
			if l.crossed[image.Pt(x, y)] {
				count++
			}
		}
	}
	for _, corner := range box(room.Min.X, room.Min.Y, room.Max.X, room.Max.Y) {
		if l.walls != nil && l.walls.Physical(l.place(float64((corner.X-l.Min.X)/l.Size().X), float64((l.Max.Y-corner.Y)/l.Size().Y))) <= 0 {
			count++
		}
	}
	return count
}

// label is some words, and the places for their centre, the best first.
type label struct {
	words    string
	size     vg.Length
	colour   color.Color
	optional bool // it is left out if it would hide anything
	places   []vg.Point
}

func (b label) half() vg.Point {
	return vg.Point{X: lettering(b.size, b.colour).Width(b.words)/2 + 1, Y: b.size/2 + 1}
}

// round adds the places about a mark.
func (b label) round(at vg.Point, radius vg.Length) label {
	x, y := b.half().X+radius+1, b.half().Y+radius+1
	for _, way := range []vg.Point{{Y: y}, {Y: -y}, {X: x}, {X: -x}, {X: x, Y: y}, {X: -x, Y: y}, {X: x, Y: -y}, {X: -x, Y: -y}} {
		b.places = append(b.places, at.Add(way))
	}
	return b
}

// write never covers another label or a mark, and so may write nothing.
func (l *labeller) write(b label) {
	var best vg.Rectangle
	least := math.MaxInt
	for _, at := range b.places {
		if room := (vg.Rectangle{Min: at.Sub(b.half()), Max: at.Add(b.half())}); l.free(room) {
			if hidden := l.hidden(room); hidden < least {
				best, least = room, hidden
			}
		}
	}
	if least == math.MaxInt || least > 0 && b.optional {
		return
	}
	if least > 0 {
		l.FillPolygon(fade(paper, 0.7), box(best.Min.X, best.Min.Y, best.Max.X, best.Max.Y))
	}
	l.taken = append(l.taken, best)
	l.FillText(lettering(b.size, b.colour), best.Min.Add(b.half()), b.words)
}
